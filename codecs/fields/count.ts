import { refuseArgument } from "../arguments.ts";
import { LARGEST_STRUCTURE, OutOfRoom, type LayoutOptions, type Reader, type Writer } from "../cursor.ts";
import { DecodeError, EncodeError } from "../errors.ts";
import { partsOf, storedField, type Field } from "../field.ts";
import { isObject } from "../json.ts";
import { optionFlag } from "../options.ts";
import type { Count } from "../terms.ts";

/** A count from an option; undefined if that is not given. */
export function countFromOption(count: Extract<Count, { option: string }>, options: LayoutOptions): number | undefined {
  const given = options[count.option];
  return given === undefined ? undefined : Math.max(0, Number(given) + (count.plus ?? 0));
}

function needsOption(option: string): string {
  return `needs ${optionFlag(option)}`;
}

/** A count that was read. Digits may turn out to be something else. */
export function storedCount(value: unknown, what: string): number {
  if (typeof value === "number") return value;
  throw new DecodeError(`${what} is ${JSON.stringify(value)}, which is no count`);
}

function varyingCount(count: Exclude<Count, number>, from: Reader, itemBits: number): number {
  if ("from" in count) return Math.max(0, storedCount(from.siblings[count.from], count.from) + (count.plus ?? 0));
  if ("option" in count) {
    const given = countFromOption(count, from.options);
    if (given === undefined) throw new DecodeError(needsOption(count.option));
    return given;
  }
  const room = from.end - from.bit - count.leaving * 8;
  if (room < 0) throw new OutOfRoom(from.end - room);
  return Math.floor(room / itemBits);
}

/** How many items of `itemBits` each lie at the reader's position. A stored count below zero means none. */
export function countToRead(count: Count, from: Reader, itemBits: number): number {
  if (typeof count === "number") return count;
  const items = varyingCount(count, from, itemBits);
  if (Math.min(items * itemBits, from.end - from.bit) > LARGEST_STRUCTURE * 8)
    throw new DecodeError(`a field would take more than ${LARGEST_STRUCTURE} bytes`);
  return items;
}

/** How many items must be written, or undefined where the value itself decides. */
export function countToWrite(count: Count, to: Writer, itemBits: number): number | undefined {
  if (typeof count === "number") return count;
  if ("from" in count) {
    const stored = to.siblings[count.from];
    return typeof stored === "number" ? Math.max(0, stored + (count.plus ?? 0)) : undefined;
  }
  if ("option" in count) {
    const given = countFromOption(count, to.options);
    if (given === undefined) throw new EncodeError(needsOption(count.option));
    return given;
  }
  return to.end === undefined ? undefined : Math.max(0, Math.floor((to.end - to.bit - count.leaving * 8) / itemBits));
}

/** Whether an encoder knows the count without being shown the items. */
export function isStated(count: Count): boolean {
  return typeof count === "number" || (isObject(count) && "option" in count);
}

/** The width and the counter of a field that holds `count` items. */
export function counted(
  count: Count,
  itemBits: number | undefined,
  lengthOf: (input: unknown) => number,
): Pick<Field, "bits" | "counter"> {
  if (typeof count === "number") return { bits: itemBits === undefined ? undefined : count * itemBits };
  if (!isObject(count as unknown)) refuseArgument("a length", "a number, {from}, {option} or {leaving}", count);
  if (!("from" in count)) return { bits: undefined };
  return { bits: undefined, counter: { name: count.from, valueFor: (input) => lengthOf(input) - (count.plus ?? 0) } };
}

/** A field's width once the options are known; undefined if the data decides it. */
export function widthGiven(field: Field, options: LayoutOptions): number | undefined {
  const { bits, shape } = storedField(field);
  if (bits !== undefined) return bits;
  const sum = partsOf(field).reduce((total, part) => total + (widthGiven(part, options) ?? NaN), 0);
  const count = "length" in shape ? shape.length : "count" in shape ? shape.count : shape.kind === "group" ? 1 : NaN;
  const items = typeof count === "number" ? count : "option" in count ? countFromOption(count, options) : NaN;
  const each = shape.kind === "text" ? (shape.charset?.bits ?? 8) : "length" in shape ? 8 : sum;
  return (items ?? NaN) * each || undefined;
}
