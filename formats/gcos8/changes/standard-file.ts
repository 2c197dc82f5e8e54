import { refuseArgument } from "../../../codecs/arguments.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { isWord } from "../../../codecs/notations/word-text.ts";
import { packingNamed } from "../../../codecs/words36.ts";
import { has } from "../../media/arguments.ts";
import { anIterable, anything, aString, optionsArgument, unlessIndex, type Shape } from "../../media/options.ts";
import type { StoredRecord } from "../volume/records.ts";
import { asciiContents, atPlace, bcdContents, blocksOf, discBlocksOf } from "./blocks.ts";

/** A line of ASCII, a line of BCD, or binary words. */
export type StandardRecord = string | { readonly bcd: string } | { readonly words: readonly number[] };

export interface StandardFileOptions {
  /** `packed72` by default. */
  readonly packing?: string;
}

const OPTIONS: Shape<StandardFileOptions> = { packing: anything };

function stored(record: StandardRecord): StoredRecord {
  if (typeof record === "string") return { media: "ASCII", report: 0, ...asciiContents(record) };
  if (!has(record, "bcd") && !has((record as { words?: unknown } | null)?.words, "find"))
    refuseArgument("a record", "a string, { bcd } or { words }", record);
  if ("bcd" in record)
    return { media: "BCD", report: 0, ...bcdContents(aString('"bcd" of a record', record.bcd || " ")) };
  const stray = record.words.find((word) => !isWord(word));
  if (stray !== undefined) throw new EncodeError(`${stray} is not a 36-bit word`);
  return { media: "binary", report: 0, words: [...record.words], lastCharacters: 0 };
}

function allStored(records: Iterable<StandardRecord>): StoredRecord[] {
  return Array.from(records, (record, index) => atPlace(`record ${index + 1}`, () => stored(record)));
}

/** The tape blocks of a file in standard system format, each only as long as its records. */
export function standardBlocks(records: Iterable<StandardRecord>, options: StandardFileOptions = {}): Uint8Array[] {
  anIterable("the records of standardBlocks", records);
  options = optionsArgument("standardBlocks", unlessIndex(options), OPTIONS);
  return [...blocksOf(allStored(records), packingNamed(options.packing))];
}

/** A disc file in standard system format, in which every block takes 320 words. */
export function standardFile(records: Iterable<StandardRecord>, options: StandardFileOptions = {}): Uint8Array {
  anIterable("the records of standardFile", records);
  options = optionsArgument("standardFile", unlessIndex(options), OPTIONS);
  return concatBytes(discBlocksOf(allStored(records), packingNamed(options.packing)));
}
