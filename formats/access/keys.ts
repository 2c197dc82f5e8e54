import { UsageError } from "../../codecs/errors.ts";
import type { Extent } from "../media/source.ts";

/** A record is in the index only if its byte at `offset` is (or is not) `value`. */
export interface KeyCondition {
  readonly offset: number;
  readonly equal: boolean;
  readonly value: number;
}

/** What an index orders by. Offsets count from 0. */
export interface Key {
  /** Parts of the record, joined in this order. */
  readonly items: readonly Extent[];
  readonly duplicates?: boolean;
  /** Whether an update may change the key, in a system that asks. */
  readonly changeable?: boolean;
  readonly condition?: KeyCondition;
}

export function keyLength({ items }: Key): number {
  return items.reduce((length, item) => length + item.length, 0);
}

/** Whether the record that starts at `start` belongs in the key's index. */
export function meetsCondition({ condition }: Key, bytes: Uint8Array, start: number = 0): boolean {
  return condition === undefined || (bytes[start + condition.offset] === condition.value) === condition.equal;
}

/** Copies the key of the record that starts at `start` into `target`. */
export function copyKey({ items }: Key, bytes: Uint8Array, start: number, target: Uint8Array, at: number): void {
  let to = at;
  for (const { offset, length } of items) {
    for (let from = start + offset, end = from + length; from < end;) target[to++] = bytes[from++];
  }
}

export function keyOf(key: Key, record: Uint8Array): Uint8Array {
  const value = new Uint8Array(keyLength(key));
  copyKey(key, record, 0, value, 0);
  return value;
}

/** The key as `--key` spells it. */
export function keyText({ items, duplicates, changeable, condition }: Key): string {
  const parts = [items.map(({ offset, length }) => `${offset}:${length}`).join("+")];
  if (duplicates === true) parts.push("dup");
  if (changeable === true) parts.push("chg");
  if (condition !== undefined) {
    parts.push(
      `if:${condition.offset}${condition.equal ? "=" : "!="}0x${condition.value.toString(16).padStart(2, "0")}`,
    );
  }
  return parts.join(",");
}

/** Refuses a key that reaches past the record. */
export function checkKeyFits(key: Key, recordLength: number): void {
  const ends = [...key.items.map(({ offset, length }) => offset + length), (key.condition?.offset ?? 0) + 1];
  const end = Math.max(...ends);
  if (end > recordLength)
    throw new UsageError(`key ${keyText(key)} needs ${end} bytes, but a record has ${recordLength}`);
}
