import { firstReached } from "../../codecs/bisect.ts";
import { repeatInto } from "../../codecs/bytes.ts";
import type { ByteSource, Extent } from "../media/source.ts";
import { Spool, type Scratch } from "../media/spool.ts";

/** A shorter fill is written out. */
const SHORTEST_KEPT = 4096;

interface Fill extends Extent {
  readonly pattern: Uint8Array;
}

/** The payload that a dump describes. A long fill is made as it is read, and pages never written take no memory. */
export class DumpPayload {
  readonly #bytes: Spool;
  readonly #fills: Fill[] = [];

  constructor(
    readonly size: number,
    scratch?: Scratch,
  ) {
    this.#bytes = new Spool(scratch);
    this.#bytes.write(size, new Uint8Array(0));
  }

  set(offset: number, bytes: Uint8Array): void {
    this.#bytes.write(offset, bytes);
  }

  /** `skipped` bytes of the repeated pattern lie elsewhere. */
  fill({ offset, length }: Extent, given: Uint8Array, skipped: number): void {
    const isShort = length < Math.max(SHORTEST_KEPT, given.length);
    const pattern = new Uint8Array(isShort ? length : given.length);
    repeatInto(pattern, given, skipped);
    if (isShort) this.set(offset, pattern);
    else this.#fills.push({ offset, length, pattern });
  }

  /** For when all is set. */
  source(): ByteSource {
    this.#fills.sort((left, right) => left.offset - right.offset);
    return { size: this.size, read: (offset, length) => this.#read(offset, Math.min(offset + length, this.size)) };
  }

  #read(start: number, end: number): Uint8Array {
    const fills = this.#fills;
    let next = firstReached(fills.length, (at) => fills[at].offset + fills[at].length > start);
    const written = this.#bytes.read(start, end - start);
    if (next === fills.length || fills[next].offset >= end) return written;
    const bytes = written.slice();
    for (; next < fills.length && fills[next].offset < end; next++) {
      const { offset, length, pattern } = fills[next];
      const from = Math.max(offset, start);
      repeatInto(bytes.subarray(from - start, offset + length - start), pattern, from - offset);
    }
    return bytes;
  }
}
