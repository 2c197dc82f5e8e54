import { isFilledWith } from "../../../codecs/bytes.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import { swapPairs } from "../../access/tiling.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Flaw, Medium } from "../../media/medium.ts";
import type { ByteStore } from "../../media/source.ts";
import { DATA_SIZE, HEADER_SIZE, SECTOR_CORE, SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";

export const USED_AT = 2;
const USED_BITS = 0x1fff;

/** The count of data bytes in a sector's header, without its flags. */
export function usedIn(sector: Uint8Array): number {
  return wordAt(sector, USED_AT) & USED_BITS;
}

/** The header's second word for another count. The flags' meaning is not known, so they stay. */
export function withUsed(sector: Uint8Array, used: number): number {
  return (wordAt(sector, USED_AT) & ~USED_BITS) | used;
}

export function usedData(sector: Uint8Array): Uint8Array {
  return sector.subarray(HEADER_SIZE, HEADER_SIZE + Math.min(usedIn(sector), DATA_SIZE));
}

export function sectorsOfGranule(granule: number): number[] {
  const sectors: number[] = [];
  for (let index = 0; index < SECTORS_IN_GRANULE; index++) sectors.push(granule + index);
  return sectors;
}

/**
 * The sectors of a disc by logical number, or those of a tape in turn, whatever their form in the image. A granule goes
 * by the number of its first sector.
 */
export class Sectors {
  constructor(
    readonly medium: Medium,
    /** The bytes that one sector takes in the image. */
    readonly size: number,
    readonly swapped: boolean,
    readonly count: number,
    private readonly locate: (sector: number) => number | undefined,
  ) {}

  /** Undefined for a sector that the image lacks. Only an excerpt's one sector may be cut short. */
  offsetOf(sector: number): number | undefined {
    const offset = sector >= 0 && sector < this.count ? this.locate(sector) : undefined;
    if (offset === undefined || offset < 0) return undefined;
    return offset === 0 || offset + SECTOR_CORE <= this.medium.payload.size ? offset : undefined;
  }

  /** The header and the data. The result is good until the next write. */
  read(sector: number): Uint8Array | undefined {
    const offset = this.offsetOf(sector);
    if (offset === undefined) return undefined;
    let stored = this.medium.payload.read(offset, SECTOR_CORE);
    if (stored.length < SECTOR_CORE) stored = Uint8Array.from({ length: SECTOR_CORE }, (_, at) => stored[at] ?? 0);
    return this.swapped ? swapPairs(stored) : stored;
  }

  /** Writes whole words into a sector that the image has. */
  write(payload: ByteStore, sector: number, at: number, words: Uint8Array): void {
    const offset = this.offsetOf(sector);
    if (offset === undefined) throw new RangeError(`sector ${sector} is not in the image`);
    payload.write(offset + at, this.swapped ? swapPairs(words) : words);
  }

  /** Whether a sector's 400 bytes are more than one byte over and over. */
  holdsData(sector: number): boolean {
    const bytes = this.read(sector);
    return bytes !== undefined && !isFilledWith(bytes, bytes[HEADER_SIZE], HEADER_SIZE);
  }

  /** What the container says is wrong with a sector. */
  flawIn(sector: number): Flaw | undefined {
    const offset = this.offsetOf(sector);
    return offset === undefined ? undefined : damageIn(this.medium, offset, SECTOR_CORE);
  }

  granules(): number[] {
    return Array.from({ length: Math.ceil(this.count / SECTORS_IN_GRANULE) }, (_, index) => index * SECTORS_IN_GRANULE);
  }
}
