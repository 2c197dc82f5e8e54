// One read of a tape, as a row of items: its blocks and tape marks.
import { readBlock } from "../../media/blocks.ts";
import { crc32 } from "../../media/compression/checksums.ts";
import { rules } from "../../media/containers/rules.ts";
import { SlidingWindow } from "../../media/containers/window.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Tape } from "../../media/medium.ts";
import type { Copy } from "./ballot.ts";

/** The standards for half-inch tape allow no block under 18 bytes, so that a shorter one can be taken for noise. */
const SHORTEST_BLOCK = 18;
const MARK = -1;
export const QUARTERS = 4;

/** The last block, if the file ends inside it. */
function cutBlockOf(tape: Tape): number | undefined {
  const last = tape.blockCount - 1;
  if (last < 0) return undefined;
  const start = tape.fileOffset(tape.blockOffset(last));
  const isCut = tape.findings().some(({ rule, offset }) => rule === rules.cutTape.id && offset <= start);
  return isCut ? last : undefined;
}

export class TapeRead {
  readonly count: number;
  /** For each item, a checksum; 0 for a tape mark. */
  readonly keys: Int32Array;
  /** For each block, a byte of checksum for each quarter, so that a misread block still resembles the right one. */
  readonly sketches: Int32Array;
  readonly #blocks: Int32Array;
  readonly #cutBlock: number | undefined;
  readonly #window: SlidingWindow;

  constructor(readonly tape: Tape) {
    this.count = tape.blockCount + tape.tapeFiles.filter(({ terminated }) => terminated).length;
    this.keys = new Int32Array(this.count);
    this.sketches = new Int32Array(this.count);
    this.#blocks = new Int32Array(this.count).fill(MARK);
    this.#cutBlock = cutBlockOf(tape);
    this.#window = new SlidingWindow(tape.payload);
    for (const [marks, { firstBlock, blocks }] of tape.tapeFiles.entries())
      for (let block = firstBlock; block < firstBlock + blocks; block++) this.#index(block + marks, block);
  }

  isMark(item: number): boolean {
    return this.#blocks[item] === MARK;
  }

  isNoise(item: number): boolean {
    return !this.isMark(item) && this.lengthOf(item) < SHORTEST_BLOCK;
  }

  lengthOf(item: number): number {
    const block = this.#blocks[item];
    return block === MARK ? 0 : this.tape.blockOffset(block + 1) - this.tape.blockOffset(block);
  }

  isBad(item: number): boolean {
    const block = this.#blocks[item];
    if (block === MARK) return false;
    return (
      block === this.#cutBlock || damageIn(this.tape, this.tape.blockOffset(block), this.lengthOf(item)) !== undefined
    );
  }

  /** Empty for a tape mark. They are good until the next call. */
  bytesOf(item: number): Uint8Array {
    if (this.isMark(item)) return new Uint8Array(0);
    return this.#window.read(this.tape.blockOffset(this.#blocks[item]), this.lengthOf(item));
  }

  lastingBytesOf(item: number): Uint8Array {
    return readBlock(this.tape, this.#blocks[item]);
  }

  stateOf(item: number): Copy["state"] {
    return this.isBad(item) ? "bad" : this.tape.container.marksDamage ? "good" : "unmarked";
  }

  #index(item: number, block: number): void {
    this.#blocks[item] = block;
    const bytes = this.bytesOf(item);
    const step = Math.ceil(bytes.length / QUARTERS);
    let [key, sketch] = [bytes.length, 0];
    for (let quarter = 0; quarter < QUARTERS; quarter++) {
      const checksum = crc32(bytes.subarray(quarter * step, (quarter + 1) * step));
      key = Math.imul(key, 0x01000193) ^ checksum;
      sketch = (sketch << 8) | (checksum & 0xff);
    }
    this.keys[item] = key === 0 ? 1 : key;
    this.sketches[item] = sketch;
  }
}
