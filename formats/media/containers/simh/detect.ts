import type { ByteSource } from "../../source.ts";
import { lengthIn, LONGEST_SOUGHT, WORD, Words } from "./words.ts";

const MOST_LEADING_MARKS = 16;
/** How far into a file the first sound blocks are sought, when its start is damaged. */
const SEARCHED = 66_000;
const CONVINCING_BLOCKS = 4;
/** Shorter blocks turn up by chance in tables of small numbers. */
const SHORTEST_CONVINCING = 10;
const SMALLEST_SECTOR = 128;

function startsSoundly(words: Words): boolean {
  words.next(0);
  const first = words.pastMarks(0, MOST_LEADING_MARKS);
  if (words.isEnd(first)) return true;
  const end = words.endOfBlock(first);
  return end > 0 && (words.size % SMALLEST_SECTOR !== 0 || words.continuesAt(end));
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

function hasChain(words: Words): boolean {
  const { bytes } = words.window;
  const [top, low] = words.bigEndian ? [0, 2] : [3, 0];
  for (let at = 1, end = Math.min(SEARCHED, words.size - WORD); at < end; at++) {
    if (bytes[at + top] === 0 && (bytes[at + low] | bytes[at + low + 1]) !== 0 && isChain(words, at)) return true;
  }
  return false;
}

function isCutInFirstBlock(words: Words): boolean {
  const length = lengthIn(words.peek(0));
  const isPlausible = length >= SHORTEST_CONVINCING && length <= 0xffff;
  return isPlausible && words.size < length + 2 * WORD && words.size % SMALLEST_SECTOR !== 0;
}

/** The byte order in which a file is a SIMH tape; undefined if it is none. */
export function byteOrderOf(file: ByteSource): "little" | "big" | undefined {
  const orders = [new Words(file, false), new Words(file, true)];
  const found = orders.find(startsSoundly) ?? orders.find(hasChain);
  if (found === undefined) return isCutInFirstBlock(orders[0]) ? "little" : undefined;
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
