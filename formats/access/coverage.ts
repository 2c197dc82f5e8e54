import type { Extent } from "../media/source.ts";

/** Which bytes of a payload are spoken for, at one bit a byte. */
export class Coverage {
  readonly #bits: Int32Array;

  constructor(readonly size: number) {
    this.#bits = new Int32Array(Math.ceil(size / 32));
  }

  /** Claims all the extents, or none if any is outside the payload or taken already. */
  claim(extents: readonly Extent[]): boolean {
    for (let index = 0; index < extents.length; index++) {
      const { offset, length } = extents[index];
      const end = offset + length;
      if (!(offset >= 0 && length >= 0 && end <= this.size) || this.#next(true, offset, end) < end) {
        for (const earlier of extents.slice(0, index)) this.#flip(earlier);
        return false;
      }
      this.#flip(extents[index]);
    }
    return true;
  }

  /** The stretches within an extent that nothing has claimed. */
  *unclaimed({ offset, length }: Extent = { offset: 0, length: this.size }): Generator<Extent> {
    const end = Math.min(offset + length, this.size);
    for (let start = this.#next(false, Math.max(0, offset), end); start < end;) {
      const stop = this.#next(true, start, end);
      yield { offset: start, length: stop - start };
      start = this.#next(false, stop, end);
    }
  }

  #next(isClaimed: boolean, from: number, end: number): number {
    const inversion = isClaimed ? 0 : -1;
    for (let at = from; at < end; at = (at | 31) + 1) {
      const wanted = (this.#bits[at >>> 5] ^ inversion) >>> (at & 31);
      if (wanted !== 0) return Math.min(end, at + 31 - Math.clz32(wanted & -wanted));
    }
    return end;
  }

  #flip({ offset, length }: Extent): void {
    for (let at = offset, end = offset + length; at < end;) {
      const count = Math.min(32 - (at & 31), end - at);
      this.#bits[at >>> 5] ^= (-1 >>> (32 - count)) << (at & 31);
      at += count;
    }
  }
}
