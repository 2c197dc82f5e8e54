import { readUint } from "../../../codecs/bytes.ts";
import { fsatEntry, fsatEntryBaseFirst } from "../layouts/fsat-entry.ts";
import { GRANULE, SECTOR } from "./blocking.ts";
import { endOf, sectorsIn, without, type SectorRun } from "./sector-runs.ts";

export const FSAT_ENTRIES_PER_SECTOR = SECTOR / fsatEntry.size;

/** The order of an entry's two words is only inferred, so a volume may have either. Ours comes first. */
export const FSAT_LAYOUTS = [fsatEntry, fsatEntryBaseFirst] as const;
export type FsatLayout = (typeof FSAT_LAYOUTS)[number];

/** An FSAT entry in use, with its address on the volume. */
export interface FreeExtent extends SectorRun {
  readonly address: number;
}

export function freeExtentsIn(sector: Uint8Array, number: number, { offsets, sizes }: FsatLayout): FreeExtent[] {
  const extents: FreeExtent[] = [];
  for (let at = 0; at < SECTOR; at += fsatEntry.size) {
    const length = readUint(sector, at + offsets.length, sizes.length);
    const base = readUint(sector, at + offsets.base, sizes.base);
    if (length !== 0 || base !== 0) extents.push({ length, base, address: number * SECTOR + at });
  }
  return extents;
}

/**
 * How well a reading of the FSAT agrees with the gaps that the files leave. Lying inside a gap counts for nothing, since
 * a spoilt entry read backwards often does.
 */
export function agreement(free: readonly SectorRun[], gaps: readonly SectorRun[]): number {
  const isExact = without(free, gaps).length === 0 && sectorsIn(without(gaps, free)) < GRANULE;
  if (isExact) return Infinity;
  const starts = new Set(gaps.map(({ base }) => base));
  const lengths = new Set(gaps.flatMap((gap) => [gap.length, gap.length - (endOf(gap) % GRANULE)]));
  return free.filter(({ base }) => starts.has(base)).length + free.filter(({ length }) => lengths.has(length)).length;
}
