// The bytes of an image from one of its sectors on, for `decode --sector`.
import { concatBytes } from "../../codecs/bytes.ts";
import { UsageError } from "../../codecs/errors.ts";
import { damageIn } from "../media/flaws.ts";
import { geometryText } from "../media/geometry.ts";
import type { Flaw, Geometry, Medium } from "../media/medium.ts";
import type { Extent } from "../media/source.ts";
import type { ReadOptions } from "./detect.ts";
import { openAnyhow } from "./volumes.ts";

/** A number is one that the volume's system and its findings use. `CYLINDER/HEAD/SECTOR` is a place on the disk. */
export type SectorAddress = number | string;

/** Where a sector lies in the payload; nowhere if the image lacks it. */
type Locate = (sector: number) => readonly Extent[];

export interface SectorBytes {
  readonly bytes: Uint8Array;
  /** The first missing or bad sector among the first `length` of them. */
  flawIn(length: number): Flaw | undefined;
  /** Where one of `bytes` lies in the file. */
  fileOffset(at: number): number;
}

function onDisk({ firstTrack, ...track }: Geometry, size: number): Locate {
  const first = firstTrack ?? track;
  return (sector) => {
    const inFirst = Math.min(sector, first.sectors);
    const offset = inFirst * first.sectorSize + (sector - inFirst) * track.sectorSize;
    const length = Math.min((sector < first.sectors ? first : track).sectorSize, size - offset);
    return length > 0 ? [{ offset, length }] : [];
  };
}

/** The sector's position on the disk, from 0. */
function positionOf([cylinder, head, number]: readonly number[], geometry: Geometry): number {
  const { cylinders, heads, sectors, firstTrack = geometry, firstSector = 1 } = geometry;
  const [track, inTrack] = [cylinder * heads + head, number - firstSector];
  if (cylinder >= cylinders || head >= heads || inTrack < 0 || inTrack >= (track === 0 ? firstTrack.sectors : sectors))
    throw new UsageError(
      `a disk of ${geometryText(geometry)} has no sector ${cylinder}/${head}/${number}; cylinders and heads count from 0, and sectors from ${firstSector}`,
    );
  return track === 0 ? inTrack : firstTrack.sectors + (track - 1) * sectors + inTrack;
}

function located(medium: Medium, address: SectorAddress, options: ReadOptions): [first: number, locate: Locate] {
  const parts = String(address)
    .split("/")
    .map((part) => (/^(\d+|0x[\da-f]+)$/i.test(part) ? Number(part) : NaN));
  if (![1, 3].includes(parts.length) || !parts.every(Number.isSafeInteger))
    throw new UsageError(`--sector takes a number from 0, or CYLINDER/HEAD/SECTOR, not "${address}"`);
  const { set, summaries } = openAnyhow(medium, options);
  if (parts.length === 1 && set.sectorExtents !== undefined)
    return [parts[0], (sector) => set.sectorExtents?.(0, sector) ?? []];
  if (medium.kind === "tape") throw new UsageError(`${medium.name} is a tape, and has no such sector; give --offset`);
  const geometry = medium.geometry ?? summaries[0].geometry;
  if (geometry === undefined)
    throw new UsageError(`nothing in ${medium.name} shows the size of its sectors; give --geometry, or --offset`);
  return [parts.length === 1 ? parts[0] : positionOf(parts, geometry), onDisk(geometry, medium.payload.size)];
}

/** A sector and those that follow it, until there are `wanted` bytes or the image has no more. */
export function bytesFromSector(
  medium: Medium,
  address: SectorAddress,
  wanted: number,
  options: ReadOptions,
): SectorBytes {
  const [first, locate] = located(medium, address, options);
  const extents: Extent[] = [];
  for (let [sector, size] = [first, 0]; size < wanted; sector++) {
    const own = locate(sector);
    if (own.length === 0) break;
    extents.push(...own);
    for (const { length } of own) size += length;
  }
  if (extents.length === 0) throw new UsageError(`${medium.name} has no sector ${address}`);
  let total = 0;
  const starts = extents.map(({ length }) => (total += length) - length);
  return {
    bytes: concatBytes(extents.map(({ offset, length }) => medium.payload.read(offset, length))),
    flawIn: (length) =>
      extents
        .filter((_, piece) => starts[piece] < length)
        .map(({ offset, length }) => damageIn(medium, offset, length))
        .find((flaw) => flaw !== undefined),
    fileOffset(at) {
      const piece = starts.findLastIndex((start) => start <= at);
      return medium.fileOffset(extents[piece].offset + at - starts[piece]);
    },
  };
}
