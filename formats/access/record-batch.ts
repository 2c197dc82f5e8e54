import { InputError, UsageError } from "../../codecs/errors.ts";
import { chunksOf, type ByteSource } from "../media/source.ts";
import { Spool, type Scratch } from "../media/spool.ts";
import { NumberList } from "./number-list.ts";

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
  /** @internal Set where a layout has made the records, and says what they consist of. */
  readonly unit?: "byte" | "word";
}

/** Records that are reached one at a time, so that they need not all be in memory. */
export interface Records {
  readonly count: number;
  readonly longest: number;
  record(index: number): Uint8Array;
  place(index: number): string;
}

export function* eachOf(records: Records): Generator<Uint8Array> {
  for (let index = 0; index < records.count; index++) yield records.record(index);
}

/** Where the records for some volumes wait. */
export interface Holding {
  readonly scratch?: Scratch;
  /** More than these surely do not fit, so no more are taken. */
  readonly mostBytes: number;
  readonly mostRecords: number;
  /** Starts the message that says so. */
  readonly noRoom: string;
}

/** More than a reel of tape or most packs hold. So much comes of one stray long line. */
const MOST_PADDING = 200_000_000;
/** Records that are padded a few at a time may also grow to so many times their size. */
const MOST_GROWTH = 10;
const PADDED_AT_ONCE = 1 << 16;
const MOST_EXPECTED = 1 << 27;

/** Records on their way into a volume, end to end. */
export class RecordBatch {
  #holding: Holding | undefined;
  #bytes = new Spool();
  #ends = new NumberList();
  /** 0 for none. */
  #lines = new NumberList();
  #longest = 0;

  constructor(readonly origin: BatchOrigin = {}) {}

  static of(records: Iterable<Uint8Array>, origin?: BatchOrigin): RecordBatch {
    return new RecordBatch().another(records, origin);
  }

  /** @internal */
  static heldIn(holding: Holding | undefined, origin?: BatchOrigin): RecordBatch {
    const batch = new RecordBatch(origin);
    [batch.#holding, batch.#bytes] = [holding, new Spool(holding?.scratch)];
    return batch;
  }

  /** @internal All of a source, as one run of bytes. */
  static ofStream(source: ByteSource, holding: Holding | undefined): RecordBatch {
    const batch = RecordBatch.heldIn(holding, { isStream: true });
    batch.#checkRoom(source.size);
    batch.#bytes.reserve(source.size);
    for (const chunk of chunksOf(source)) batch.#bytes.write(batch.#bytes.size, chunk);
    batch.#close(source.size);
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

  /** @internal Whether all the records have one length. */
  get isEven(): boolean {
    return this.#bytes.size === this.count * this.#longest;
  }

  /** @internal Makes room for so many bytes in all, which spares the copies of growing step by step. */
  expect(size: number): void {
    // A damaged label may state any size.
    this.#bytes.reserve(Math.min(size, MOST_EXPECTED));
  }

  /** `line` is the record's line in the input, if it has lines. */
  add(record: Uint8Array, line?: number): void {
    this.#checkRoom(this.#bytes.size + record.length);
    this.#bytes.write(this.#bytes.size, record);
    this.#close(record.length, line);
  }

  record(index: number): Uint8Array {
    return this.#bytes.read(this.#ends.at(index - 1), this.#lengthOf(index));
  }

  /** @internal Each record in turn. A stream is cut at `length`. */
  each(length?: number): Generator<Uint8Array> {
    return eachOf(this.origin.isStream === true ? this.atLength(length) : this);
  }

  /** @internal A batch of other records, which is held as this one is. */
  another(records: Iterable<Uint8Array>, origin?: BatchOrigin): RecordBatch {
    const batch = RecordBatch.heldIn(this.#holding, origin);
    for (const record of records) batch.add(record);
    return batch;
  }

  /** @internal The same records, to be padded otherwise. Nothing may be added to either batch afterwards. */
  withOrigin(origin: BatchOrigin): RecordBatch {
    const batch = RecordBatch.heldIn(this.#holding, origin);
    [batch.#bytes, batch.#ends, batch.#lines, batch.#longest] = [this.#bytes, this.#ends, this.#lines, this.#longest];
    return batch;
  }

  /** A copy with the records at these positions, in turn. */
  inOrder(positions: readonly number[]): RecordBatch {
    return this.#copy(positions.length, (at) => positions[at]);
  }

  /** @internal The records from one position up to another. */
  slice(start: number, end: number = this.count): RecordBatch {
    return end - start === this.count ? this : this.#copy(end - start, (at) => start + at);
  }

  /** @internal The records and a number for each, in the order of those numbers. */
  sortedBy(numbers: readonly number[]): { records: RecordBatch; numbers: readonly number[] } {
    if (numbers.every((number, at) => at === 0 || numbers[at - 1] <= number)) return { records: this, numbers };
    const order = numbers.map((_, at) => at).sort((left, right) => numbers[left] - numbers[right]);
    return { records: this.inOrder(order), numbers: order.map((from) => numbers[from]) };
  }

  place(index: number): string {
    const line = this.#lines.at(index);
    return line === 0 ? `record ${index + 1}` : `line ${line}`;
  }

  /**
   * The records at one length, the longest by default. Text is padded and a stream is cut; any other wrong length is
   * refused.
   */
  fixed(length?: number): FixedRecords {
    const { count, longest, place } = this.atLength(length);
    let bytes: Uint8Array | undefined;
    const whole = (): Uint8Array =>
      (bytes ??=
        this.#bytes.size === count * longest
          ? this.#bytes.read(0, this.#bytes.size)
          : this.#padded(0, count, longest, 1));
    return {
      get bytes() {
        return whole();
      },
      count,
      length: longest,
      place,
    };
  }

  /** @internal As `fixed`, but a few records at a time. */
  atLength(length?: number): Records {
    const { size } = this.#bytes;
    if (length === undefined && (this.origin.isStream === true || size === 0)) {
      throw new UsageError("the input does not show how long a record is; give --record-length");
    }
    const longest = length ?? this.#longest;
    if (this.origin.isStream === true) return this.#cut(size, longest);
    const [{ count }, place] = [this, (index: number): string => this.place(index)];
    if (this.isEven && longest === this.#longest && size > 0) return { ...this.#cut(size, longest), place };
    for (let index = 0; index < count; index++) {
      const own = this.#lengthOf(index);
      if (own > longest || (own < longest && this.padding === undefined)) {
        throw new InputError(`${this.place(index)} has ${own} bytes, but the record length is ${longest}`);
      }
    }
    const most = Math.ceil(PADDED_AT_ONCE / longest);
    let [first, end, bytes]: [number, number, Uint8Array] = [0, 0, new Uint8Array(0)];
    const record = (index: number): Uint8Array => {
      if (index < first || index >= end) {
        const stop = Math.min(index + most, count);
        [first, end, bytes] = [index, stop, this.#padded(index, stop, longest, MOST_GROWTH)];
      }
      return bytes.subarray((index - first) * longest, (index - first + 1) * longest);
    };
    return { count, longest, record, place };
  }

  #copy(count: number, positionAt: (at: number) => number): RecordBatch {
    const batch = RecordBatch.heldIn(this.#holding, this.origin);
    for (let at = 0; at < count; at++) batch.add(this.record(positionAt(at)), this.#lines.at(positionAt(at)));
    return batch;
  }

  #checkRoom(size: number): void {
    const holding = this.#holding;
    if (holding === undefined || (size <= holding.mostBytes && this.count < holding.mostRecords)) return;
    const excess =
      size > holding.mostBytes ? `${holding.mostBytes} bytes of records` : `${holding.mostRecords} records`;
    throw new InputError(`${holding.noRoom}, and there are more than ${excess}`);
  }

  /** Ends the record whose bytes were written last. */
  #close(length: number, line: number = 0): void {
    this.#ends.push(this.#bytes.size);
    this.#lines.push(line);
    if (length > this.#longest) this.#longest = length;
  }

  #lengthOf(index: number): number {
    return this.#ends.at(index) - this.#ends.at(index - 1);
  }

  #cut(size: number, length: number): Records {
    const count = Math.floor(size / length);
    if (size % length !== 0) {
      throw new InputError(`record ${count + 1} has ${size % length} bytes, but the record length is ${length}`);
    }
    const record = (index: number): Uint8Array => this.#bytes.read(index * length, length);
    return { count, longest: length, record, place: (index) => `record ${index + 1}` };
  }

  #padded(first: number, end: number, length: number, mostGrowth: number): Uint8Array {
    const size = length * this.count;
    if (size > MOST_PADDING + mostGrowth * this.#bytes.size) {
      let longest = 0;
      while (this.#lengthOf(longest) < this.#longest) longest++;
      throw new InputError(
        `padded to ${length} bytes each, the ${this.count} records would take ${size} bytes; the longest is ${this.place(longest)}`,
      );
    }
    const bytes = new Uint8Array((end - first) * length).fill(this.padding ?? 0);
    for (let index = first; index < end; index++) bytes.set(this.record(index), (index - first) * length);
    return bytes;
  }
}
