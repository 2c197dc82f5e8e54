import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { LONGEST_LENGTH, RECORD_HEAD, RECORD_TRAILER } from "../layouts/record.ts";
import { DATA_SIZE, HEADER_SIZE } from "../layouts/sector-header.ts";

export const BLANK = 0x20;
export const LONGEST_RECORD: number = LONGEST_LENGTH - RECORD_HEAD - 1;

/** The room that a record of so many bytes takes in a file. */
export function blockedSize(length: number): number {
  return RECORD_HEAD + length + (length % 2) + RECORD_TRAILER;
}

/** A record as it is stored at an offset among a data sector's bytes. An odd length is made even with a blank. */
export function blockRecord(data: Uint8Array, originalLength: number, sector: number, offset: number): Uint8Array {
  const stored = new Uint8Array(blockedSize(data.length)).fill(BLANK);
  const trailer = stored.length - RECORD_TRAILER;
  writeUint(stored, 0, 2, trailer);
  writeUint(stored, 2, 2, originalLength);
  stored.set(data, RECORD_HEAD);
  writeUint(stored, trailer, 2, sector);
  writeUint(stored, trailer + 2, 2, HEADER_SIZE + offset);
  return stored;
}

/** A stored record's data, without the blank that takes it past its original length to a whole word. */
export function unblockRecord(stored: Uint8Array): Uint8Array {
  const data = stored.subarray(RECORD_HEAD, -RECORD_TRAILER);
  const isFilled = data.length % 2 === 0 && data.length === readUint(stored, 2, 2) + 1 && data.at(-1) === BLANK;
  return isFilled ? data.subarray(0, -1) : data;
}

/** Cuts bytes into the data of successive sectors. */
export function inSectors(bytes: Uint8Array): Uint8Array[] {
  const count = Math.ceil(bytes.length / DATA_SIZE);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * DATA_SIZE, (index + 1) * DATA_SIZE));
}

export function withoutTrailingBlanks(data: Uint8Array): Uint8Array {
  return data.subarray(0, data.findLastIndex((byte) => byte !== BLANK) + 1);
}
