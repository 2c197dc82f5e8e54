import type { ByteSource } from "../../source.ts";
import { isTextStub } from "../clues.ts";
import { Sieve } from "../sieve.ts";
import { END_OF_MEDIUM, isOtherMarker, lengthIn, LONGEST_SOUGHT, WORD, Words } from "./words.ts";

const MOST_LEADING_MARKS = 16;
/** How far into a file the first sound blocks are sought, when its start is damaged. */
const SEARCHED = 66_000;
const CONVINCING_BLOCKS = 4;
/** Shorter blocks turn up by chance in tables of small numbers. */
const SHORTEST_CONVINCING = 10;
const SMALLEST_SECTOR = 128;
/** A file of whole sectors, or of whole cards in either binary form, was not cut at random. */
const WHOLE_UNITS: readonly number[] = [SMALLEST_SECTOR, 160, 120];

/** `mayBeAlone`: nothing sound need follow the first block, though two plain records of one length look like one too. */
function startsSoundly(words: Words, mayBeAlone: boolean): boolean {
  words.next(0);
  const first = words.pastMarks(0, MOST_LEADING_MARKS);
  // Other markers and empty records alone may be any few bytes, or a repeated word.
  if (words.isEnd(first)) return !isOtherMarker(words.peek(0)) && words.endOfOtherRecord(0, words.peek(0)) !== 2 * WORD;
  const end = words.endOfBlock(first);
  const isLast = (): boolean => words.peek(words.pastMarks(end)) === END_OF_MEDIUM;
  return end > 0 && ((mayBeAlone && words.size % SMALLEST_SECTOR !== 0) || words.continuesAt(end) || isLast());
}

function isChain(words: Words, start: number): boolean {
  let at = start;
  for (let blocks = 0; blocks < CONVINCING_BLOCKS; blocks++) {
    if (blocks > 0 && words.isEnd(at)) return true;
    const length = lengthIn(words.peek(at));
    const end = length < SHORTEST_CONVINCING || length > LONGEST_SOUGHT ? -1 : words.endOfBlock(at);
    if (end < 0) return false;
    at = words.pastMarks(end);
  }
  return true;
}

/** The words that may be the length of a block that is sought: not zero in the low half, and small in the high. */
const LENGTHS = { little: "(?!\\0\\0)..[\\0-\\x04]\\0", big: "\\0[\\0-\\x04](?!\\0\\0).." };

function withChain(orders: readonly Words[]): Words | undefined {
  const { bytes } = orders[0].window;
  const sieve = new Sieve(bytes.subarray(0, SEARCHED + WORD - 1));
  return orders.find((words) => {
    const [pattern, low, middle, high] = words.bigEndian ? [LENGTHS.big, 3, 2, 1] : [LENGTHS.little, 0, 1, 2];
    // Nearly every chance length fails on one byte of its closing copy, which may follow a pad byte.
    const mayClose = (at: number): boolean => {
      const closing = at + WORD + ((bytes[at + high] << 16) | (bytes[at + middle] << 8) | bytes[at + low]) + low;
      return bytes[closing] === bytes[at + low] || bytes[closing + 1] === bytes[at + low];
    };
    return sieve.find(pattern, 1, (at) => mayClose(at) && isChain(words, at)) !== undefined;
  });
}

function isCutInFirstBlock(words: Words): boolean {
  const length = lengthIn(words.peek(0));
  const isPlausible = length >= SHORTEST_CONVINCING && length <= 0xffff;
  return isPlausible && words.size < length + 2 * WORD && WHOLE_UNITS.every((unit) => words.size % unit !== 0);
}

/** `isNamed`: the file has the ending of a SIMH tape, so a start that could be chance is none. */
export function isEvidentSimh(file: ByteSource, isNamed: boolean): boolean {
  const little = new Words(file, false);
  if (startsSoundly(little, isNamed) || startsSoundly(new Words(file, true), isNamed)) return true;
  return isNamed && (little.peek(0) === END_OF_MEDIUM || (isCutInFirstBlock(little) && file.size > 2 * WORD));
}

/** The byte order in which a file is a SIMH tape; undefined if it is none. */
export function byteOrderOf(file: ByteSource): "little" | "big" | undefined {
  const orders = [new Words(file, false), new Words(file, true)];
  const found = orders.find((words) => startsSoundly(words, true)) ?? withChain(orders);
  if (found === undefined)
    return isCutInFirstBlock(orders[0]) && isTextStub(file.read(WORD, SMALLEST_SECTOR)) ? "little" : undefined;
  return found.bigEndian ? "big" : "little";
}

export function simhObjection(file: ByteSource): string | undefined {
  if (byteOrderOf(file) !== undefined) return undefined;
  const words = new Words(file, false);
  const at = words.pastMarks(0, MOST_LEADING_MARKS);
  const word = words.peek(at);
  if (word < 0) return `the file ends inside the length at offset ${at}`;
  if (word === 0) return `no block follows the zeroes at offset 0`;
  if (at + word + 2 * WORD > file.size) return `the length at offset ${at}, ${word}, runs past the end of the file`;
  return `the length at offset ${at}, ${word}, does not frame a block`;
}
