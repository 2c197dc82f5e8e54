import { repeatInto } from "../../codecs/bytes.ts";
import type { ByteSource, Extent } from "../media/source.ts";

/** A shorter fill is written out. */
const SHORTEST_KEPT = 4096;

interface Fill extends Extent {
  readonly pattern: Uint8Array;
}

/** The payload that a dump describes. A long fill is made as it is read, and pages never written take no memory. */
export class DumpPayload {
  readonly #bytes: Uint8Array;
  readonly #fills: Fill[] = [];

  constructor(readonly size: number) {
    this.#bytes = new Uint8Array(size);
  }

  set(offset: number, bytes: Uint8Array): void {
    this.#bytes.set(bytes, offset);
  }

  /** `skipped` bytes of the repeated pattern lie elsewhere. */
  fill({ offset, length }: Extent, given: Uint8Array, skipped: number): void {
    if (length < Math.max(SHORTEST_KEPT, given.length))
      return repeatInto(this.#bytes.subarray(offset, offset + length), given, skipped);
    const pattern = new Uint8Array(given.length);
    repeatInto(pattern, given, skipped);
    this.#fills.push({ offset, length, pattern });
  }

  /** For when all is set. */
  source(): ByteSource {
    this.#fills.sort((left, right) => left.offset - right.offset);
    return { size: this.size, read: (offset, length) => this.#read(offset, Math.min(offset + length, this.size)) };
  }

  #read(start: number, end: number): Uint8Array {
    const fills = this.#fills;
    let [next, after] = [0, fills.length];
    while (next < after) {
      const middle = (next + after) >>> 1;
      if (fills[middle].offset + fills[middle].length <= start) next = middle + 1;
      else after = middle;
    }
    if (next === fills.length || fills[next].offset >= end) return this.#bytes.subarray(start, end);
    const bytes = this.#bytes.slice(start, end);
    for (; next < fills.length && fills[next].offset < end; next++) {
      const { offset, length, pattern } = fills[next];
      const from = Math.max(offset, start);
      repeatInto(bytes.subarray(from - start, offset + length - start), pattern, from - offset);
    }
    return bytes;
  }
}
