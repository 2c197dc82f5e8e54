import type { LayoutOptions } from "../../codecs/cursor.ts";
import type { Layout } from "../../codecs/layout.ts";
import type { PlacedRecords } from "../media/labels/records.ts";
import type { Medium } from "../media/medium.ts";
import type { Extent } from "../media/source.ts";

/** What a region is for; the report's map is coloured by it. */
export type Role = "system" | "data" | "index" | "free" | "unused";

interface Placed {
  /** For people: "volume label", "NAMES record 12". */
  readonly name: string;
  readonly role: Role;
  /** Where its bytes lie in the payload, in order. There are several when sectors are interlaced or framed. */
  readonly extents: readonly Extent[];
  readonly file?: string;
  readonly record?: number;
}

/** A structure or a record. It is left out of a dump if an earlier one claims any of its bytes. */
export interface Part extends Placed {
  /** Without one, the bytes are shown as text or hex. */
  readonly layout?: Layout;
  /** For the layout; `charset` also applies to text. Share one object between regions. */
  readonly options?: LayoutOptions;
  /** The two bytes of each 16-bit word are exchanged in the image. */
  readonly swapped?: boolean;
  readonly gap?: undefined;
}

/** Names whatever no earlier region has claimed in its extents: free space, a file's slack. Yield it after them. */
export interface Gap extends Placed {
  readonly gap: true;
}

export type Region = Part | Gap;

/** A region for each of a file's records that lies on one medium. */
export function* recordRegions(medium: Medium, file: string, runs: Iterable<PlacedRecords>): Generator<Region> {
  for (const run of runs) {
    const own = run.extents.filter((extent) => extent.medium === medium && extent.length > 0);
    for (let index = 0; index < run.count && own.length > 0; index++) {
      const record = run.number + index;
      const extents =
        run.count === 1
          ? own.map(({ offset, length }) => ({ offset, length }))
          : [{ offset: own[0].offset + index * run.length, length: run.length }];
      yield { name: `${file} record ${record}`, role: "data", file, record, extents };
    }
  }
}
