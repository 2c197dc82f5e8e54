// Writes a disc file again, within the room that its image has.
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { Packing } from "../../../codecs/words36.ts";
import type { Draft } from "../../media/draft.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import type { StoredRecord } from "../volume/records.ts";
import { blocksOfFile, type StoredFile } from "../volume/stored-file.ts";
import { blocksOf } from "./blocks.ts";

/** Gives warnings. What an earlier version left past the end stays, as far as the new blocks do not reach. */
export function rewriteDisc(
  draft: Draft,
  file: StoredFile,
  records: Iterable<StoredRecord>,
  packing: Packing,
): string[] {
  const { payload } = draft;
  const size = packing.sizeOf(BLOCK_WORDS);
  let oldEnd = 0;
  const stale: number[] = [];
  for (const { block, isStale } of blocksOfFile(file)) {
    if (isStale === true) stale.push(block.offset);
    else oldEnd = block.offset + size;
  }
  // The old records are read from the same bytes, so nothing is written until all are.
  const blocks = [...blocksOf(records, packing)];
  if ((blocks.length - 1) * size + blocks[blocks.length - 1].length > payload.size) {
    const room = `${file.medium.name} has room for ${Math.floor(payload.size / size)}`;
    throw new UsageError(
      `the file needs ${plural(blocks.length, "block")}, but ${room}; ` +
        `\`platter create --system gcos8 --blocks ${blocks.length}\` makes a larger one, and \`platter cp\` copies a file to it`,
    );
  }
  const end = Math.min(Math.max(oldEnd, blocks.length * size), payload.size);
  for (let offset = 0; offset < end; offset += size) {
    const whole = new Uint8Array(Math.min(size, end - offset));
    whole.set(blocks[offset / size] ?? []);
    payload.write(offset, whole);
  }
  const spoilt = stale.filter((offset) => offset < end).length;
  return spoilt === 0 ? [] : [`the records that an earlier version left in ${plural(spoilt, "block")} are overwritten`];
}
