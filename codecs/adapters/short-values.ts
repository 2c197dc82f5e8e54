// The same codes, dates and short texts come again and again. To find one by its bytes is quicker than to make a string
// of them, and leaves nothing more for the garbage collector to keep.
import type { Charset } from "../charset.ts";
import type { Reader } from "../cursor.ts";
import { isDeclared, type Field } from "../field.ts";

const LONGEST = 8;
const FIRST_SLOTS = 16;
/** Half are used: for the days of twenty years. */
const MOST_SLOTS = 16384;
/** A slot is the two halves of the bytes, and the value's number, from 1. */
const SLOT = 3;

/** Whether a field's value depends only on a few bytes of its own and on the character set. */
export function isShort(field: Field): boolean {
  const { shape, bits = 0 } = field;
  if (!isDeclared(field)) return false;
  if (shape.kind === "interpreted") return isShort(shape.base);
  const isPlain = shape.kind === "text" || (shape.kind === "bytes" && !shape.isContent);
  return isPlain && bits > 0 && bits <= LONGEST * 8 && bits % 8 === 0;
}

/** The values that one short field has had, in a hash table. */
export class ShortValues {
  readonly #size: number;
  #charset: Charset | undefined;
  /** Undefined once the field has proved to have too many values. */
  #slots: Int32Array | undefined = new Int32Array(FIRST_SLOTS * SLOT);
  #mask = FIRST_SLOTS - 1;
  #values: unknown[] = [];

  constructor(private readonly field: Field) {
    this.#size = (field.bits ?? 0) / 8;
  }

  /** The field at a byte offset, whose room has been checked. */
  at(from: Reader, offset: number): unknown {
    const slots = this.#slots;
    if (slots === undefined || from.charset !== (this.#charset ??= from.charset)) return this.#read(from, offset);
    const { bytes } = from;
    let [high, low] = [0, 0];
    for (let at = offset, end = offset + this.#size; at < end; at++) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | bytes[at];
    }
    const mask = this.#mask;
    let slot = (Math.imul(Math.imul(high, 0x85ebca6b) ^ low, 0x9e3779b1) >>> 18) & mask;
    for (; slots[slot * SLOT + 2] !== 0; slot = (slot + 1) & mask) {
      if (slots[slot * SLOT] === high && slots[slot * SLOT + 1] === low)
        return this.#values[slots[slot * SLOT + 2] - 1];
    }
    const value = this.#read(from, offset);
    // An object is not shared, since a caller may change it.
    if (typeof value === "object" && value !== null) return value;
    slots.set([high, low, this.#values.push(value)], slot * SLOT);
    if (this.#values.length * 2 > mask) this.#startLarger();
    return value;
  }

  #read(from: Reader, offset: number): unknown {
    from.bit = offset * 8;
    return this.field.read(from);
  }

  #startLarger(): void {
    const count = (this.#mask + 1) * 4;
    this.#slots = count > MOST_SLOTS ? undefined : new Int32Array(count * SLOT);
    this.#mask = count - 1;
    this.#values = [];
  }
}
