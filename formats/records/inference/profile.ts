// What the records hold in one column.
import { ANY, PAD } from "./characters.ts";

/** Stands for the byte of a record that has ended. */
export const ABSENT = 256;
export const CODES = ABSENT + 1;

export interface Counted {
  readonly key: number;
  readonly count: number;
}

/** Counts of small numbers, in a table that is used again and again. */
const counts = new Uint32Array(CODES * CODES);

export function tally(keys: readonly number[]): Counted[] {
  const distinct: number[] = [];
  for (const key of keys) if (counts[key]++ === 0) distinct.push(key);
  return distinct.map((key) => {
    const count = counts[key];
    counts[key] = 0;
    return { key, count };
  });
}

/** The bytes at one offset. */
export class ColumnProfile {
  /** One for each record. */
  readonly bytes: readonly number[];
  /** How many records reach this far. */
  readonly size: number;
  /** The share of the records that differ here from the one before. */
  readonly changes: number;
  readonly values: readonly Counted[];
  readonly isConstant: boolean;
  /** Whether it holds only padding. */
  readonly isBlank: boolean;
  readonly #sorts: readonly Counted[];

  constructor(records: readonly Uint8Array[], offset: number, sorts: Uint16Array) {
    this.bytes = records.map((record) => (offset < record.length ? record[offset] : ABSENT));
    const present = this.bytes.filter((byte) => byte !== ABSENT);
    this.size = present.length;
    this.values = tally(present);
    this.#sorts = tally(present.map((byte) => sorts[byte]));
    this.changes = present.filter((byte, at) => at > 0 && byte !== present[at - 1]).length / Math.max(1, this.size - 1);
    this.isConstant = this.values.length <= 1;
    this.isBlank = this.share(ANY & ~PAD) === 0;
  }

  /** The share of the bytes that are of these sorts. */
  share(sorts: number): number {
    let total = 0;
    for (const { key, count } of this.#sorts) if (key & sorts) total += count;
    return total / Math.max(1, this.size);
  }

  shareWhere(test: (byte: number) => boolean): number {
    let total = 0;
    for (const { key, count } of this.values) if (test(key)) total += count;
    return total / Math.max(1, this.size);
  }
}
