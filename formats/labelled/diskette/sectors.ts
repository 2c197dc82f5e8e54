// The sectors after the index cylinder, and which of them were never written.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { damageIn } from "../../media/flaws.ts";
import { addressOf } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import type { Diskette } from "./volume.ts";

/** What formatting usually leaves in a sector. */
export const FILL = 0xe5;

export interface Sector {
  /** From 0 at the start of cylinder 1. */
  readonly index: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** The bytes before the zeroes that pad it. */
  readonly used: number;
  readonly isDamaged: boolean;
}

export function sectorsOf(diskette: Diskette): Sector[] {
  const { disk, geometry } = diskette;
  const sectors: Sector[] = [];
  for (let index = 0; index < (geometry.cylinders - 1) * geometry.heads * geometry.sectors; index++) {
    const offset = diskette.offsetOf(addressOf(geometry, index)) ?? Infinity;
    if (offset + geometry.sectorSize > disk.payload.size) break;
    const bytes = disk.payload.read(offset, geometry.sectorSize);
    const isDamaged = damageIn(disk, offset, bytes.length) !== undefined;
    sectors.push({ index, offset, bytes, used: bytes.findLastIndex((byte) => byte !== 0) + 1, isDamaged });
  }
  return sectors;
}

/** Some machines initialise a sector as they would write a card: 80 like bytes, and then zeroes. */
export function isUniform(sector: Uint8Array): boolean {
  const card = dataSetLabel.size;
  return isFilledWith(sector, sector[0]) || (isFilledWith(sector, sector[0], 0, card) && isFilledWith(sector, 0, card));
}

/** Tells the formatting's fill: the usual one, or this diskette's commonest. Other uniform sectors are somebody's data. */
export function fillTest(sectors: readonly Sector[]): (sector: Sector) => boolean {
  const patternOf = ({ bytes, isDamaged }: Sector): string | undefined =>
    !isDamaged && isUniform(bytes) ? `${bytes[0]} ${bytes.at(-1)}` : undefined;
  const counts = new Map<string, number>();
  for (const pattern of sectors.flatMap((sector) => patternOf(sector) ?? []))
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  const [commonest] = [...counts].sort((left, right) => right[1] - left[1]).at(0) ?? [];
  return (sector) => isFilledWith(sector.bytes, FILL) || (commonest !== undefined && patternOf(sector) === commonest);
}
