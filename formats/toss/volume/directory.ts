import { iso646 } from "../../../codecs/charsets.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { GRANULE } from "./blocking.ts";
import type { LogicalDisk } from "./disk.ts";
import { entriesIn, isPlausibleSpan, isVtocSector, oddities } from "./entries.ts";
import { freeExtentsIn } from "./fsat.ts";
import { hasDirectoryArithmetic, type Label } from "./label.ts";
import { USED } from "./record-file.ts";
import { between, endOf, type SectorRun } from "./sector-runs.ts";

/** Where the FSAT and the VTOC lie. */
export interface Directory {
  /** Empty if it could not be found. */
  readonly fsat: SectorRun;
  readonly vtoc: SectorRun;
}

/** How far a VTOC is looked for, unless salvage asks for the whole volume. */
export const NEAR_THE_LABEL = 128;
/** Lost sectors that a search steps over inside a VTOC. */
const LONGEST_HOLE = 16;

export function labelledDirectory({ fsatBase, fsatSectors, directorySectors }: Label): Directory {
  return {
    fsat: { base: fsatBase, length: fsatSectors },
    vtoc: between(fsatBase + fsatSectors, fsatBase + directorySectors),
  };
}

function basesIn(disk: LogicalDisk, sector: number): number[] {
  const entries = entriesIn(disk.sector(sector), sector, iso646);
  return entries.filter((entry) => entry.status === USED && oddities(entry) === 0).map((entry) => entry.base);
}

/** The first run of sectors that have a VTOC's shape, and where the first of its files starts after it. */
function vtocByShape(disk: LogicalDisk, reach: number): (SectorRun & { readonly firstFile: number }) | undefined {
  const limit = Math.min(reach, disk.sectors);
  let base = 1;
  while (base < limit && !isVtocSector(disk.sector(base))) base++;
  if (base >= limit) return undefined;
  const starts = new Set<number>();
  let end = base;
  for (let sector = base; sector < Math.min(end + LONGEST_HOLE, disk.sectors); sector++) {
    if (isVtocSector(disk.sector(sector))) {
      end = sector + 1;
      for (const start of basesIn(disk, sector)) starts.add(start);
    } else if (starts.has(sector)) break;
  }
  const firstFile = [...starts].reduce((least, start) => (start >= end ? Math.min(least, start) : least), Infinity);
  return { ...between(base, end), firstFile };
}

function fsatBefore(label: Label, vtoc: SectorRun): SectorRun {
  if (label.fsatBase > 0 && label.fsatBase + label.fsatSectors === vtoc.base) return between(label.fsatBase, vtoc.base);
  return between(vtoc.base, vtoc.base);
}

function firstFree(disk: LogicalDisk, fsat: SectorRun): number {
  const extents = fsat.length === 0 ? [] : freeExtentsIn(disk.sector(fsat.base), fsat.base, fsatEntry);
  return Math.min(...extents.filter(isPlausibleSpan).map((extent) => extent.base));
}

/** Where the label puts the directory, unless the sectors themselves show that it is wrong. */
export function findDirectory(disk: LogicalDisk, label: Label | undefined, reach: number): Directory | undefined {
  const shaped = vtocByShape(disk, reach);
  const labelled = label !== undefined && hasDirectoryArithmetic(label) ? labelledDirectory(label) : undefined;
  if (shaped === undefined) return labelled;
  const fsat = label === undefined ? between(shaped.base, shaped.base) : fsatBefore(label, shaped);
  const found = { fsat, vtoc: between(shaped.base, endOf(shaped)) };
  if (labelled === undefined) return found;
  const startsElsewhere = shaped.base < labelled.vtoc.base || shaped.base >= endOf(labelled.vtoc);
  const firstExtent = Math.min(shaped.firstFile, firstFree(disk, labelled.fsat));
  const isFollowedAtOnce = firstExtent === endOf(shaped) && firstExtent !== endOf(labelled.vtoc);
  const coversAFile = shaped.firstFile < endOf(labelled.vtoc);
  const endsBetter = endOf(labelled.vtoc) % GRANULE !== 0 && endOf(shaped) % GRANULE === 0;
  return startsElsewhere || endsBetter || isFollowedAtOnce || coversAFile ? found : labelled;
}
