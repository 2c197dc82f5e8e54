import type { Geometry } from "../../media/medium.ts";
import type { SectorAddress, TrackAddress } from "../layouts/addresses.ts";

export const SECTOR = 256;
export const SECTORS_PER_TRACK = 40;
export const HEADS = 7;
export const TRACK = SECTOR * SECTORS_PER_TRACK;
/** Cylinder 0, head 0, sector 3. */
export const VOL1_OFFSET = 2 * SECTOR;

export interface PackType {
  readonly name: string;
  readonly cylinders: number;
}

/** The smaller comes first. The sizes are those of the U9030 emulator's image files. */
export const packTypes: readonly PackType[] = [
  { name: "8416", cylinders: 411 },
  { name: "8418", cylinders: 815 },
];

/** The smallest pack with that many cylinders, or else the largest. */
export function packTypeFor(cylinders: number): PackType {
  return packTypes.find((type) => type.cylinders >= cylinders) ?? packTypes[packTypes.length - 1];
}

export function packSize({ cylinders }: PackType): number {
  return cylinders * HEADS * TRACK;
}

export function geometryOf({ cylinders }: PackType): Geometry {
  return { cylinders, heads: HEADS, sectors: SECTORS_PER_TRACK, sectorSize: SECTOR };
}

/** Tracks that follow one another, counted from the start of the volume. */
export interface Run {
  readonly track: number;
  readonly tracks: number;
}

export function runEnd({ track, tracks }: Run): number {
  return track + tracks;
}

export function tracksIn(runs: readonly Run[]): number {
  return runs.reduce((total, run) => total + run.tracks, 0);
}

export function tracksOf(runs: readonly Run[]): number[] {
  return runs.flatMap(({ track, tracks }) => Array.from({ length: tracks }, (_, index) => track + index));
}

export function trackAddress(track: number): TrackAddress {
  return { cylinder: Math.floor(track / HEADS), head: track % HEADS };
}

export function sectorAddress(offset: number): SectorAddress {
  return { ...trackAddress(Math.floor(offset / TRACK)), sector: Math.floor((offset % TRACK) / SECTOR) + 1 };
}

/** Undefined if there is no such track on the pack. */
export function trackAt({ cylinder, head }: TrackAddress, type: PackType): number | undefined {
  return cylinder < type.cylinders && head < HEADS ? cylinder * HEADS + head : undefined;
}

/** Undefined if there is no such sector on the pack. */
export function offsetAt(address: SectorAddress, type: PackType): number | undefined {
  const [track, { sector }] = [trackAt(address, type), address];
  return track === undefined || sector < 1 || sector > SECTORS_PER_TRACK
    ? undefined
    : track * TRACK + (sector - 1) * SECTOR;
}

export function isNoAddress({ cylinder, head, sector }: SectorAddress): boolean {
  return cylinder === 0 && head === 0 && sector === 0;
}

export function addressText(address: TrackAddress | SectorAddress): string {
  return `cylinder ${address.cylinder}, head ${address.head}${"sector" in address ? `, sector ${address.sector}` : ""}`;
}

/** An extent's tracks; undefined if it lies off the pack or ends before it starts. */
export function runOf(extent: { low: TrackAddress; high: TrackAddress }, type: PackType): Run | undefined {
  const [first, last] = [trackAt(extent.low, type), trackAt(extent.high, type)];
  return first === undefined || last === undefined || last < first
    ? undefined
    : { track: first, tracks: last - first + 1 };
}

/** The parts of `run` that none of `others` covers, in order. */
export function uncovered(run: Run, others: readonly Run[]): Run[] {
  const gaps: Run[] = [];
  let track = run.track;
  for (const other of [...others, { track: runEnd(run), tracks: 0 }].sort((left, right) => left.track - right.track)) {
    const end = Math.min(other.track, runEnd(run));
    if (end > track) gaps.push({ track, tracks: end - track });
    track = Math.max(track, runEnd(other));
  }
  return gaps;
}
