import type { Patch } from "../../../../formats/media/overlay.ts";

const PAGE = 4096;

/** The pages of `wanted` that differ from `other`, which is as long. */
export function changedPages(wanted: Uint8Array, other: Uint8Array): Patch[] {
  const pages: Patch[] = [];
  for (let offset = 0; offset < wanted.length; offset += PAGE) {
    const bytes = wanted.subarray(offset, offset + PAGE);
    if (Buffer.compare(bytes, other.subarray(offset, offset + PAGE)) !== 0) pages.push({ offset, bytes });
  }
  return pages;
}
