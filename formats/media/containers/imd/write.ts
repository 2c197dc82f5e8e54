import { latin1 } from "../../../../codecs/charsets.ts";
import { InputError } from "../../../../codecs/errors.ts";
import type { SectorData, SectorId, TrackImage, TrackOf } from "../../track-image.ts";
import { SECTOR_SIZES, trackPlace } from "../tracks/track.ts";
import { END_OF_COMMENT, headingBytes, LARGEST_SECTOR, sectorType, UNAVAILABLE, type TrackHeading } from "./track.ts";

/** Readers expect a date. Where none is known it is a fixed one, so that the same disk always gives the same file. */
const NO_DATE = new Date("1980-01-01T00:00:00Z");
const OPENING = /^IMD [^:\r\n]*: *(\d\d?)\/ ?(\d\d?)\/(\d{4}) +(\d\d?):(\d\d):(\d\d)\r?\n?/;

/** The date in the opening text of a file, taken as UTC, and the rest of that text. */
export function partsOfComment(text: string): Pick<TrackImage, "comment" | "date"> {
  const [opening, ...numbers] = OPENING.exec(text) ?? [];
  if (opening === undefined) return { comment: text, date: undefined };
  const [day, month, year, hour, minute, second] = numbers.map(Number);
  return { comment: text.slice(opening.length), date: new Date(Date.UTC(year, month - 1, day, hour, minute, second)) };
}

function commentBytes({ comment, date = NO_DATE }: TrackImage): Uint8Array {
  const stamp = date.toISOString().replace(/^(\d+)-(\d+)-(\d+)T([\d:]+).*/, "$3/$2/$1 $4");
  const end = String.fromCharCode(END_OF_COMMENT);
  return latin1.encode(`IMD 1.18: ${stamp}\r\n${comment.replaceAll(end, " ")}${end}`);
}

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
  yield commentBytes(image);
  for (const track of image.tracks) yield* [headingBytes(headingOf(track)), ...track.sectors.flatMap(sectorRecord)];
}
