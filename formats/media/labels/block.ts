import { writeUint } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { ANSI_SEGMENTS, CARRIES_ON, DESCRIPTOR, DIGITS, GOES_ON } from "./deblock.ts";
import type { RecordFormat } from "./format.ts";
import { recordDescriptor } from "./layouts.ts";

const LONGEST_DECIMAL = 10 ** DIGITS - 1;

/** The bytes that a format puts before each record. */
export function recordOverhead({ kind }: Pick<RecordFormat, "kind">): number {
  return { F: 0, U: 0, V: DESCRIPTOR, D: DIGITS, S: DIGITS + 1 }[kind];
}

/** The bytes that a format puts before the first record of each block. */
export function blockOverhead({ kind, prefixLength }: Pick<RecordFormat, "kind" | "prefixLength">): number {
  return kind === "V" && prefixLength !== DESCRIPTOR ? prefixLength + DESCRIPTOR : prefixLength;
}

export function canSpan({ kind, isSpanned }: Pick<RecordFormat, "kind" | "isSpanned">): boolean {
  return isSpanned || kind === "S";
}

/** Packs records into blocks, one record at a time. */
export class Blocker {
  readonly #block: Uint8Array;
  readonly #start: number;
  readonly #overhead: number;
  readonly #longestSegment: number;
  #used: number;

  constructor(private readonly format: RecordFormat) {
    this.#block = new Uint8Array(format.blockLength);
    this.#used = this.#start = blockOverhead(format);
    this.#overhead = recordOverhead(format);
    const longest = format.kind === "D" || format.kind === "S" ? LONGEST_DECIMAL : Infinity;
    this.#longestSegment = Math.min(format.blockLength - this.#start, longest) - this.#overhead;
  }

  /** The bytes left in the block that is being filled. */
  get room(): number {
    return this.#block.length - this.#used;
  }

  /** Why a record of this length cannot be written; undefined if it can. */
  objection(length: number): string | undefined {
    const { kind, recordLength, blockLength } = this.format;
    if (kind === "F" && length !== recordLength) return `has ${length} bytes, but the record length is ${recordLength}`;
    if (kind === "U" && length === 0) return "is empty, and a block cannot be";
    const fits = canSpan(this.format) ? this.#longestSegment > 0 : length <= this.#longestSegment;
    if (fits) return undefined;
    return `has ${length} bytes, but a block of ${blockLength} has room for ${Math.max(0, this.#longestSegment)}`;
  }

  /** Takes a record, and gives the blocks that it completes. */
  add(record: Uint8Array): Uint8Array[] {
    const objection = this.objection(record.length);
    if (objection !== undefined) throw new InputError(`a record ${objection}`);
    const done: Uint8Array[] = [];
    const needed = canSpan(this.format) ? Math.min(1, record.length) : record.length;
    if (this.#room() < needed) done.push(...this.flush());
    for (let at = 0; ;) {
      const end = Math.min(record.length, at + this.#room(), at + this.#longestSegment);
      this.#put(record.subarray(at, end), (at > 0 ? CARRIES_ON : 0) | (end < record.length ? GOES_ON : 0));
      if (end < record.length || !this.format.isBlocked) done.push(...this.flush());
      if (end === record.length) return done;
      at = end;
    }
  }

  /** Gives the block that is being filled, if it holds anything. */
  flush(): Uint8Array[] {
    if (this.#used === this.#start) return [];
    const { kind, prefixLength, charset } = this.format;
    const block = this.#block.slice(0, this.#used).fill(charset.space, 0, prefixLength);
    if (kind === "V") {
      const at = this.#start - DESCRIPTOR;
      writeUint(block.fill(0, at, this.#start), at, recordDescriptor.sizes.length, block.length - at);
    } else if (prefixLength === DIGITS && block.length <= LONGEST_DECIMAL) block.set(this.#digits(block.length));
    this.#used = this.#start;
    return [block];
  }

  #room(): number {
    return this.room - this.#overhead;
  }

  #digits(length: number, before: string = ""): Uint8Array {
    return this.format.charset.encode(before + String(length).padStart(DIGITS, "0"));
  }

  #put(bytes: Uint8Array, code: number): void {
    const [block, at, length] = [this.#block, this.#used, bytes.length + this.#overhead];
    const { kind } = this.format;
    if (kind === "D") block.set(this.#digits(length), at);
    if (kind === "S") block.set(this.#digits(length, String(ANSI_SEGMENTS.indexOf(code))), at);
    if (kind === "V") {
      writeUint(block.fill(0, at, at + DESCRIPTOR), at, recordDescriptor.sizes.length, length);
      block[at + recordDescriptor.offsets.flags] = code;
    }
    block.set(bytes, at + this.#overhead);
    this.#used += length;
  }
}

/** The blocks that hold some records. */
export function* blocked(records: Iterable<Uint8Array>, format: RecordFormat): Generator<Uint8Array> {
  const blocker = new Blocker(format);
  for (const record of records) yield* blocker.add(record);
  yield* blocker.flush();
}
