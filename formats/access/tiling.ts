import { concatBytes } from "../../codecs/bytes.ts";
import { blockExtent } from "../media/blocks.ts";
import type { Medium } from "../media/medium.ts";
import type { ByteSource } from "../media/source.ts";
import { Coverage } from "./coverage.ts";
import type { Gap, Part, Region } from "./regions.ts";

function* containerGaps(medium: Medium): Generator<Gap> {
  for (const [index, file] of medium.kind === "tape" ? medium.tapeFiles.entries() : []) {
    for (let block = 0; block < file.blocks && medium.kind === "tape"; block++) {
      const name = `tape file ${index + 1}, block ${block + 1}`;
      yield { name, role: "unused", gap: true, extents: [blockExtent(medium, file.firstBlock + block)] };
    }
  }
  yield {
    name: "in no known structure",
    role: "unused",
    gap: true,
    extents: [{ offset: 0, length: medium.payload.size }],
  };
}

/**
 * A system's regions made to cover the payload exactly once: a part that overlaps an earlier one is dropped, each
 * gap is cut down to single unclaimed extents, and what remains is named by its block.
 */
export function* tile(medium: Medium, regions: Iterable<Region>): Generator<Region> {
  const coverage = new Coverage(medium.payload.size);
  let left = coverage.size;
  for (const source of [regions, containerGaps(medium)]) {
    for (const region of source) {
      if (left === 0) return;
      if (region.gap !== true) {
        if (region.extents.length === 0 || !coverage.claim(region.extents)) continue;
        for (const { length } of region.extents) left -= length;
        yield region;
        continue;
      }
      for (const named of region.extents) {
        for (const extent of coverage.unclaimed(named)) {
          coverage.claim([extent]);
          left -= extent.length;
          yield { ...region, extents: [extent] };
        }
      }
    }
  }
}

/** Exchanges the bytes of each pair, in a copy. An odd last byte stays. */
export function swapPairs(bytes: Uint8Array): Uint8Array {
  const swapped = new Uint8Array(bytes);
  for (let at = 1; at < bytes.length; at += 2) {
    swapped[at - 1] = bytes[at];
    swapped[at] = bytes[at - 1];
  }
  return swapped;
}

/** A part's bytes as its layout expects them. */
export function bytesOf(payload: ByteSource, { extents, swapped }: Part): Uint8Array {
  const pieces = extents.map(({ offset, length }) => payload.read(offset, length));
  const bytes = pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  return swapped === true ? swapPairs(bytes) : bytes;
}
