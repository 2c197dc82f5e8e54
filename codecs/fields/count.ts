import { OutOfRoom, type Reader, type Writer } from "../cursor.ts";
import type { Count, Field } from "../field.ts";

/** How many items of `itemBits` each lie at the reader's position. A stored count below zero means none. */
export function countToRead(count: Count, from: Reader, itemBits: number): number {
  if (typeof count === "number") return count;
  if ("from" in count) return Math.max(0, Number(from.siblings[count.from]) + (count.plus ?? 0));
  const room = from.end - from.bit - count.leaving * 8;
  if (room < 0) throw new OutOfRoom(from.end - room);
  return Math.floor(room / itemBits);
}

/** How many items must be written, or undefined where the value itself decides. */
export function countToWrite(count: Count, to: Writer, itemBits: number): number | undefined {
  if (typeof count === "number") return count;
  if ("from" in count || to.end === undefined) return undefined;
  return Math.max(0, Math.floor((to.end - to.bit - count.leaving * 8) / itemBits));
}

/** The width and the counter of a field that holds `count` items. */
export function counted(
  count: Count,
  itemBits: number | undefined,
  lengthOf: (input: unknown) => number,
): Pick<Field, "bits" | "counter"> {
  if (typeof count === "number") return { bits: itemBits === undefined ? undefined : count * itemBits };
  if ("leaving" in count) return { bits: undefined };
  return { bits: undefined, counter: { name: count.from, valueFor: (input) => lengthOf(input) - (count.plus ?? 0) } };
}
