import { readUint, writeUint } from "../../../../codecs/bytes.ts";
import { sIndexRecord, sMasterRecord } from "../../layouts/s-index.ts";
import { USED, type RecordFile } from "../../volume/record-file.ts";
import { copyBytes } from "../key-bytes.ts";

const { reserved, sharedWithNext, record: RECORD_SIZE } = sIndexRecord.sizes;

/** Offsets in an index record, from the end of its key. */
export const HINT_AT = reserved;
export const RECORD_AT = reserved + sharedWithNext;

/** The highest relative key that an index or master record can hold. */
export const HIGHEST_RECORD = 256 ** RECORD_SIZE - 1;

/** The data record of the index record that starts at `at`. */
export function recordIn(bytes: Uint8Array, at: number, keyLength: number): number {
  return readUint(bytes, at + keyLength + RECORD_AT, RECORD_SIZE);
}

/** Completes the index record at `at`, whose key is in place. */
export function finishEntry(bytes: Uint8Array, at: number, keyLength: number, hint: number, record: number): void {
  const end = at + keyLength;
  writeUint(bytes, end, reserved, 0);
  bytes[end + HINT_AT] = hint;
  writeUint(bytes, end + RECORD_AT, RECORD_SIZE, record);
  bytes[end + RECORD_AT + RECORD_SIZE] = USED;
}

export function firstEntryIn(bytes: Uint8Array, at: number, keyLength: number): number {
  return readUint(bytes, at + keyLength, sMasterRecord.sizes.firstEntry);
}

export function putPartition(bytes: Uint8Array, at: number, key: Uint8Array, firstEntry: number): void {
  copyBytes(key, 0, bytes, at, key.length);
  writeUint(bytes, at + key.length, sMasterRecord.sizes.firstEntry, firstEntry);
  bytes[at + key.length + sMasterRecord.sizes.firstEntry] = USED;
}

/** The last slot of the block that holds a slot. */
export function blockEnd({ blocking }: RecordFile, position: number): number {
  return Math.ceil(position / blocking) * blocking;
}
