import type { ByteSource } from "../../source.ts";
import { simhLength } from "../layouts.ts";
import { SlidingWindow } from "../window.ts";

export const WORD = simhLength.size;
export const MARK = 0;
export const GAP = 0xfffffffe;
/** Half of a gap word, left where a record overwrote the other half. */
const HALF_GAP = 0xfffeffff;
export const END_OF_MEDIUM = 0xffffffff;
export const ERROR_FLAG = 0x80000000;
export const LONGEST_BLOCK = 256 ** simhLength.sizes.length - 1;
/** The bits below a word's class. Only the extended format uses the top four of them. */
export const LONGEST_EXTENDED = 2 ** 28 - 1;
const [GOOD, PRIVATE_MARKER, BAD, RESERVED_MARKER] = [0, 7, 8, 15];
/** Class F from here on is gaps, the end of the medium, and values that no writer may use. */
const FIRST_SPECIAL = 0xfffe0000;
/** Gaps and private objects are passed over up to this number, in a look ahead. */
const MOST_PASSED = 2 ** 20;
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

export function classOf(word: number): number {
  return word >>> 28;
}

/** Whether a word opens a record of the tape's own data, and not a description or an emulator's private record. */
function opensData(word: number): boolean {
  return classOf(word) === GOOD || classOf(word) === BAD;
}

/** Whether a word stands alone, and means nothing to anyone but its writer. */
export function isOtherMarker(word: number): boolean {
  return word >= 0 && (classOf(word) === PRIVATE_MARKER || (classOf(word) === RESERVED_MARKER && word < FIRST_SPECIAL));
}

/** A SIMH file as words of one byte order. */
export class Words {
  readonly size: number;
  readonly window: SlidingWindow;

  constructor(
    readonly file: ByteSource,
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

  /** Where the data record at `at` ends if its closing length agrees, with or without a pad byte; otherwise -1. */
  endOfRecord(at: number, word: number): number {
    return word > 0 && word !== ERROR_FLAG && opensData(word) ? this.#endOfFrame(at, word) : -1;
  }

  /** The same for a record of any other class, which may be empty. */
  endOfOtherRecord(at: number, word: number): number {
    const isRecord = word > 0 && !opensData(word) && !isOtherMarker(word) && classOf(word) !== RESERVED_MARKER;
    return isRecord ? this.#endOfFrame(at, word) : -1;
  }

  isHalfGap(at: number): boolean {
    return this.peek(at) === HALF_GAP && this.peek(at + WORD / 2) === GAP;
  }

  /** Past what may lie between blocks: gaps, other records, and up to `most` tape marks and other markers. */
  pastMarks(start: number, most: number = 4): number {
    let at = start;
    for (let marks = 0, passed = 0; passed < MOST_PASSED; passed++) {
      const word = this.peek(at);
      const end = this.endOfOtherRecord(at, word);
      if (end > 0) at = end;
      else if (word === GAP || ((word === MARK || isOtherMarker(word)) && marks++ < most)) at += WORD;
      else if (this.isHalfGap(at)) at += WORD / 2;
      else break;
    }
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

  #endOfFrame(at: number, word: number): number {
    const length = word & LONGEST_EXTENDED;
    const after = at + WORD + length;
    if (length % 2 === 1 && this.peek(after + 1) === word) return after + 1 + WORD;
    return this.peek(after) === word ? after + WORD : -1;
  }
}
