import { keyLength, type Key } from "../../access/keys.ts";
import { INDEX_OVERHEAD, MASTER_OVERHEAD } from "../layouts/s-index.ts";
import { bestBlocking, recordsIn, sectorsFor } from "../volume/blocking.ts";
import { indexFileName, masterFileName } from "../volume/names.ts";
import type { FileStore, NewFile, RecordFile } from "../volume/record-file.ts";
import type { NewIndexedFile } from "./companions.ts";
import { checkKeys } from "./key-rules.ts";
import { IndexDamage, type RecordIndex } from "./record-index.ts";
import { sIndexesOf, suitsIndex } from "./s/definition.ts";
import { SIndex, USUAL_PARTITION } from "./s/s-index.ts";

/** A master file that is missing or unfit counts as empty: searches then start at the first index record. */
export function openSIndexes(store: FileStore, data: RecordFile): RecordIndex[] {
  return sIndexesOf(store, data).map(({ number, file, master, key }) => {
    const name = indexFileName(data.name, number);
    if (file === undefined) throw new IndexDamage(`${name} is on none of the volumes given`);
    if (key === undefined) throw new IndexDamage(`${name} defines no key within the records of ${data.name}`);
    return new SIndex(key, file, master !== undefined && suitsIndex(master, file) ? master : undefined);
  });
}

export interface IndexRoom {
  readonly volume: string | undefined;
  /** The data records that the indexes must be able to serve. */
  readonly records: number;
  /** The index records that this takes; as many by default. */
  readonly slots?: (blocking: number) => number;
}

/** The index file and the master file for a key. */
export function newIndexFiles(
  { name, created, retention }: Pick<NewFile, "name" | "created" | "retention">,
  key: Key,
  number: number,
  { volume, records, slots = () => records }: IndexRoom,
): [index: NewFile, master: NewFile] {
  function newFile(fileName: string, overhead: number, size: (blocking: number) => number): NewFile {
    const recordLength = keyLength(key) + overhead;
    const blocking = bestBlocking(recordLength);
    const sections = [{ volume, records: size(blocking) }];
    return { name: fileName, organisation: "S", recordLength, blocking, sections, created, retention };
  }
  return [
    { ...newFile(indexFileName(name, number), INDEX_OVERHEAD, slots), keyAddress: key.items[0].offset },
    newFile(masterFileName(name, number), MASTER_OVERHEAD, () => Math.ceil(records / USUAL_PARTITION)),
  ];
}

/** Creates an empty data file with its index files and empty master files, all or none, as SDM does (M23A 8.5.1). */
export function createSFile(store: FileStore, { data, keys, indexVolume }: NewIndexedFile): RecordFile {
  checkKeys(keys, data.recordLength, "S");
  const records = data.sections.reduce((sum, section) => sum + recordsIn(data, sectorsFor(data, section.records)), 0);
  const volume = indexVolume ?? data.sections[0].volume ?? store.volumeNames[0];
  const indexFiles = keys.flatMap((key, position) => newIndexFiles(data, key, position + 1, { volume, records }));
  return store.createFiles([{ ...data, indexes: keys.length }, ...indexFiles])[0];
}
