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

/** Fewer sectors of blanks or zeroes than this, between others, are taken for records. */
const SHORTEST_GAP = 3;

function patternOf({ bytes, isDamaged }: Sector): string | undefined {
  return !isDamaged && isUniform(bytes) ? `${bytes[0]} ${bytes.at(-1)}` : undefined;
}

/** The sectors that hold the formatting's fill: the usual one, or a stretch of this diskette's commonest. */
export function unwrittenAmong(sectors: readonly Sector[]): Set<Sector> {
  const patterns = sectors.map(patternOf);
  const counts = new Map<string | undefined, number>();
  for (const pattern of patterns) if (pattern !== undefined) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  const [commonest] = [...counts].sort((left, right) => right[1] - left[1]).at(0) ?? [];
  const unwritten = new Set(sectors.filter(({ bytes }) => isFilledWith(bytes, FILL)));
  for (let first = 0; commonest !== undefined && first + SHORTEST_GAP <= sectors.length; first++) {
    if (patterns.slice(first, first + SHORTEST_GAP).some((pattern) => pattern !== commonest)) continue;
    for (const sector of sectors.slice(first, first + SHORTEST_GAP)) unwritten.add(sector);
  }
  return unwritten;
}
