import { checkRange } from "../../../codecs/ranges.ts";
import { aKey } from "../../access/key-syntax.ts";
import type { Key } from "../../access/keys.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { draftArgument } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { anIterable, aNumber, aString, listOf, optionsArgument, type Shape } from "../../media/options.ts";
import { fitted, shifted, SPACE, toAscii } from "../volume/characters.ts";
import { checkedName, parseFileName } from "../volume/names.ts";
import { MOST_SECTORS } from "../volume/sectors.ts";
import { checkFitsAPack, checkRecordLength, growPool, reindex, storeFile } from "../volume/store.ts";
import { locate, soundSurvey } from "./locate.ts";

export interface NewFile {
  readonly recordLength: number;
  /** Short ones are padded with blanks. With none, the file is null, and ready to be opened for output or work. */
  readonly records?: Iterable<string>;
  /** An index is built for each. */
  readonly keys?: readonly Key[];
  /** Records to an index entry; 4 by default. Keys that are out of order or repeated always get 1. */
  readonly density?: number;
}

const NEW_FILE: Shape<NewFile> = { recordLength: aNumber, records: anIterable, keys: listOf(aKey), density: aNumber };

/** Gives a pool, new or old, that many more free sectors from the default pool. */
export function addPool(draft: Draft, name: string, sectors: number): void {
  draftArgument("the image of addPool", draft);
  aString("the name of addPool", name);
  checkRange("a number of sectors", sectors, 1, MOST_SECTORS);
  growPool(soundSurvey(draft).pack, checkedName(name, "pool"), sectors);
}

/** Adds a file. LIOCS-C itself makes none: it opens those that a utility has labelled. */
export function addFile(draft: Draft, name: string, file: NewFile): void {
  draftArgument("the image of addFile", draft);
  aString("the name of addFile", name);
  const { recordLength, records = [], keys = [], density } = optionsArgument("addFile", file, NEW_FILE, "recordLength");
  checkRecordLength(recordLength);
  const { pack } = soundSurvey(draft);
  const batch = new RecordBatch();
  for (const record of records) {
    checkFitsAPack(batch.count + 1, recordLength);
    const ascii = toAscii(fitted(aString("a record of addFile", record), recordLength, `record ${batch.count + 1}`));
    batch.add(shifted(ascii, pack.charset.space - SPACE));
  }
  storeFile(pack, parseFileName(name), batch.fixed(recordLength), keys, density);
}

/** Builds the indexes of a closed file anew, which is what makes WRITE safe again after inserts. */
export function rebuildIndexes(draft: Draft, name: string): void {
  draftArgument("the image of rebuildIndexes", draft);
  const { survey, pool, file } = locate([soundSurvey(draft)], aString("the name of rebuildIndexes", name));
  reindex(survey.pack, pool.label, file);
}
