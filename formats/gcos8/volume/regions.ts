import type { Region } from "../../access/regions.ts";
import { standardBlock } from "../layouts/block.ts";
import { usedWords } from "./blocks.ts";
import { blocksOfFile, type StoredFile } from "./stored-file.ts";
import { offsetOfWord } from "./words.ts";

/** Each block with its control words and records, and then whatever else lies in the file's room. */
export function* regionsOf(file: string, stored: StoredFile): Generator<Region> {
  const { framing } = stored;
  let options: { packing: string } | undefined;
  for (const { block, number, isStale } of blocksOfFile(stored)) {
    const { packing, first } = block;
    const offset = offsetOfWord(block, first);
    const length = block.offset + packing.sizeOf(first + usedWords(block)) - offset;
    if (length === 0) continue;
    // An archive's preamble can leave its blocks in the middle of a byte, where no layout can start.
    const layout = offset === block.offset + packing.sizeOf(first) ? standardBlock : undefined;
    options ??= { packing: packing.name };
    yield {
      name: `${file} ${isStale === true ? "stale " : ""}block ${number}`,
      role: isStale === true ? "unused" : "data",
      file,
      extents: [{ offset, length }],
      layout,
      options,
    };
  }
  yield { name: `${file}, outside its blocks`, role: "unused", file, gap: true, extents: [framing.extent] };
}
