import type { Layout } from "../../../codecs/layout.ts";
import type { Part, Region, Role } from "../../access/regions.ts";
import type { Extent } from "../../media/source.ts";
import { dumpHeader } from "../layouts/dump.ts";
import { format1, format2, format3 } from "../layouts/file-labels.ts";
import { format4, vol1 } from "../layouts/volume-labels.ts";
import { DumpSurface } from "./dump-surface.ts";
import { SECTOR, TRACK, VOL1_OFFSET, type Run } from "./geometry.ts";
import type { Pack } from "./pack.ts";

/** A region whose extents are still offsets on the pack, not in the medium's payload. */
export type PackRegion = Region;

export const sectorAt = (offset: number): Extent[] => [{ offset, length: SECTOR }];

const spansOfRuns = (runs: readonly Run[]): Extent[] =>
  runs.map(({ track, tracks }) => ({ offset: track * TRACK, length: tracks * TRACK }));

export function gap(name: string, role: Role, runs: readonly Run[], file?: string): PackRegion {
  return { name, role, extents: spansOfRuns(runs), file, gap: true };
}

export function* labelRegions(pack: Pack): Generator<PackRegion> {
  const label = (name: string, layout: Layout, offset: number, file?: string): Part => ({
    name,
    role: "system",
    layout,
    extents: sectorAt(offset),
    file,
  });
  yield label("volume label", vol1, VOL1_OFFSET);
  if (pack.hasFormat4) yield label("format 4 label", format4, pack.format4Offset);
  for (const {
    label: { name },
    labels,
  } of pack.sections.filter(({ guess }) => guess === undefined)) {
    for (const [index, offset] of labels.entries()) {
      yield label(
        `${name} format ${Math.min(index + 1, 3)} label`,
        [format1, format2].at(index) ?? format3,
        offset,
        name,
      );
    }
  }
  yield gap("rest of the VTOC", "system", [pack.vtoc]);
  yield gap("rest of the first track", "system", [{ track: 0, tracks: 1 }]);
}

/** The labels of a dump's own tape, which are no part of the pack. Their extents are in the payload. */
export function* tapeLabelRegions({ surface }: Pack): Generator<Region> {
  if (surface instanceof DumpSurface) yield { name: "tape labels", role: "system", gap: true, extents: surface.labels };
}

const sizeOf = (extents: readonly Extent[]): number => extents.reduce((size, { length }) => size + length, 0);

/** Places regions in the medium. A structure that it holds only in part is shown as plain bytes. */
export function* inMedium({ surface }: Pack, regions: Iterable<PackRegion>): Generator<Region> {
  if (surface instanceof DumpSurface) {
    for (const offset of surface.headers) {
      yield {
        name: "track header",
        role: "system",
        layout: dumpHeader,
        extents: [{ offset, length: dumpHeader.size }],
      };
    }
  }
  for (const region of regions) {
    const extents = region.extents.flatMap(({ offset, length }) => surface.extentsOf(offset, length));
    const isWhole = region.gap === true || sizeOf(extents) === sizeOf(region.extents);
    if (extents.length > 0) yield isWhole ? { ...region, extents } : { ...region, extents, layout: undefined };
  }
}
