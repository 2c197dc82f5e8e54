import type { ByteSource } from "../../source.ts";
import { rules } from "../rules.ts";
import { cutBlock, endOfMedium, LONGEST_RUN, unread, zeroMarks, type Stretch, type TapeScan } from "../tape.ts";
import { SlidingWindow } from "../window.ts";

export const LENGTH = 2;
export const END_OF_MEDIUM = 0xffff;
export const LONGEST_BLOCK = END_OF_MEDIUM - 1;

/** Reads a TPC file from start to end. Nothing bears a length out, so a wrong one spoils all that follows. */
export class TpcScan implements TapeScan {
  readonly #window: SlidingWindow;

  constructor(private readonly file: ByteSource) {
    this.#window = new SlidingWindow(file, 1 << 18);
  }

  traits(): string[] {
    return [];
  }

  *pieces(): Generator<Stretch> {
    for (let at = 0; at < this.file.size;) {
      const start = at;
      while (this.#lengthAt(at) === 0) at += LENGTH;
      if (at > start) yield* zeroMarks(start, at, LENGTH);
      if (at === this.file.size) return;
      const piece = this.#pieceAt(at, this.#lengthAt(at));
      yield piece;
      at = piece.end;
    }
  }

  #lengthAt(at: number): number {
    this.#window.seek(at, LENGTH);
    return this.#window.peek(at, LENGTH);
  }

  #pieceAt(at: number, length: number): Stretch {
    const { size } = this.file;
    const [data, stride] = [at + LENGTH, LENGTH + length + (length % 2)];
    if (length < 0) return unread(rules.cutTape, at, size, "the file ends inside a length");
    if (length === END_OF_MEDIUM) return endOfMedium(this.file, at, data);
    if (data + length > size) return cutBlock(at, data, size - data, length);
    if (at + stride > size) return { at, end: size, blocks: { count: 1, length, data } };
    const padAt = (start: number): number => (length % 2 === 0 ? 0 : this.#window.peek(start + stride - 1, 1));
    const pad = padAt(at);
    let end = at + stride;
    const limit = Math.min(at + stride * LONGEST_RUN, size - stride);
    while (end <= limit && this.#lengthAt(end) === length && padAt(end) === pad) end += stride;
    const count = (end - at) / stride;
    return {
      at,
      end,
      blocks: { count, length, data },
      frame: () => ({ blocks: count, length, ...(pad > 0 && { pad }) }),
    };
  }
}
