import { refuseArgument } from "../../../codecs/arguments.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import { charactersInWord, isWord, textToWords } from "../../../codecs/notations/word-text.ts";
import { packingNamed } from "../../../codecs/words36.ts";
import { has } from "../../media/arguments.ts";
import { anIterable, anything, aString, optionsArgument, unlessIndex, type Shape } from "../../media/options.ts";
import { standardBlock } from "../layouts/block.ts";
import { ASCII_PAD, BLOCK_WORDS, END_OF_FILE_MARK, type recordControlWord } from "../layouts/control-words.ts";

/** A line of ASCII, a line of BCD, or binary words. */
export type StandardRecord = string | { readonly bcd: string } | { readonly words: readonly number[] };

export interface StandardFileOptions {
  /** `packed72` by default. */
  readonly packing?: string;
}

const OPTIONS: Shape<StandardFileOptions> = { packing: anything };

interface RecordPart {
  readonly control: Input<typeof recordControlWord>;
  readonly octal: readonly number[];
}

/** A block's control word and a record's leave this many. */
const SEGMENT_WORDS = BLOCK_WORDS - 2;
const REPORT_CODES = 64;
/** A later segment keeps its number in the ten bits of the media and report codes. */
const MOST_SEGMENTS = 1024;

function wholeRecord(record: StandardRecord): RecordPart {
  if (typeof record === "string") {
    // A length of 0 would be a file mark, so an empty line is one character of padding.
    const text = record === "" ? String.fromCharCode(ASCII_PAD) : record;
    const lastCharacters = text.length % charactersInWord(ascii9);
    return { control: { media: "ASCII", lastCharacters }, octal: textToWords(text, ascii9, ASCII_PAD) };
  }
  if (!has(record, "bcd") && !has((record as { words?: unknown } | null)?.words, "find"))
    refuseArgument("a record", "a string, { bcd } or { words }", record);
  if ("bcd" in record)
    return { control: { media: "BCD" }, octal: textToWords(aString('"bcd" of a record', record.bcd || " "), bcd) };
  const stray = record.words.find((word) => !isWord(word));
  if (stray !== undefined) throw new EncodeError(`${stray} is not a 36-bit word`);
  return { control: { media: "binary" }, octal: record.words };
}

function piecesOf(record: StandardRecord): RecordPart[] {
  const { control, octal } = wholeRecord(record);
  const count = Math.ceil(octal.length / SEGMENT_WORDS);
  if (count === 1) return [{ control, octal }];
  if (count === 0 || count > MOST_SEGMENTS) {
    throw new EncodeError(`it has ${octal.length} words, and 1 to ${MOST_SEGMENTS * SEGMENT_WORDS} fit`);
  }
  return Array.from({ length: count }, (_, index): RecordPart => {
    const words = octal.slice(index * SEGMENT_WORDS, (index + 1) * SEGMENT_WORDS);
    if (index === 0) return { control: { media: control.media, segment: "first" }, octal: words };
    const number = { media: Math.floor(index / REPORT_CODES), report: index % REPORT_CODES };
    const place: RecordPart["control"] = index < count - 1 ? { segment: "middle" } : { ...control, segment: "last" };
    return { control: { ...place, ...number }, octal: words };
  });
}

function* allPieces(records: Iterable<StandardRecord>): Generator<RecordPart> {
  let number = 0;
  for (const record of records) {
    number++;
    try {
      yield* piecesOf(record);
    } catch (error) {
      throw error instanceof EncodeError ? new InputError(`record ${number}: ${error.reason}`) : error;
    }
  }
  yield { control: { media: 0, fileMark: END_OF_FILE_MARK }, octal: [] };
}

/** The tape blocks of a file in standard system format, each only as long as its records. */
export function standardBlocks(records: Iterable<StandardRecord>, options: StandardFileOptions = {}): Uint8Array[] {
  anIterable("the records of standardBlocks", records);
  options = optionsArgument("standardBlocks", unlessIndex(options), OPTIONS);
  const blocks: RecordPart[][] = [];
  let used = BLOCK_WORDS;
  for (const piece of allPieces(records)) {
    if (used + 1 + piece.octal.length > BLOCK_WORDS) {
      blocks.push([]);
      used = 1;
    }
    blocks[blocks.length - 1].push(piece);
    used += 1 + piece.octal.length;
  }
  return blocks.map((pieces, index) => standardBlock.encode({ serial: index + 1, records: pieces }, { ...options }));
}

/** A disc file in standard system format, in which every block takes 320 words. */
export function standardFile(records: Iterable<StandardRecord>, options: StandardFileOptions = {}): Uint8Array {
  anIterable("the records of standardFile", records);
  options = optionsArgument("standardFile", unlessIndex(options), OPTIONS);
  const size = packingNamed(options.packing).sizeOf(BLOCK_WORDS);
  return concatBytes(standardBlocks(records, options).flatMap((block) => [block, new Uint8Array(size - block.length)]));
}
