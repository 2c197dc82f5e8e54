import { writeUint } from "../../../codecs/bytes.ts";
import { TAPE_MARK, type TapeItem } from "../medium.ts";
import { blockNumber } from "./layouts.ts";

/** The block counter wraps here. */
export const COUNTS = 2 ** (blockNumber.sizes.count * 8);
const MARK_COUNTS = 2 ** (blockNumber.sizes.tapeMarks * 8);

/** The three bytes, as one number, of a block with this many blocks and tape marks before it on the volume. */
export function blockNumberAfter(blocks: number, marks: number): number {
  return (marks % MARK_COUNTS) * COUNTS + ((blocks + marks + 1) % COUNTS);
}

/** A whole volume with an OS/3 block number put before each block. */
export function* withBlockNumbers(items: Iterable<TapeItem>): Generator<TapeItem> {
  let [blocks, marks] = [0, 0];
  for (const item of items) {
    if (item === TAPE_MARK) {
      marks++;
      yield item;
      continue;
    }
    const block = new Uint8Array(blockNumber.size + item.length);
    writeUint(block, 0, blockNumber.size, blockNumberAfter(blocks++, marks));
    block.set(item, blockNumber.size);
    yield block;
  }
}
