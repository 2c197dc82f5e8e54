import { InputError } from "../../../../codecs/errors.ts";
import type { SectorData, SectorId, TrackImage, TrackOf } from "../../track-image.ts";
import { SECTOR_SIZES, trackPlace } from "../tracks/track.ts";
import { commentBytes } from "./comment.ts";
import { headingBytes, LARGEST_SECTOR, sectorType, UNAVAILABLE, type TrackHeading } from "./track.ts";

function headingOf(track: TrackOf<SectorId>): TrackHeading {
  const { mode, cylinder, head, sectors } = track;
  const unlessAll = (part: keyof SectorId, usual: number): number[] | undefined =>
    sectors.every((sector) => sector[part] === usual) ? undefined : sectors.map((sector) => sector[part]);
  if (sectors.some(({ size }) => size > LARGEST_SECTOR))
    throw new InputError(
      `${trackPlace(track)} has a sector of over ${LARGEST_SECTOR} bytes, which ImageDisk cannot hold`,
    );
  const sectorSize = sectors.at(0)?.size ?? SECTOR_SIZES[0];
  const maps = { cylinderMap: unlessAll("cylinder", cylinder), headMap: unlessAll("head", head) };
  const numbers = sectors.map(({ number }) => number);
  return { mode, cylinder, head, sectorSize, numbers, ...maps, sizes: unlessAll("size", sectorSize) };
}

function sectorRecord(sector: SectorId & SectorData): Uint8Array[] {
  const { stored } = sector;
  if (stored.length === 0) return [Uint8Array.of(UNAVAILABLE)];
  return [Uint8Array.of(sectorType({ ...sector, isCompressed: stored.length === 1 })), stored];
}

export function* writeImd(image: TrackImage): Generator<Uint8Array> {
  yield commentBytes(image.label);
  for (const track of image.tracks) yield* [headingBytes(headingOf(track)), ...track.sectors.flatMap(sectorRecord)];
}
