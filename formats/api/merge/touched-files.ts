import { tile } from "../../access/tiling.ts";
import { firstFlawFrom } from "../../media/flaws.ts";
import type { Extent } from "../../media/source.ts";
import type { Volumes } from "../volumes.ts";

/** The files that lie in each of some extents, which are in order. One with no length counts as its next byte. */
export function filesIn({ media, set }: Volumes, extents: readonly Extent[]): string[][] {
  const sought = extents.map(({ offset, length }) => ({ offset, length: Math.max(length, 1) }));
  const files = extents.map(() => new Array<string>());
  for (const { file, role, extents: own } of extents.length === 0 ? [] : tile(media[0], set.regions(0))) {
    if (file === undefined || role === "free") continue;
    for (const { offset, length } of own) {
      for (let at = firstFlawFrom(sought, offset); sought[at]?.offset < offset + length; at++)
        if (!files[at].includes(file)) files[at].push(file);
    }
  }
  return files;
}
