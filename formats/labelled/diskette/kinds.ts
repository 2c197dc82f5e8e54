// The kinds of 8-inch diskette, and how a volume label tells them.
import type { Geometry, TrackShape } from "../../media/medium.ts";

/** The index track is single density on every kind of diskette, and a label takes one of its sectors. */
export const INDEX_TRACK = { sectors: 26, sectorSize: 128 } as const;
export const SLOT = INDEX_TRACK.sectorSize;
export const CYLINDERS = 77;

export interface Device {
  readonly name: string;
  /** What VOL1 calls it. */
  readonly surface: string;
  /** The usual one is first. */
  readonly sectorSizes: readonly number[];
}

export const DEVICES: readonly Device[] = [
  { name: "diskette-1", surface: "", sectorSizes: [128, 256, 512] },
  { name: "diskette-2", surface: "2", sectorSizes: [128, 256] },
  { name: "diskette-2D", surface: "M", sectorSizes: [256, 512, 1024] },
];

export interface Shape {
  readonly geometry: Geometry;
  /** The tracks of cylinder 0. A geometry cannot tell of its second side, which may differ from the rest. */
  readonly indexTracks: readonly TrackShape[];
  readonly indexBytes: number;
  readonly bytes: number;
}

/** A label's code for each size, from 128 bytes up. */
const SIZE_CODES = ["", "1", "2", "3"];

export function sizeCode(sectorSize: number): string {
  return SIZE_CODES[Math.log2(sectorSize / SLOT)] ?? "";
}

export function sectorSizeOf(code: string): number {
  return SLOT << Math.max(0, SIZE_CODES.indexOf(code));
}

export function shapeOf(surface: string, sectorSize: number): Shape {
  const isDouble = surface === "M";
  const heads = isDouble || surface === "2" ? 2 : 1;
  const sectors = [26, 15, 8, 4][Math.max(0, Math.log2(sectorSize / SLOT) - (isDouble ? 1 : 0))];
  const secondSide = isDouble ? { ...INDEX_TRACK, sectorSize: 2 * SLOT } : INDEX_TRACK;
  const indexTracks = [INDEX_TRACK, secondSide].slice(0, heads);
  const indexBytes = indexTracks.reduce((sum, track) => sum + track.sectors * track.sectorSize, 0);
  return {
    geometry: { cylinders: CYLINDERS, heads, sectors, sectorSize, firstTrack: INDEX_TRACK },
    indexTracks,
    indexBytes,
    bytes: indexBytes + (CYLINDERS - 1) * heads * sectors * sectorSize,
  };
}

/** The one of IBM's formats that has so many bytes. */
export function formatOfSize(bytes: number): (Shape & Pick<Device, "surface">) | undefined {
  const formats = DEVICES.flatMap(({ surface, sectorSizes }) =>
    sectorSizes.map((sectorSize) => ({ surface, ...shapeOf(surface, sectorSize) })),
  );
  return formats.find((format) => format.bytes === bytes);
}

/** The cylinders after this one are spares, which take the place of bad ones. */
function lastDataCylinder({ heads, sectorSize }: Geometry): number {
  return heads === 1 && sectorSize === SLOT ? 73 : 74;
}

/** The sectors that data sets may take. */
export function dataSectors(geometry: Geometry): number {
  return lastDataCylinder(geometry) * geometry.heads * geometry.sectors;
}

/** The address of a sector, counting from 0 at the start of cylinder 1. */
export function addressOf({ heads, sectors, firstSector = 1 }: Geometry, index: number): string {
  const track = Math.floor(index / sectors);
  const twoDigits = (number: number): string => String(number).padStart(2, "0");
  return `${twoDigits(1 + Math.floor(track / heads))}${track % heads}${twoDigits(firstSector + (index % sectors))}`;
}
