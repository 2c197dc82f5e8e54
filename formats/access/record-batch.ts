import { InputError, UsageError } from "../../codecs/errors.ts";

/** Records of one length, end to end. */
export interface FixedRecords {
  /** Padding is done when this is first read, so look for room before. */
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly length: number;
  /** Where a record came from, counting from 0, for messages: "line 12" or "record 12". */
  place(index: number): string;
}

export interface BatchOrigin {
  /** Set for text: the code that pads a short record. */
  readonly pad?: number;
  /** Set for records that are no longer than their fields need: the byte that fills them out to a fixed length. */
  readonly fill?: number;
  /** The input was one run of bytes, so a record length must cut it. */
  readonly isStream?: boolean;
}

/** More than a reel of tape or most packs hold. So much comes of one stray long line. */
const MOST_PADDING = 200_000_000;
const MOST_EXPECTED = 1 << 27;

/** Records on their way into a volume, packed in one buffer. */
export class RecordBatch {
  #bytes: Uint8Array = new Uint8Array(1 << 16);
  #ends: number[] = [];
  #lines: (number | undefined)[] = [];
  #longest = 0;

  constructor(readonly origin: BatchOrigin = {}) {}

  static of(records: Iterable<Uint8Array>, origin?: BatchOrigin): RecordBatch {
    const batch = new RecordBatch(origin);
    for (const record of records) batch.add(record);
    return batch;
  }

  get count(): number {
    return this.#ends.length;
  }

  /** What follows a short record in a file of fixed records, if anything may. */
  get padding(): number | undefined {
    return this.origin.pad ?? this.origin.fill;
  }

  get longest(): number {
    return this.#longest;
  }

  /** @internal Makes room for so many bytes in all, which spares the copies of growing step by step. */
  expect(size: number): void {
    // A damaged label may state any size.
    if (size > this.#bytes.length) this.#grow(Math.min(size, Math.max(MOST_EXPECTED, this.#bytes.length)));
  }

  #grow(size: number): void {
    const larger = new Uint8Array(size);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }

  /** `line` is the record's line in the input, if it has lines. */
  add(record: Uint8Array, line?: number): void {
    const start = this.#ends.at(-1) ?? 0;
    if (start + record.length > this.#bytes.length)
      this.#grow(Math.max(start + record.length, Math.ceil(this.#bytes.length * 1.5)));
    this.#bytes.set(record, start);
    this.#ends.push(start + record.length);
    this.#lines.push(line);
    this.#longest = Math.max(this.#longest, record.length);
  }

  record(index: number): Uint8Array {
    return this.#bytes.subarray(index === 0 ? 0 : this.#ends[index - 1], this.#ends[index]);
  }

  /** @internal Each record in turn. A stream is cut at `length`. */
  *each(length?: number): Generator<Uint8Array> {
    if (this.origin.isStream !== true) for (let index = 0; index < this.count; index++) yield this.record(index);
    else {
      const fixed = this.fixed(length);
      for (let at = 0; at < fixed.bytes.length; at += fixed.length) yield fixed.bytes.subarray(at, at + fixed.length);
    }
  }

  /** @internal The same records, to be padded otherwise. Nothing may be added to either batch afterwards. */
  withOrigin(origin: BatchOrigin): RecordBatch {
    const batch = new RecordBatch(origin);
    [batch.#bytes, batch.#ends, batch.#lines, batch.#longest] = [this.#bytes, this.#ends, this.#lines, this.#longest];
    return batch;
  }

  /** A copy with the records at these positions, in turn. */
  inOrder(positions: readonly number[]): RecordBatch {
    const batch = new RecordBatch(this.origin);
    for (const index of positions) batch.add(this.record(index), this.#lines[index]);
    return batch;
  }

  place(index: number): string {
    const line = this.#lines[index];
    return line === undefined ? `record ${index + 1}` : `line ${line}`;
  }

  /**
   * The records at one length, the longest by default. Text is padded and a stream is cut; any other wrong length is
   * refused.
   */
  fixed(length?: number): FixedRecords {
    const size = this.#ends.at(-1) ?? 0;
    if (length === undefined && (this.origin.isStream === true || size === 0)) {
      throw new UsageError("the input does not show how long a record is; give --record-length");
    }
    const wanted = length ?? this.#longest;
    if (this.origin.isStream === true) return this.#cut(size, wanted);
    for (let index = 0; index < this.count; index++) {
      const own = this.#ends[index] - (index === 0 ? 0 : this.#ends[index - 1]);
      if (own > wanted || (own < wanted && this.padding === undefined)) {
        throw new InputError(`${this.place(index)} has ${own} bytes, but the record length is ${wanted}`);
      }
    }
    let bytes = size === wanted * this.count ? this.#bytes.subarray(0, size) : undefined;
    const padded = (): Uint8Array => (bytes ??= this.#padded(wanted));
    return {
      get bytes() {
        return padded();
      },
      count: this.count,
      length: wanted,
      place: (index) => this.place(index),
    };
  }

  #cut(size: number, length: number): FixedRecords {
    const count = Math.floor(size / length);
    if (size % length !== 0) {
      throw new InputError(`record ${count + 1} has ${size % length} bytes, but the record length is ${length}`);
    }
    return { bytes: this.#bytes.subarray(0, size), count, length, place: (index) => `record ${index + 1}` };
  }

  #padded(length: number): Uint8Array {
    const size = length * this.count;
    if (size > MOST_PADDING + (this.#ends.at(-1) ?? 0)) {
      const longest = this.#ends.findIndex((_, index) => this.record(index).length === this.#longest);
      throw new InputError(
        `padded to ${length} bytes each, the ${this.count} records would take ${size} bytes; the longest is ${this.place(longest)}`,
      );
    }
    const bytes = new Uint8Array(size).fill(this.padding ?? 0);
    for (let index = 0; index < this.count; index++) bytes.set(this.record(index), index * length);
    return bytes;
  }
}
