// A diskette as it was read, track by track. ImageDisk and Teledisk files both come to this.
import { equalBytes, isFilledWith } from "../../../../codecs/bytes.ts";
import type { Address, SectorData, SectorId, TrackOf } from "../../track-image.ts";
import type { Fault } from "../rules.ts";

/** The largest diskettes hold under 3 MB. */
export const LONGEST_READ = 2 ** 24;
export const MOST_TRACKS = 2048;
/** Compressed and absent sectors cost the file next to nothing, so its size does not bound the disk's. */
export const LARGEST_DISK = 2 ** 26;
export const SECTOR_SIZES: readonly number[] = [128, 256, 512, 1024, 2048, 4096, 8192];

export interface Sector extends SectorId, SectorData {
  /** Where its record starts in the file. */
  readonly at: number;
  /** Where `stored` lies in the file, if it is there as it is. */
  readonly data?: number;
}

export interface Track extends TrackOf<Sector> {
  readonly at: number;
  readonly end: number;
  /** The numbers of all its sectors: more than `sectors` has, if the file is broken or ends. */
  readonly numbers: readonly number[];
}

export interface TrackFile {
  readonly tracks: readonly Track[];
  /** Whether the last track ends where it should. */
  readonly isWhole: boolean;
  readonly faults: readonly Fault[];
}

export function isSingleDensity(mode: number): boolean {
  return mode < 3 || mode === 6;
}

/** 2 for a good sector, 1 for a bad one, 0 for one with no data. */
export function worthOf({ stored, isBad }: SectorData): number {
  return stored.length === 0 ? 0 : isBad ? 1 : 2;
}

/** One byte for a sector that it fills. */
export function shortened(bytes: Uint8Array): Uint8Array {
  return isFilledWith(bytes, bytes[0]) ? bytes.subarray(0, 1) : bytes;
}

export function expandedBytes({ stored, size }: SectorId & SectorData): Uint8Array {
  return stored.length === size ? stored : new Uint8Array(size).fill(stored[0] ?? 0);
}

export function haveSameBytes(one: Sector, other: Sector): boolean {
  return one.size === other.size && equalBytes(shortened(one.stored), shortened(other.stored));
}

/** Whether both were read well under one number, and yet differ. */
export function contradict(one: Sector, other: Sector): boolean {
  return one.number === other.number && worthOf(one) === 2 && worthOf(other) === 2 && !haveSameBytes(one, other);
}

export function trackPlace({ cylinder, head }: Address): string {
  return `cylinder ${cylinder}, head ${head}`;
}
