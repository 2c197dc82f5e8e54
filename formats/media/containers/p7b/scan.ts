import { isFilledWith } from "../../../../codecs/bytes.ts";
import type { ByteSource } from "../../source.ts";
import { rules } from "../rules.ts";
import { unread, type Stretch, type TapeScan } from "../tape.ts";
import { SlidingWindow } from "../window.ts";

export const STARTS_BLOCK = 0x80;
export const MARK_FRAME = 0x0f;
export const LONGEST_BLOCK = 2 ** 24;
const SAMPLED = 1 << 16;

/** 1 where the seven bits of a frame have odd parity. */
const PARITY = Uint8Array.from({ length: 256 }, (_, byte) => (byte & 0x7f).toString(2).replaceAll("0", "").length % 2);

/** A block of nothing but this frame is a tape mark: some files keep its check character too. */
export function isMark(frames: Uint8Array): boolean {
  return (frames[0] & ~STARTS_BLOCK) === MARK_FRAME && isFilledWith(frames, MARK_FRAME, 1);
}

function hasOneParity(frames: Uint8Array): boolean {
  const parity = PARITY[frames[0]];
  for (let at = 1; at < frames.length; at++) if (PARITY[frames[at]] !== parity) return false;
  return true;
}

/** The blocks at the start of a file, as far as they were sampled, without tape marks. */
export function firstBlocks(file: ByteSource): Uint8Array[] {
  const bytes = file.read(0, SAMPLED);
  const blocks: Uint8Array[] = [];
  for (let start = 0, at = 1; at <= bytes.length; at++) {
    if (at === bytes.length || bytes[at] >= STARTS_BLOCK) blocks.push(bytes.subarray(start, (start = at)));
  }
  return blocks.filter((block) => !isMark(block));
}

/** Whether the parity bits are the tape's own. Some files have none, and then a mixture says nothing. */
export function keepsParity(blocks: readonly Uint8Array[]): boolean {
  let [frames, against] = [0, 0];
  for (const block of blocks) {
    const odd = block.reduce((count, frame) => count + PARITY[frame], 0);
    [frames, against] = [frames + block.length, against + Math.min(odd, block.length - odd)];
  }
  return 20 * against < frames;
}

/** Reads a P7B file from start to end. A block is its frames with their parity bits, as SIMH gives them. */
export class P7bScan implements TapeScan {
  readonly #window: SlidingWindow;
  readonly #checksParity: boolean;

  constructor(private readonly file: ByteSource) {
    this.#window = new SlidingWindow(file, 1 << 18);
    this.#checksParity = keepsParity(firstBlocks(file));
  }

  traits(): string[] {
    return this.#checksParity ? [] : ["no parity"];
  }

  unpack(at: number, length: number): Uint8Array {
    const frames = this.#window.read(at, length).slice();
    frames[0] &= ~STARTS_BLOCK;
    return frames;
  }

  *pieces(): Generator<Stretch> {
    for (let at = 0; at < this.file.size;) {
      const piece = this.#pieceAt(at, this.#endOfBlock(at));
      yield piece;
      at = piece.end;
    }
  }

  #endOfBlock(start: number): number {
    const window = this.#window;
    for (let at = start + 1; at < window.size;) {
      const base = at - window.seek(at, 1);
      const { bytes } = window;
      for (; at - base < bytes.length; at++) if (bytes[at - base] >= STARTS_BLOCK) return at;
    }
    return window.size;
  }

  #pieceAt(at: number, end: number): Stretch {
    const length = end - at;
    if (length > LONGEST_BLOCK) return unread(rules.brokenFraming, at, end, `no block starts in ${length} bytes`);
    const frames = this.#window.read(at, length);
    if (frames[0] < STARTS_BLOCK) {
      const fault = { rule: rules.badLength, at, message: "the first frame is not marked as the start of a block" };
      return { at, end, blocks: { count: 1, length, data: at }, fault };
    }
    if (isMark(frames)) return { at, end, marks: 1, ...(length === 1 && { frame: () => ({ tapeMarks: 1 }) }) };
    const isBad = this.#checksParity && !hasOneParity(frames);
    return { at, end, blocks: { count: 1, length, isBad }, frame: () => ({ blocks: 1, length }) };
  }
}
