import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import { damageIn } from "../../media/flaws.ts";
import { RULES } from "../checks/rules.ts";
import { charactersInWord, codesOf } from "../layouts/characters.ts";
import { ASCII_PAD, charsetOfMedia } from "../layouts/control-words.ts";
import { toOctal } from "../layouts/word.ts";
import { continuesRecord, type RecordControl, type Segment } from "./blocks.ts";
import { blocksOfFile, type FileBlock, type StoredFile } from "./stored-file.ts";
import { offsetOfWord, packWords } from "./words.ts";

/** A record with its segments joined. */
interface Joined {
  readonly media: RecordControl["media"];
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
    file.report(RULES.recordLength, offset, message);
    return "it runs past the end of its block";
  }
  const flaw = damageIn(file.medium, offset, block.packing.sizeOf(1 + words.length));
  return flaw === undefined ? doubt : `${flaw.place} is ${flaw.kind}`;
}

function* joinedRecords(file: StoredFile): Generator<Joined> {
  let open: Joined | undefined;
  let isExplained = false;
  const broken = (record: Joined, part: string): Joined => {
    if (!isExplained) file.report(RULES.segments, record.offset, `a record that spans blocks has no ${part} segment`);
    return { ...record, doubt: `its ${part} segment is missing` };
  };
  for (const fileBlock of blocksOfFile(file)) {
    isExplained = fileBlock.followsBreak || fileBlock.doubt !== undefined;
    if (open !== undefined && isExplained) open.doubt ??= "a block may be missing from it";
    for (const segment of fileBlock.segments) {
      const { media, lastCharacters, segment: place } = segment.control;
      const start = { media, offset: offsetOfWord(fileBlock.block, segment.at), words: [], lastCharacters };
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

/** Text comes as one ISO 646 character a byte. Other records come packed 72, and read as octal. */
function runOf(file: StoredFile, record: Joined, number: number): RecordRun {
  const { media, words, offset } = record;
  let { doubt } = record;
  const charset = charsetOfMedia(media.name);
  if (media.name === null && doubt === undefined) {
    file.report(RULES.media, offset, `record ${number} has the media code ${media.code}, and is read as binary`);
  }
  if (charset === undefined) {
    return oneRecord(number, packWords(words, packed72), { text: words.map(toOctal).join(" "), doubt });
  }
  const codes = charset === bcd ? codesOf(words, bcd).map((code) => bcd.units[code]) : asciiCodes(record);
  if (codes.every((code) => code <= 0xff)) return oneRecord(number, new Uint8Array(codes), { doubt });
  if (doubt === undefined) file.report(RULES.characters, offset, `record ${number} has a byte with its ninth bit set`);
  doubt ??= "a byte has its ninth bit set, which only the text and the dump keep";
  return oneRecord(number, new Uint8Array(codes), { text: ascii9.decode(codes), doubt });
}

/** The records of a file, without the header that time-sharing puts first. */
export function* recordsOf(file: StoredFile): Generator<RecordRun> {
  let [number, isFirst] = [0, true];
  for (const record of joinedRecords(file)) {
    if (!isFirst || record.media.name !== "header") yield runOf(file, record, ++number);
    isFirst = false;
  }
}
