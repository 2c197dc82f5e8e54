import { UsageError } from "../../codecs/errors.ts";
import type { Geometry, TrackShape } from "./medium.ts";
import type { SectorId } from "./track-image.ts";

/** Reads `77x1x26x128`: cylinders, heads, sectors a track and bytes a sector. */
export function parseGeometry(text: string): Geometry {
  const numbers = text.split(/[x,/:]/i).map(Number);
  if (numbers.length !== 4 || !numbers.every((number) => Number.isInteger(number) && number > 0)) {
    throw new UsageError(`--geometry takes CYLINDERSxHEADSxSECTORSxSIZE, such as 77x1x26x128, not "${text}"`);
  }
  const [cylinders, heads, sectors, sectorSize] = numbers;
  return { cylinders, heads, sectors, sectorSize };
}

export function geometryText({ cylinders, heads, sectors, sectorSize }: Geometry): string {
  return `${cylinders}x${heads}x${sectors}x${sectorSize}`;
}

/** The bytes on a disk. */
export function capacityOf(geometry: Geometry): number {
  const { cylinders, heads, sectors, sectorSize, firstTrack = geometry } = geometry;
  return (cylinders * heads - 1) * sectors * sectorSize + firstTrack.sectors * firstTrack.sectorSize;
}

type Sectors = readonly Pick<SectorId, "number" | "size">[];

/** From each track's sectors in ascending order. Undefined unless all tracks but the first have one shape. */
export function geometryOfTracks(tracks: readonly Sectors[], heads: number): Geometry | undefined {
  const shapeOf = (sectors: Sectors): TrackShape => ({ sectors: sectors.length, sectorSize: sectors.at(0)?.size ?? 0 });
  const fits = (sectors: Sectors, shape: TrackShape): boolean =>
    sectors.length === shape.sectors && sectors.every(({ size }) => size === shape.sectorSize);
  const [first, firstTrack, usual] = [tracks[0], shapeOf(tracks[0]), shapeOf(tracks[tracks.length - 1])];
  if (!tracks.every((sectors) => fits(sectors, sectors === first ? firstTrack : usual))) return undefined;
  const firstSector = first.at(0)?.number ?? 1;
  return {
    cylinders: tracks.length / heads,
    heads,
    ...usual,
    ...(firstSector !== 1 && { firstSector }),
    ...(!fits(first, usual) && { firstTrack }),
  };
}

function diskette(cylinders: number, heads: number, sectors: number, sectorSize: number): Geometry {
  return { cylinders, heads, sectors, sectorSize };
}

const SINGLE_DENSITY: TrackShape = { sectors: 26, sectorSize: 128 };

/** Diskettes that a flat image's size is taken to mean. Where two have one size, the commoner is here. */
export const DISKETTES: readonly Geometry[] = [
  diskette(77, 1, 26, 128),
  diskette(77, 2, 26, 128),
  { ...diskette(77, 1, 26, 256), firstTrack: SINGLE_DENSITY },
  { ...diskette(77, 2, 26, 256), firstTrack: SINGLE_DENSITY },
  diskette(77, 2, 26, 256),
  diskette(77, 2, 8, 1024),
  diskette(40, 1, 8, 512),
  diskette(40, 1, 9, 512),
  diskette(40, 2, 8, 512),
  diskette(40, 2, 9, 512),
  diskette(80, 2, 9, 512),
  diskette(80, 2, 15, 512),
  diskette(80, 2, 18, 512),
  diskette(80, 2, 36, 512),
];
