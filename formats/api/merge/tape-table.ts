// The reads of a tape side by side, and what the columns around one say of it.
import { withBadBytesMarked, type Ballot, type Copy } from "./ballot.ts";
import { voteOnBlock, voteOnPresence, type Absence } from "./block-vote.ts";
import { ABSENT, lineUp, type Rows } from "./columns.ts";
import type { TapeRead } from "./tape-read.ts";

/** How far to look for a neighbour. */
const REACH = 16;
/** A read that lacks more blocks in a row than this has lost a stretch of the tape. */
const MOST_PASSED = 3;
const SIDES = [-1, 1] as const;

export class TapeTable {
  readonly rows: Rows;
  readonly width: number;
  readonly #lastBlock: number;

  constructor(readonly reads: readonly TapeRead[]) {
    this.rows = lineUp(reads);
    this.width = this.rows[0].length;
    this.#lastBlock = this.rows[0].findLastIndex((_, column) => !this.isMark(column) && !this.#isNoise(column));
  }

  isMark(column: number): boolean {
    const read = this.#firstIn(column);
    return this.reads[read].isMark(this.rows[read][column]);
  }

  /** Their bytes are good until the next call. */
  copiesIn(column: number): readonly Copy[] {
    const copies: Copy[] = [];
    for (let read = 0; read < this.reads.length; read++) {
      const item = this.rows[read][column];
      if (item !== ABSENT)
        copies.push({ read, bytes: this.reads[read].bytesOf(item), state: this.reads[read].stateOf(item) });
    }
    return withBadBytesMarked(copies);
  }

  vote(column: number, copies: readonly Copy[]): Ballot {
    const against = this.reads.flatMap((_, read) => (this.#passesBy(read, column) ? [read] : []));
    const isOneLength = copies.every(({ bytes }) => bytes.length === copies[0].bytes.length);
    const usualLengths = isOneLength && against.length === 0 ? [] : this.#usualLengths(column);
    const contents = voteOnBlock(copies, usualLengths);
    if (against.length === 0) return contents;
    return voteOnPresence(contents, copies, { against, kind: this.#kindOf(column, against, usualLengths) });
  }

  #firstIn(column: number): number {
    return this.rows.findIndex((row) => row[column] !== ABSENT);
  }

  #isNoise(column: number): boolean {
    const read = this.#firstIn(column);
    return this.reads[read].isNoise(this.rows[read][column]);
  }

  /** 0 where the read has no block. */
  #lengthIn(read: number, column: number): number {
    const item = this.rows[read][column];
    return item === ABSENT ? 0 : this.reads[read].lengthOf(item);
  }

  /** The nearest column on one side that passes a test. */
  #nearest(column: number, side: number, test: (column: number) => boolean): number | undefined {
    for (let at = column + side; at >= 0 && at < this.width && Math.abs(at - column) <= REACH; at += side)
      if (test(at)) return at;
    return undefined;
  }

  /** The lengths of the nearest blocks whose length is not disputed, within the tape file. */
  #usualLengths(column: number): number[] {
    const lengthsIn = (at: number): number[] =>
      this.reads.map((_, read) => this.#lengthIn(read, at)).filter((length) => length > 0);
    const isShared = (at: number): boolean => lengthsIn(at).length > 1 && new Set(lengthsIn(at)).size === 1;
    return SIDES.flatMap((side) => {
      const found = this.#nearest(column, side, (at) => this.isMark(at) || isShared(at));
      return found === undefined ? [] : lengthsIn(found).slice(0, 1);
    });
  }

  /** Whether a read lacks the item though it has what lies close by on both sides. */
  #passesBy(read: number, column: number): boolean {
    const row = this.rows[read];
    if (row[column] !== ABSENT) return false;
    const [before, after] = SIDES.map((side) => this.#nearest(column, side, (at) => row[at] !== ABSENT));
    if (before === undefined && after === undefined) return false;
    const [start, end] = [(before ?? -1) + 1, after ?? this.width];
    if (end - start > 2 * REACH) return false;
    let blocks = 0;
    for (let at = start; at < end; at++) if (!this.isMark(at) && !this.#isNoise(at)) blocks++;
    if (before !== undefined && after !== undefined) return blocks <= MOST_PASSED;
    // At an end of the tape, a read speaks only against noise, and against more tape marks than its own closing ones.
    const isClosed = before !== undefined && before > this.#lastBlock + 1;
    return blocks === 0 && (this.#isNoise(column) || isClosed);
  }

  #kindOf(column: number, against: readonly number[], usualLengths: readonly number[]): Absence["kind"] {
    if (this.isMark(column)) return column > this.#lastBlock ? "closing" : "mark";
    const read = this.#firstIn(column);
    const [own, item] = [this.reads[read], this.rows[read][column]];
    const isUsual = usualLengths.includes(own.lengthOf(item));
    if (against.some((other) => this.#isPiece(column, read, other, usualLengths))) return "piece";
    if (own.isNoise(item) && !isUsual) return "noise";
    if (SIDES.some((side) => own.keys[item + side] === own.keys[item])) return "repeat";
    return isUsual ? "usual" : "odd";
  }

  /** Whether the other read has one block next to this column, in which this read's blocks there would all fit. */
  #isPiece(column: number, read: number, other: number, usualLengths: readonly number[]): boolean {
    return SIDES.some((side) => {
      const home = this.#nearest(column, side, (at) => this.rows[other][at] !== ABSENT);
      if (home === undefined) return false;
      const [whole, stump] = [this.#lengthIn(other, home), this.#lengthIn(read, home)];
      let pieces = stump;
      for (let at = column; at !== home; at += side) pieces += this.#lengthIn(read, at);
      const isJoined = usualLengths.includes(stump) && !usualLengths.includes(whole);
      return stump > 0 && pieces <= whole && !isJoined && !this.reads[other].isBad(this.rows[other][home]);
    });
  }
}
