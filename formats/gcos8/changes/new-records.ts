// Turns the bytes of imported records into words, as `extract` turns them back.
import { equalBytes } from "../../../codecs/bytes.ts";
import { ascii9, bcd, iso646 } from "../../../codecs/charsets.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { octalWordsIn } from "../../../codecs/notations/word-text.ts";
import { plural } from "../../../codecs/wording.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { eachOf, type RecordBatch } from "../../access/record-batch.ts";
import { ASCII_PAD, charsetOfMedia, MEDIA_NAMES, type MediaName } from "../layouts/control-words.ts";
import { printedLine } from "../volume/print-image.ts";
import type { StoredRecord } from "../volume/records.ts";
import { packWords } from "../volume/words.ts";
import { asciiContents, atPlace, bcdContents } from "./blocks.ts";

export const DATA_MEDIA: readonly MediaName[] = MEDIA_NAMES.filter((name) => name !== "header");

/** Time-sharing starts a file of ASCII lines with this. */
export const HEADER: StoredRecord = {
  media: "header",
  report: 0,
  words: new Array<number>(20).fill(0),
  lastCharacters: 0,
};

/** What a record's control word says of its kind. */
export type Codes = Pick<StoredRecord, "media" | "report">;

/** The words that some bytes hold, packed 72; undefined if bits are left over. */
function wordsIn(bytes: Uint8Array): number[] | undefined {
  const words = Array.from({ length: packed72.wordsIn(bytes.length) }, (_, index) => packed72.wordAt(bytes, index));
  return equalBytes(packWords(words, packed72), bytes) ? words : undefined;
}

/** With a length, text is padded to it and a stream is cut at it. */
export function atLength(batch: RecordBatch, length: number | undefined): RecordBatch {
  if (batch.count === 0 || (length === undefined && batch.origin.isStream !== true)) return batch;
  return batch.another(eachOf(batch.atLength(length)), { pad: batch.origin.pad, unit: batch.origin.unit });
}

/** As a layout says. Without one, binary for records that are whole words and not text, and ASCII for any other bytes. */
export function likelyMedia(batch: RecordBatch): MediaName {
  const { pad, unit } = batch.origin;
  if (pad !== undefined || unit === "byte") return "ASCII";
  if (unit === "word") return "binary";
  let isText = true;
  for (let index = 0; index < batch.count; index++) {
    const record = batch.record(index);
    if (record.length === 0 || wordsIn(record) === undefined) return "ASCII";
    isText &&= record.every((code) => iso646.isPrintable(code));
  }
  return isText ? "ASCII" : "binary";
}

function contentsOf(
  bytes: Uint8Array,
  media: Codes["media"],
  isText: boolean,
): Pick<StoredRecord, "words" | "lastCharacters"> {
  const charset = typeof media === "number" ? undefined : charsetOfMedia(media);
  if (charset === undefined) {
    const words = (isText ? octalWordsIn(ascii9.decode(bytes)) : undefined) ?? wordsIn(bytes);
    if (words !== undefined) return { words, lastCharacters: 0 };
    const wanted = "two words take 9 bytes, and an odd last one 5, with its last 4 bits zero";
    throw new EncodeError(
      `its ${bytes.length} bytes are not whole words: ${wanted}; a file of --media ASCII takes any bytes`,
    );
  }
  const text = ascii9.decode(bytes);
  if (charset === bcd) {
    const stray = [...text].find((character) => bcd.codeOf(character.charCodeAt(0)) < 0);
    if (stray === undefined) return bcdContents(text);
    throw new EncodeError(
      `${JSON.stringify(stray)} is not in BCD, which has only capitals; a file of --media ASCII takes it`,
    );
  }
  if (bytes.at(-1) !== ASCII_PAD) return asciiContents(text);
  throw new EncodeError(
    "it ends with DEL, which is the padding of ASCII records; take that off, or put a space after it",
  );
}

export function storedRecord(batch: RecordBatch, index: number, { media, report }: Codes): StoredRecord {
  const isText = batch.origin.pad !== undefined;
  return atPlace(batch.place(index), () => ({ media, report, ...contentsOf(batch.record(index), media, isText) }));
}

/** A warning if lines that are stored as text, with no media code given, look like the words of an extract. */
export function octalTextWarnings(batch: RecordBatch): string[] {
  let areWords = batch.origin.pad !== undefined && batch.count > 0;
  for (let index = 0; areWords && index < batch.count; index++)
    areWords = octalWordsIn(ascii9.decode(batch.record(index))) !== undefined;
  return areWords
    ? ["the lines look like words in octal, but are stored as text; --media binary stores the words"]
    : [];
}

/** A warning if lines of text that were stored as print images will not read back as they are. */
export function printWarnings(batch: RecordBatch, media: Codes["media"]): string[] {
  if (batch.origin.pad === undefined || typeof media === "number" || !media.endsWith("print")) return [];
  const charset = charsetOfMedia(media) ?? ascii9;
  let [count, first] = [0, 0];
  for (let index = 0; index < batch.count; index++) {
    const line = ascii9.decode(batch.record(index));
    const codes = Uint16Array.from(line, (character) => charset.codeOf(character.charCodeAt(0)));
    if (printedLine(codes, media)?.text.trimEnd() !== line.trimEnd() && count++ === 0) first = index;
  }
  const cause = `in ${media} records, some characters control the printer`;
  return count === 0
    ? []
    : [`${plural(count, "line")}, from ${batch.place(first)}, will read otherwise as text: ${cause}`];
}

export function* storedRecords(batch: RecordBatch, codes: Codes): Generator<StoredRecord> {
  for (let index = 0; index < batch.count; index++) yield storedRecord(batch, index, codes);
}

/** The records of a new file. */
export function* newFile(batch: RecordBatch, codes: Codes): Generator<StoredRecord> {
  if (codes.media === "ASCII" && batch.count > 0) yield HEADER;
  yield* storedRecords(batch, codes);
}
