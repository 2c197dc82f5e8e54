import type { ByteSource } from "../source.ts";

const NOTHING = new Uint8Array(0);

/** A stretch of a source held in memory, so that many small reads close together cost one large one. */
export class Window {
  readonly size: number;
  bytes: Uint8Array = NOTHING;
  #start = 0;

  constructor(
    protected readonly source: ByteSource,
    private readonly span: number = 1 << 16,
  ) {
    this.size = source.size;
  }

  /** Brings a range into `bytes`, as far as the source goes, and says where it starts there. */
  seek(offset: number, length: number): number {
    if (offset < this.#start || Math.min(offset + length, this.size) > this.#start + this.bytes.length) {
      this.bytes = this.load(offset, Math.min(Math.max(length, this.span), this.size - offset));
      this.#start = offset;
    }
    return offset - this.#start;
  }

  read(offset: number, length: number): Uint8Array {
    const at = this.seek(offset, length);
    return this.bytes.subarray(at, at + length);
  }

  /** A little-endian integer of up to 4 bytes, or -1 past the end. A look elsewhere leaves the window where it is. */
  peek(offset: number, size: number): number {
    if (offset + size > this.size) return -1;
    let bytes = this.bytes;
    let at = offset - this.#start;
    if (at < 0 || at + size > bytes.length) [bytes, at] = [this.source.read(offset, size), 0];
    let value = 0;
    for (let index = size - 1; index >= 0; index--) value = (value << 8) | bytes[at + index];
    return value >>> 0;
  }

  protected load(offset: number, length: number): Uint8Array {
    return this.source.read(offset, length);
  }
}

/** A window that uses one buffer again and again, which is far cheaper. What it gave is good only until it moves. */
export class SlidingWindow extends Window {
  #buffer = new Uint8Array(0);

  protected override load(offset: number, length: number): Uint8Array {
    if (this.source.readInto === undefined || length <= 0) return super.load(offset, length);
    if (this.#buffer.length < length) this.#buffer = new Uint8Array(length);
    // If the read fails, the buffer no longer holds what it did.
    this.bytes = NOTHING;
    const bytes = this.#buffer.subarray(0, length);
    this.source.readInto(offset, bytes);
    return bytes;
  }
}
