import { writeBits } from "./bytes.ts";
import type { Charset } from "./charset.ts";
import { DecodeError, EncodeError } from "./errors.ts";
import type { Evidence } from "./evidence.ts";

/** What the bytes alone do not say: `charset`, `packing`, and whatever a layout declares, such as `keyLength`. */
export type LayoutOptions = Readonly<Record<string, string | number | undefined>>;

/** One field as it was met while reading. Positions are in bits. */
export interface TracedField {
  readonly keys: readonly (string | number)[];
  readonly start: number;
  readonly end: number;
  readonly meaning: string;
  readonly evidence: Evidence;
  readonly value: unknown;
}

/** What a reader needs of a field. */
export interface ReadableField<Value> extends Pick<TracedField, "meaning" | "evidence"> {
  read(from: Reader): Value;
}

/** The data ends before a field does. */
export class OutOfRoom extends DecodeError {
  /** `needed` is the bit position that reading had to reach. */
  constructor(readonly needed: number) {
    super("the data ends inside a field");
  }
}

const NO_SIBLINGS = {};
const TOO_MANY = "its lists hold more values than a loaded declaration may";

/** A position in bytes being decoded. It counts bits, since fields need not lie on byte boundaries. */
export class Reader {
  /** The fields read so far of the innermost group. */
  siblings: Readonly<Record<string, unknown>> = NO_SIBLINGS;
  /** Collects every field met, when byte ranges are wanted. */
  trace: TracedField[] | undefined = undefined;
  /** Whether an encoder will know where the room ends, so that fill at its end need not be kept. */
  isEndStated = false;
  /** How many more values the lists may hold. */
  allowance = Infinity;
  #keys: readonly (string | number)[] | undefined;

  constructor(
    readonly bytes: Uint8Array,
    public bit: number,
    public end: number,
    public charset: Charset,
    readonly options: LayoutOptions,
  ) {}

  /** Claims the next bits and returns where they start. */
  take(bits: number): number {
    const start = this.bit;
    if (start + bits > this.end) throw new OutOfRoom(start + bits);
    this.bit = start + bits;
    return start;
  }

  /** Counts values against the allowance, before they are made. */
  spend(values: number): void {
    if ((this.allowance -= values) < 0) throw new DecodeError(TOO_MANY);
  }

  /** Reads a named part of a group or array. */
  child<Value>(key: string | number, field: ReadableField<Value>): Value {
    if (this.trace === undefined) return field.read(this);
    const [outer, start, place] = [this.#keys, this.bit, this.trace.length];
    const keys = [...(outer ?? []), key];
    this.#keys = keys;
    try {
      const value = field.read(this);
      this.trace.splice(place, 0, {
        keys,
        start,
        end: this.bit,
        meaning: field.meaning,
        evidence: field.evidence,
        value,
      });
      return value;
    } finally {
      this.#keys = outer;
    }
  }
}

/** No structure of these systems comes near this; it keeps a wrong count from taking all memory. */
export const LARGEST_STRUCTURE = 64 * 2 ** 20;

/** A position in bytes being encoded. The bytes start as zeroes and grow as needed. */
export class Writer {
  bit = 0;
  /** Those fields of the innermost group on which later ones depend, as decoding will find them. */
  siblings: Record<string, unknown> = NO_SIBLINGS;
  /** How many more values the lists may hold. */
  allowance = Infinity;

  constructor(
    public bytes: Uint8Array,
    /** Where the room ends, if that is known. */
    public end: number | undefined,
    public charset: Charset,
    readonly options: LayoutOptions,
  ) {}

  /** Claims the next bits and returns where they start. It may replace `bytes`, so call it first. */
  take(bits: number): number {
    const start = this.bit;
    this.bit = start + bits;
    if (this.end !== undefined && this.bit > this.end) {
      throw new EncodeError(
        `does not fit: it runs ${Math.ceil((this.bit - this.end) / 8)} bytes past the room there is`,
      );
    }
    if (this.bit > this.bytes.length * 8) this.#grow(Math.ceil(this.bit / 8));
    return start;
  }

  put(bytes: Uint8Array): void {
    const start = this.take(bytes.length * 8);
    if ((start & 7) === 0) this.bytes.set(bytes, start / 8);
    else bytes.forEach((byte, at) => writeBits(this.bytes, start + at * 8, 8, byte));
  }

  spend(values: number): void {
    if ((this.allowance -= values) < 0) throw new EncodeError(TOO_MANY);
  }

  /** All that was written. */
  written(): Uint8Array {
    const size = Math.ceil(this.bit / 8);
    return size === this.bytes.length ? this.bytes : this.bytes.slice(0, size);
  }

  #grow(size: number): void {
    if (size > LARGEST_STRUCTURE) throw new EncodeError(`makes the structure longer than ${LARGEST_STRUCTURE} bytes`);
    const larger = new Uint8Array(Math.max(size, this.bytes.length * 2));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
