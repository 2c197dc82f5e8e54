import { imdTrackHeader } from "../layouts.ts";
import { SECTOR_SIZES, type Sector, type Track } from "../tracks/track.ts";

export const END_OF_COMMENT = 0x1a;
/** Those of the format's description, and the two that libdsk adds. */
export const MODES: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 9];
const SMALLEST_SECTOR = 128;
export const LARGEST_SECTOR = 8192;
const SIZE_TABLE = 0xff;
const CYLINDER_MAP = 0x80;
const HEAD_MAP = 0x40;

/** The name of each code that opens a sector's record. */
export const SECTOR_TYPES: readonly string[] = [
  "unavailable",
  "data",
  "compressed",
  "deleted",
  "deleted-compressed",
  "error",
  "error-compressed",
  "deleted-error",
  "deleted-error-compressed",
];
export const UNAVAILABLE = 0;

export function sectorType(traits: { isCompressed: boolean; isDeleted?: boolean; isBad?: boolean }): number {
  return 1 + (traits.isCompressed ? 1 : 0) + (traits.isDeleted === true ? 2 : 0) + (traits.isBad === true ? 4 : 0);
}

export const isCompressed = (type: number): boolean => type !== UNAVAILABLE && ((type - 1) & 1) !== 0;
const isDeleted = (type: number): boolean => type !== UNAVAILABLE && ((type - 1) & 2) !== 0;
const isBad = (type: number): boolean => type !== UNAVAILABLE && ((type - 1) & 4) !== 0;

/** What the file says of a track before its sectors. */
export interface TrackHeading {
  readonly mode: number;
  readonly cylinder: number;
  readonly head: number;
  /** Where `sizes` is given, the first of them. */
  readonly sectorSize: number;
  /** In the order in which they pass the head. */
  readonly numbers: readonly number[];
  readonly cylinderMap?: readonly number[];
  readonly headMap?: readonly number[];
  readonly sizes?: readonly number[];
}

export interface ImdSector extends Sector {
  readonly type: number;
}

export interface ImdTrack extends Track, TrackHeading {
  readonly sectors: readonly ImdSector[];
}

export function storedSize(type: number, size: number): number {
  return type === UNAVAILABLE ? 0 : isCompressed(type) ? 1 : size;
}

export function headingBytes(heading: TrackHeading): Uint8Array {
  const { mode, cylinder, head, sectorSize, numbers, cylinderMap, headMap, sizes } = heading;
  const header = imdTrackHeader.encode({
    mode,
    cylinder,
    side: { cylinderMap: cylinderMap !== undefined, headMap: headMap !== undefined, head },
    sectors: numbers.length,
    sizeCode: sizes === undefined ? SECTOR_SIZES.indexOf(sectorSize) : SIZE_TABLE,
  });
  const table = sizes?.flatMap((size) => [size & 0xff, size >> 8]) ?? [];
  return Uint8Array.from([...header, ...numbers, ...(cylinderMap ?? []), ...(headMap ?? []), ...table]);
}

const { offsets } = imdTrackHeader;

/** The number of sectors, if the bytes at `at` can be a track's header; otherwise -1. */
export function sectorsClaimed(bytes: Uint8Array, at: number): number {
  const sizeCode = bytes[at + offsets.sizeCode];
  const isHeader =
    MODES.includes(bytes[at + offsets.mode]) &&
    (bytes[at + offsets.side] & ~(CYLINDER_MAP | HEAD_MAP)) <= 1 &&
    (sizeCode < SECTOR_SIZES.length || sizeCode === SIZE_TABLE);
  return isHeader ? bytes[at + offsets.sectors] : -1;
}

/** The track at `start`, with as many sectors as can be read; undefined if not even its heading can. */
export function trackAt(bytes: Uint8Array, start: number): ImdTrack | undefined {
  const count = sectorsClaimed(bytes, start);
  if (count < 0) return undefined;
  const [side, sizeCode] = [bytes[start + offsets.side], bytes[start + offsets.sizeCode]];
  let at = start + imdTrackHeader.size;
  const take = (length: number): number[] => Array.from(bytes.subarray(at, (at += length)));
  const numbers = take(count);
  const cylinderMap = (side & CYLINDER_MAP) === 0 ? undefined : take(count);
  const headMap = (side & HEAD_MAP) === 0 ? undefined : take(count);
  const table = sizeCode === SIZE_TABLE ? take(2 * count) : undefined;
  const sizes = table && numbers.map((_, index) => table[2 * index] + 256 * table[2 * index + 1]);
  if (at > bytes.length || sizes?.some((size) => size === 0 || size > LARGEST_SECTOR) === true) return undefined;
  const sectorSize = sizes === undefined ? SECTOR_SIZES[sizeCode] : (sizes[0] ?? SMALLEST_SECTOR);
  const address = { mode: bytes[start + offsets.mode], cylinder: bytes[start + offsets.cylinder], head: side & 1 };
  const sectors: ImdSector[] = [];
  for (const [index, number] of numbers.entries()) {
    const [type, size] = [bytes[at], sizes?.[index] ?? sectorSize];
    const end = at + 1 + storedSize(type, size);
    if (end > bytes.length || type >= SECTOR_TYPES.length) break;
    sectors.push({
      cylinder: cylinderMap?.[index] ?? address.cylinder,
      head: headMap?.[index] ?? address.head,
      number,
      size,
      type,
      stored: bytes.subarray(at + 1, end),
      isBad: isBad(type),
      isDeleted: isDeleted(type),
      at,
      data: type === UNAVAILABLE ? undefined : at + 1,
    });
    at = end;
  }
  return { ...address, sectorSize, numbers, cylinderMap, headMap, sizes, sectors, at: start, end: at };
}
