import type { Geometry } from "../../media/medium.ts";
import { GEOMETRY } from "../layouts/label.ts";
import { SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";

export interface Device {
  readonly name: string;
  /** As the label gives it. */
  readonly driveType: string;
  readonly cylinders: number;
  /** Bytes of BITAB. They leave the last cylinders spare. */
  readonly bitabLength: number;
}

export const SECTORS_IN_TRACK: number = GEOMETRY.sectorsPerTrack;
export const HEADS: number = GEOMETRY.tracksPerCylinder;
export const SECTORS_IN_CYLINDER: number = HEADS * SECTORS_IN_TRACK;

export const X1215: Device = { name: "X1215", driveType: "1215", cylinders: 204, bitabLength: 100 };
/** Inferred from its capacity: twice an X1215. */
export const X1216: Device = { name: "X1216", driveType: "1216", cylinders: 408, bitabLength: 200 };
export const DEVICES: readonly Device[] = [X1215, X1216];

export function sectorsOn(device: Device): number {
  return device.cylinders * SECTORS_IN_CYLINDER;
}

export function granulesOn(device: Device): number {
  return device.bitabLength * 8;
}

export function cylinderOf(sector: number): number {
  return Math.floor(sector / SECTORS_IN_CYLINDER);
}

/** The granules of the cylinder that starts at a sector. */
export function granulesOfCylinder(first: number): number[] {
  return Array.from(
    { length: SECTORS_IN_CYLINDER / SECTORS_IN_GRANULE },
    (_, index) => first + index * SECTORS_IN_GRANULE,
  );
}

export function trackOf(sector: number): number {
  return Math.floor(sector / SECTORS_IN_TRACK);
}

export function geometryOf({ cylinders }: Device, sectorSize: number): Geometry {
  return { cylinders, heads: HEADS, sectors: SECTORS_IN_TRACK, sectorSize, firstSector: 0 };
}
