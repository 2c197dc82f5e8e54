import { ANY, PAD } from "./characters.ts";
import { ABSENT, CODES, tally, type Counted } from "./profile.ts";
import type { Column, Survey } from "./survey.ts";

const MOST_COPIES = 32;

/** How many pairs of records agree. */
function agreements(counted: readonly { readonly count: number }[]): number {
  return counted.reduce((pairs, { count }) => pairs + (count * (count - 1)) / 2, 0);
}

const bitOf = (sort: number): number => 31 - Math.clz32(sort);

/** The place between two columns, where a field may end. */
export class Seam {
  readonly left: Column;
  readonly right: Column;
  /** How far a byte on one side tells the byte on the other, from 0 to 1. */
  readonly tie: number;
  /** How many pairs of records that rests on. */
  readonly tiePairs: number;
  /** The sorts of the two bytes before the seam and of the one after it, four bits each. */
  readonly #triples: readonly Counted[];
  readonly #columns: readonly Column[];
  readonly #filled: number;

  constructor(
    { columns, sorts }: Survey,
    readonly offset: number,
    readonly isKeyEdge: boolean,
  ) {
    this.#columns = columns;
    [this.left, this.right] = [columns[offset - 1], columns[offset]];
    const [before, left, right] = [(columns[offset - 2] ?? this.left).bytes, this.left.bytes, this.right.bytes];
    const [triples, pairs]: number[][] = [[], []];
    for (let at = 0; at < right.length; at++) {
      if (right[at] === ABSENT) continue;
      triples.push((bitOf(sorts[before[at]]) << 8) | (bitOf(sorts[left[at]]) << 4) | bitOf(sorts[right[at]]));
      pairs.push(left[at] * CODES + right[at]);
    }
    this.#triples = tally(triples);
    this.#filled = triples.length - this.count(ANY, PAD, PAD);

    const [onLeft, onRight, onBoth] = [this.left.values, this.right.values, tally(pairs)].map(agreements);
    const all = agreements([{ count: pairs.length }]);
    const told = (given: number, other: number): number =>
      other >= all ? 0 : Math.max(0, (onBoth - (given * other) / all) / ((given + 1) * (1 - other / all)));
    this.tie = Math.min(1, Math.max(told(onLeft, onRight), told(onRight, onLeft)));
    this.tiePairs = this.left.isConstant || this.right.isConstant ? 0 : Math.min(onLeft, onRight);
  }

  /** How many records have bytes of these sorts: two before the seam, and one after it. */
  count(before: number, left: number, right: number): number {
    let total = 0;
    for (const { key, count } of this.#triples)
      if ((before >> (key >> 8)) & (left >> ((key >> 4) & 15)) & (right >> (key & 15)) & 1) total += count;
    return total;
  }

  /** Their share of the records that are not padded on both sides. Few records give less. */
  share(left: number, right: number, before: number = ANY): number {
    return Math.min(1, this.count(before, left, right) / (this.#filled + 0.5));
  }

  /** How often `left` is followed by `right`. */
  follows(left: number, right: number, before: number = ANY): number {
    return this.count(before, left, right) / (this.count(before, left, ANY) + 0.5);
  }

  /** The share of some sorts in a column nearby: -1 is the left one, and 0 the right. */
  near(distance: number, sorts: number): number {
    return this.#columns[this.offset + distance]?.share(sorts) ?? 0;
  }

  /**
   * Where the column on one side (-1 or 1) has copies elsewhere in the record, the share of them whose neighbour is not
   * a copy of the other side. Undefined if it has none.
   */
  partings(side: 1 | -1): number | undefined {
    const [own, other] = side === 1 ? [this.right, this.left] : [this.left, this.right];
    if (own.isConstant || own.copies.length === 1) return undefined;
    const copies = own.copies.slice(0, MOST_COPIES);
    const parted = copies.filter((at) => this.#columns[at - side]?.original !== other.original);
    return Math.min(1, parted.length / (copies.length - 1));
  }

  /** How many columns on end, up to 12, hold nearly only these sorts: to the right (1) or to the left (-1). */
  run(direction: 1 | -1, sorts: number): number {
    let length = 0;
    while (length < 12 && this.near(direction === 1 ? length : -1 - length, sorts) > 0.95) length++;
    return length;
  }
}
