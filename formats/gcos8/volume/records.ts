import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { charactersInWord, codesOf } from "../../../codecs/notations/word-text.ts";
import type { RecordRun } from "../../access/records.ts";
import { damageIn } from "../../media/flaws.ts";
import { ASCII_PAD, charsetOfMedia, type MediaName } from "../layouts/control-words.ts";
import { rules } from "../rules.ts";
import { continuesRecord, type RecordControl, type Segment } from "./blocks.ts";
import { printedLine } from "./print-image.ts";
import { blocksOfFile, type FileBlock, type StoredFile } from "./stored-file.ts";
import { textRecord, wordRecord } from "./word-file.ts";
import { offsetOfWord } from "./words.ts";

/** All that a file keeps of a record. */
export interface StoredRecord {
  /** A code of no known meaning is a number. */
  readonly media: MediaName | number;
  readonly report: number;
  readonly words: readonly number[];
  readonly lastCharacters: number;
}

/** A record with its segments joined. */
interface Joined {
  readonly media: RecordControl["media"];
  readonly report: number;
  readonly offset: number;
  readonly words: number[];
  lastCharacters: number;
  doubt: string | undefined;
}

function doubtAbout(file: StoredFile, { block, number, doubt }: FileBlock, segment: Segment): string | undefined {
  const { control, words, at } = segment;
  const offset = offsetOfWord(block, at);
  if (words.length < control.length && doubt === undefined) {
    const message = `a record of block ${number} counts ${control.length} words, and only ${words.length} follow`;
    file.report(rules.recordLength, offset, message);
    return "it runs past the end of its block";
  }
  const flaw = damageIn(file.medium, offset, block.packing.sizeOf(1 + words.length));
  return flaw === undefined ? doubt : `${flaw.place} is ${flaw.kind}`;
}

function* joinedRecords(file: StoredFile, blocks: Iterable<FileBlock>): Generator<Joined> {
  let open: Joined | undefined;
  let isExplained = false;
  const broken = (record: Joined, part: string): Joined => {
    if (!isExplained) file.report(rules.segments, record.offset, `a record that spans blocks has no ${part} segment`);
    return { ...record, doubt: `its ${part} segment is missing` };
  };
  for (const fileBlock of blocks) {
    isExplained = fileBlock.followsBreak || fileBlock.doubt !== undefined;
    if (open !== undefined && isExplained) open.doubt ??= "a block may be missing from it";
    for (const segment of fileBlock.segments) {
      const { media, report, lastCharacters, segment: place } = segment.control;
      const start = { media, report, offset: offsetOfWord(fileBlock.block, segment.at), words: [], lastCharacters };
      if (!continuesRecord(segment)) {
        if (open !== undefined) yield broken(open, "last");
        open = { ...start, doubt: undefined };
      }
      // Only a first segment has a media code.
      open ??= broken({ ...start, media: { code: 1, name: "binary" }, doubt: undefined }, "first");
      for (const word of segment.words) open.words.push(word);
      open.lastCharacters = lastCharacters;
      const doubt = doubtAbout(file, fileBlock, segment);
      open.doubt ??= doubt;
      if (place.name === "first" || place.name === "middle") continue;
      yield open;
      open = undefined;
    }
  }
  if (open !== undefined) yield broken(open, "last");
}

function asciiCodes({ words, lastCharacters }: Joined): Uint16Array {
  const codes = codesOf(words, ascii9);
  const each = charactersInWord(ascii9);
  let end = Math.max(0, codes.length - ((each - lastCharacters) % each));
  // An empty line is one word of padding, and some programs count their padding as text.
  while (end > Math.max(0, codes.length - each) && codes[end - 1] === ASCII_PAD) end--;
  return codes.subarray(0, end);
}

const isPrinting = (code: number): boolean => code >= 0x20 && code <= ASCII_PAD;

/** What a record's words show its control word to have wrong. `before` is the record before it. */
function disagreement({ media, words, lastCharacters }: Joined, before: Joined | undefined): string | undefined {
  const charset = charsetOfMedia(media.name);
  const codes = codesOf(charset === ascii9 ? words.slice(-1) : words, ascii9);
  if (charset === ascii9) {
    const unused = codes.subarray(lastCharacters || codes.length);
    const isText = unused.some((code) => code > 0x20 && code < ASCII_PAD);
    return isText ? `has ${JSON.stringify(ascii9.decode(unused))} past its last character` : undefined;
  }
  const followsText =
    before !== undefined && (before.media.name === "header" || charsetOfMedia(before.media.name) === ascii9);
  const isText = codes.length > 0 && (followsText || (charset === bcd && words.length > 1)) && codes.every(isPrinting);
  return isText && media.name !== null ? `is marked as ${media.name}, but its words are ASCII text` : undefined;
}

function runOf(file: StoredFile, record: Joined, number: number): RecordRun {
  const { media, words, offset, doubt } = record;
  const charset = charsetOfMedia(media.name);
  if (media.name === null && doubt === undefined) {
    file.report(rules.media, offset, `record ${number} has the media code ${media.code}, and is read as binary`);
  }
  if (charset === undefined) return wordRecord(number, words, doubt);
  const codes = charset === bcd ? codesOf(words, bcd) : asciiCodes(record);
  const characters = charset === bcd ? codes.map((code) => bcd.units[code]) : codes;
  const run = textRecord(number, characters, doubt, (rule, message) => file.report(rule, offset, message));
  return { ...run, ...printedLine(codes, media.name) };
}

function* blocksThatAre(isStale: boolean, file: StoredFile): Generator<FileBlock> {
  for (const block of blocksOfFile(file)) if ((block.isStale === true) === isStale) yield block;
}

/** The records of a file, without the header that time-sharing puts first; or those past its end, numbered on. */
export function* recordsOf(file: StoredFile, deleted: boolean): Generator<RecordRun> {
  let number = 0;
  let before: Joined | undefined;
  for (const record of joinedRecords(file, blocksThatAre(false, file))) {
    const isHeader = before === undefined && record.media.name === "header";
    if (!isHeader) number++;
    const fault = record.doubt === undefined ? disagreement(record, before) : undefined;
    if (fault !== undefined) file.report(rules.control, record.offset, `record ${Math.max(1, number)} ${fault}`);
    if (!isHeader && !deleted) yield runOf(file, record, number);
    if (number === 1 && before?.media.name === "header" && charsetOfMedia(record.media.name) !== ascii9)
      file.report(
        rules.control,
        before.offset,
        "the first record is left out as a header, but no ASCII text follows it",
      );
    before = record;
  }
  // What an earlier version left need not be whole, and that is no fault of this one.
  const quiet = { ...file, report: () => undefined };
  for (const record of deleted ? joinedRecords(quiet, blocksThatAre(true, file)) : [])
    yield runOf(quiet, record, ++number);
}

/** The records before the end of a file as they are stored, the header too. */
export function* storedRecordsOf(file: StoredFile): Generator<StoredRecord> {
  for (const record of joinedRecords(file, blocksThatAre(false, file)))
    yield { ...record, media: record.media.name ?? record.media.code };
}
