import type { ByteSource } from "../source.ts";

const WINDOW = 1 << 16;

/** Compressed data that cannot be followed any further. The message completes "the data ...". */
export class BrokenStream extends Error {}

/** Reads a source bit by bit, the top bit of each byte first. */
export class BitReader {
  #bytes: Uint8Array = new Uint8Array(0);
  #start: number;
  #next = 0;
  #held = 0;
  #heldBits = 0;

  constructor(
    private readonly source: ByteSource,
    offset: number = 0,
  ) {
    this.#start = offset;
  }

  /** Of the first byte that has not been touched. */
  get offset(): number {
    return this.#start + this.#next;
  }

  /** Up to 24 bits. */
  take(count: number): number {
    for (; this.#heldBits < count; this.#heldBits += 8) {
      if (this.#next === this.#bytes.length) this.#load();
      this.#held = (this.#held << 8) | this.#bytes[this.#next++];
    }
    this.#heldBits -= count;
    return (this.#held >>> this.#heldBits) & ((1 << count) - 1);
  }

  #load(): void {
    [this.#start, this.#next] = [this.offset, 0];
    this.#bytes = this.source.read(this.#start, WINDOW);
    if (this.#bytes.length === 0) throw new BrokenStream("ends too soon");
  }
}
