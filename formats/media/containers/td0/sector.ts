import { concatBytes, littleEndianBytes, readUintLittleEndian } from "../../../../codecs/bytes.ts";
import { forwardCrc } from "../../compression/checksums.ts";
import type { SectorData, SectorId } from "../../track-image.ts";
import { td0SectorHeader } from "../layouts.ts";
import { expandedBytes } from "../tracks/track.ts";

export const [READ_BADLY, DELETED, SKIPPED, NO_DATA, NO_HEADER] = [0x02, 0x04, 0x10, 0x20, 0x40];
export const SMALLEST_SECTOR = 128;
/** A sector with a higher size code has no data. */
export const LARGEST_SIZE_CODE = 7;
const [AS_IT_IS, REPEATED_PAIR, FRAGMENTS] = [0, 1, 2];

const runCrc = forwardCrc(16, 0xa097);
export const crcOf = (bytes: Uint8Array): number => runCrc(bytes, 0);

/** A sector's bytes from its data block, and whether the block made just as many as it should. */
export function sectorBytes(block: Uint8Array, size: number): { bytes: Uint8Array; isExact: boolean } {
  const bytes = new Uint8Array(size);
  let made = 0;
  function repeat(start: number, length: number, times: number): void {
    const pattern = block.subarray(start, start + length);
    for (let left = times; left > 0 && made < size && pattern.length > 0; left--, made += pattern.length)
      bytes.set(pattern.subarray(0, size - made), made);
  }
  if (block[0] === AS_IT_IS) repeat(1, block.length, 1);
  for (let at = 1; block[0] === REPEATED_PAIR && at + 4 <= block.length; at += 4)
    repeat(at + 2, 2, readUintLittleEndian(block, at, 2));
  for (let at = 1; block[0] === FRAGMENTS && at + 2 <= block.length;) {
    // A kind of 0 is so many plain bytes; any other is a pattern of 2 to that power, so many times.
    const [length, times] = block[at] === 0 ? [block[at + 1], 1] : [2 ** block[at], block[at + 1]];
    repeat(at + 2, length, times);
    at += 2 + length;
  }
  return { bytes, isExact: made === size };
}

/** A sector's header and data block. `otherFlags` are kept from the sector that it replaces. */
export function sectorRecord(sector: SectorId & SectorData, otherFlags: number = 0): Uint8Array {
  const { cylinder, head, number, size, stored, isBad, isDeleted } = sector;
  const flags = otherFlags | (isBad ? READ_BADLY : 0) | (isDeleted ? DELETED : 0) | (stored.length === 0 ? NO_DATA : 0);
  const header = td0SectorHeader.encode({ cylinder, head, number, sizeCode: Math.log2(size / SMALLEST_SECTOR), flags });
  const { checksum } = td0SectorHeader.offsets;
  header[checksum] = crcOf(stored.length === 0 ? header.subarray(0, checksum) : expandedBytes(sector));
  if (stored.length === 0) return header;
  const block =
    stored.length === 1
      ? [Uint8Array.of(REPEATED_PAIR), littleEndianBytes(size / 2, 2), stored, stored]
      : [Uint8Array.of(AS_IT_IS), stored];
  return concatBytes([header, littleEndianBytes(concatBytes(block).length, 2), ...block]);
}
