import type { Extent } from "../media/source.ts";

/** Which bytes of a payload are spoken for, at one bit a byte. */
export class Coverage {
  readonly #bits: Uint8Array;

  constructor(readonly size: number) {
    this.#bits = new Uint8Array(Math.ceil(size / 8));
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
    const allOther = isClaimed ? 0 : 0xff;
    for (let at = from; at < end;) {
      const byte = this.#bits[at >>> 3];
      if (byte === allOther) at = (at | 7) + 1;
      else if (((byte >> (at & 7)) & 1) === Number(isClaimed)) return at;
      else at++;
    }
    return end;
  }

  #flip({ offset, length }: Extent): void {
    for (let at = offset, end = offset + length; at < end;) {
      const count = Math.min(8 - (at & 7), end - at);
      this.#bits[at >>> 3] ^= ((1 << count) - 1) << (at & 7);
      at += count;
    }
  }
}
