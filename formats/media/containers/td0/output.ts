import { LONGEST_READ } from "../tracks/track.ts";

const STEP = 64;

/** What a compressed file expands to, up to the limit, and roughly where in the file each part came from. */
export class Output {
  size = 0;
  #bytes = new Uint8Array(1 << 16);
  readonly #origins: number[] = [];

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.size);
  }

  /** Asked before each step, with how far the file has been read. */
  hasRoom(fileOffset: number): boolean {
    while (this.#origins.length * STEP <= this.size) this.#origins.push(Math.floor(fileOffset));
    return this.size < LONGEST_READ;
  }

  push(byte: number): void {
    if (this.size === this.#bytes.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.size++] = byte;
  }

  /** Undefined before the start. */
  back(distance: number): number | undefined {
    return distance > this.size ? undefined : this.#bytes[this.size - distance];
  }

  originOf(offset: number): number {
    return this.#origins[Math.min(Math.floor(offset / STEP), this.#origins.length - 1)] ?? 0;
  }
}
