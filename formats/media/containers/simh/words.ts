import type { ByteSource } from "../../source.ts";
import { simhLength } from "../layouts.ts";
import { SlidingWindow } from "../window.ts";

export const WORD = simhLength.size;
export const MARK = 0;
export const GAP = 0xfffffffe;
/** Half of a gap word, left where a record overwrote the other half. */
export const HALF_GAP = 0xfffeffff;
export const END_OF_MEDIUM = 0xffffffff;
export const ERROR_FLAG = 0x80000000;
export const LONGEST_BLOCK = 256 ** simhLength.sizes.length - 1;
/** A search for the next sound block looks this far for a closing length. */
export const LONGEST_SOUGHT = 2 ** 18;

function swapped(word: number): number {
  return ((word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24)) >>> 0;
}

export function wordBytes(word: number, bigEndian: boolean = false): Uint8Array {
  const stored = bigEndian ? swapped(word) : word;
  return Uint8Array.of(stored, stored >>> 8, stored >>> 16, stored >>> 24);
}

/** The length of the block that a word announces, or 0 if it announces none. */
export function lengthIn(word: number): number {
  return (word & 0x7f000000) === 0 ? word & LONGEST_BLOCK : 0;
}

/** A SIMH file as words of one byte order. */
export class Words {
  readonly size: number;
  readonly window: SlidingWindow;

  constructor(
    file: ByteSource,
    readonly bigEndian: boolean,
  ) {
    this.size = file.size;
    this.window = new SlidingWindow(file, 4 * LONGEST_SOUGHT);
  }

  /** The word at an offset, or -1 past the end. */
  peek(at: number): number {
    const word = this.window.peek(at, WORD);
    return this.bigEndian && word > 0 ? swapped(word) : word;
  }

  /** Like `peek`, for a place from which reading will go on. */
  next(at: number): number {
    this.window.seek(at, LONGEST_SOUGHT + 3 * WORD);
    return this.peek(at);
  }

  /** Where the record at `at` ends if its closing length agrees, with or without a pad byte; otherwise -1. */
  endOfRecord(at: number, word: number, length: number = lengthIn(word)): number {
    const after = at + WORD + length;
    if (length === 0) return -1;
    if (length % 2 === 1 && this.peek(after + 1) === word) return after + 1 + WORD;
    return this.peek(after) === word ? after + WORD : -1;
  }

  /** Past the few tape marks and gaps that may lie between blocks. */
  pastMarks(start: number, most: number = 4): number {
    let at = start;
    while (at < start + most * WORD && (this.peek(at) === MARK || this.peek(at) === GAP)) at += WORD;
    return at;
  }

  isEnd(at: number): boolean {
    return at === this.size || (at + WORD === this.size && this.peek(at) === END_OF_MEDIUM);
  }

  /** Whether what lies at `start` is sound tape, or its end. */
  continuesAt(start: number): boolean {
    const at = this.pastMarks(start);
    return this.isEnd(at) || this.endOfRecord(at, this.peek(at)) > 0;
  }

  /** Like `endOfRecord`, but a repeating pattern, whose every word matches every other, does not count. */
  endOfBlock(at: number): number {
    const word = this.peek(at);
    return this.peek(at + WORD) === word ? -1 : this.endOfRecord(at, word);
  }
}
