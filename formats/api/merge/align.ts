// Pairs the items of two sequences that are mostly alike, in time that grows little faster than their length.
import { firstReached } from "../../../codecs/bisect.ts";

export interface Sequences {
  /** Equal items have equal keys. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** `SAME` for equal items, less for those that may be one item misread, and 0 for those that cannot be. */
  score(left: number, right: number): number;
}

export const SAME = 16;

/** From each start up to each end. */
interface Range {
  left: number;
  right: number;
  leftEnd: number;
  rightEnd: number;
}

/** A stretch that has no landmark is searched this far ahead at a time, unless it is small or narrow. */
const WINDOW = 128;
const MOST_CELLS = 2 ** 22;
/** An item may be unique in a stretch though not in the whole, so the search for landmarks goes on within. */
const DEEPEST = 4;
const [NOWHERE, SEVERAL] = [-1, -2];

/** Finds where a key is in a range, if it is there once. A `Map` would take ten times the memory. */
function uniqueFinder(keys: Int32Array, start: number, end: number): (key: number) => number {
  const bits = 32 - Math.clz32(Math.ceil(1.5 * (end - start)));
  const firsts = new Int32Array(2 ** bits).fill(NOWHERE);
  const isRepeated = new Uint8Array(firsts.length);
  const slotOf = (key: number): number => {
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
    while (firsts[slot] !== NOWHERE && keys[firsts[slot]] !== key) slot = (slot + 1) % firsts.length;
    return slot;
  };
  for (let at = start; at < end; at++) {
    const slot = slotOf(keys[at]);
    if (firsts[slot] === NOWHERE) firsts[slot] = at;
    else isRepeated[slot] = 1;
  }
  return (key) => {
    const slot = slotOf(key);
    return isRepeated[slot] === 1 ? SEVERAL : firsts[slot];
  };
}

/** The positions of a longest rising series among the values that are not negative. */
function longestRise(values: Int32Array): Int32Array {
  const [ends, previous] = [new Int32Array(values.length), new Int32Array(values.length)];
  let length = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < 0) continue;
    const low = firstReached(length, (end) => values[ends[end]] >= values[at]);
    previous[at] = low > 0 ? ends[low - 1] : NOWHERE;
    ends[low] = at;
    length = Math.max(length, low + 1);
  }
  for (let index = length - 1; index > 0; index--) ends[index - 1] = previous[ends[index]];
  return ends.subarray(0, length);
}

class Aligner {
  readonly partners: Int32Array;

  constructor(private readonly sequences: Sequences) {
    this.partners = new Int32Array(sequences.right.length).fill(NOWHERE);
  }

  align(range: Range, depth: number): void {
    // One sequence may start late or end early, so only an end that lies against a landmark is known to be shared.
    const isAtStart = depth > 0 && range.left === 0 && range.right === 0;
    const isAtEnd = range.leftEnd === this.sequences.left.length && range.rightEnd === this.sequences.right.length;
    if (depth > 0 && !isAtStart) this.#pairFromStart(range);
    if (!isAtEnd) this.#pairFromEnd(range);
    if (isEmpty(range) || (depth < DEEPEST && this.#splitAtLandmarks(range, depth))) return;
    while (!isEmpty(range)) {
      if (!isAtStart) this.#pairFromStart(range);
      if (!isEmpty(range)) this.#search(range, isAtStart);
    }
  }

  #pairFromStart(range: Range): void {
    while (!isEmpty(range) && this.sequences.score(range.left, range.right) === SAME)
      this.partners[range.right++] = range.left++;
  }

  #pairFromEnd(range: Range): void {
    while (!isEmpty(range) && this.sequences.score(range.leftEnd - 1, range.rightEnd - 1) === SAME)
      this.partners[--range.rightEnd] = --range.leftEnd;
  }

  /** A landmark is an item that each side has once. Returns whether there is any. */
  #splitAtLandmarks(range: Range, depth: number): boolean {
    const { left: leftKeys, right: rightKeys } = this.sequences;
    const inLeft = uniqueFinder(leftKeys, range.left, range.leftEnd);
    const inRight = uniqueFinder(rightKeys, range.right, range.rightEnd);
    const places = rightKeys
      .subarray(range.right, range.rightEnd)
      .map((key) => (inRight(key) < 0 ? NOWHERE : inLeft(key)));
    const landmarks = longestRise(places);
    if (landmarks.length === 0) return false;
    let { left, right } = range;
    for (const at of landmarks) {
      const [leftEnd, rightEnd] = [places[at], range.right + at];
      if (left < leftEnd && right < rightEnd) this.align({ left, right, leftEnd, rightEnd }, depth + 1);
      this.partners[rightEnd] = leftEnd;
      [left, right] = [leftEnd + 1, rightEnd + 1];
    }
    this.align({ ...range, left, right }, depth + 1);
    return true;
  }

  /** Finds the best pairs by dynamic programming, for all of a range or for its start, and moves the range on. */
  #search(range: Range, leansToEnd: boolean): void {
    const [lefts, rights] = [range.leftEnd - range.left, range.rightEnd - range.right];
    const isWhole = lefts * rights <= MOST_CELLS && Math.min(lefts, rights) <= 4 * WINDOW;
    const [rows, columns] = isWhole ? [lefts, rights] : [Math.min(lefts, WINDOW), Math.min(rights, WINDOW)];
    const width = columns + 1;
    /** The best score for the items from a row and a column on. */
    const best = new Int32Array((rows + 1) * width);
    const pairedAt = (row: number, column: number): number => {
      const score = this.sequences.score(range.left + row, range.right + column);
      return score === 0 ? NOWHERE : score + best[(row + 1) * width + column + 1];
    };
    for (let row = rows - 1; row >= 0; row--) {
      for (let column = columns - 1, cell = row * width + column; column >= 0; column--, cell--)
        best[cell] = Math.max(pairedAt(row, column), best[cell + width], best[cell + 1]);
    }
    let [row, column] = [0, 0];
    while (row < rows && column < columns && (isWhole || row + column < WINDOW)) {
      const cell = row * width + column;
      const [canSkipRow, canSkipColumn] = [best[cell] === best[cell + width], best[cell] === best[cell + 1]];
      if (best[cell] === pairedAt(row, column) && !(leansToEnd && (canSkipRow || canSkipColumn)))
        this.partners[range.right + column++] = range.left + row++;
      else if (canSkipRow) row++;
      else column++;
    }
    range.left += row;
    range.right += column;
  }
}

function isEmpty({ left, right, leftEnd, rightEnd }: Range): boolean {
  return left === leftEnd || right === rightEnd;
}

/** For each item on the right, its partner on the left, or -1. The partners rise. */
export function align(sequences: Sequences): Int32Array {
  const aligner = new Aligner(sequences);
  aligner.align({ left: 0, right: 0, leftEnd: sequences.left.length, rightEnd: sequences.right.length }, 0);
  return aligner.partners;
}
