import type { RecordFile } from "../../volume/record-file.ts";
import { copyBytes, HIGHEST_KEY, sharedLength } from "../key-bytes.ts";
import type { SortedEntries } from "../key-column.ts";
import { finishEntry, putPartition } from "./slots.ts";

export const USUAL_LOAD = 80;

function entriesPerBlock(blocking: number, loadFactor: number): number {
  return Math.max(1, Math.floor((blocking * loadFactor) / 100));
}

/** The index records, in whole blocks, that so many entries take at a load factor. */
export function slotsFor(entries: number, blocking: number, loadFactor: number): number {
  return Math.ceil(entries / entriesPerBlock(blocking, loadFactor)) * blocking;
}

/** Fills a formatted index file as the utility RIX does (M23A 8.5.4), and returns the position of each entry. */
export function writeIndex(file: RecordFile, entries: SortedEntries, loadFactor: number): Uint32Array {
  const { keyLength, keys, records } = entries;
  const { blocking, stride } = file;
  const perBlock = entriesPerBlock(blocking, loadFactor);
  const positions = new Uint32Array(records.length);
  const block = new Uint8Array(perBlock * stride);
  for (let first = 0, position = 1; first < records.length; first += perBlock, position += blocking) {
    const count = Math.min(perBlock, records.length - first);
    for (let slot = 0; slot < count; slot++) {
      const entry = first + slot;
      const at = entry * keyLength;
      const hint = entry + 1 < records.length ? sharedLength(keys, at, keys, at + keyLength, keyLength) : 0;
      copyBytes(keys, at, block, slot * stride, keyLength);
      finishEntry(block, slot * stride, keyLength, hint, records[entry]);
      positions[entry] = position + slot;
    }
    file.patch(position, 0, block.subarray(0, count * stride));
  }
  file.lrn = positions.at(-1) ?? 0;
  return positions;
}

/** Fills a formatted master file. Its length decides the size of the partitions (8.5.2). */
export function writeMaster(master: RecordFile, { keyLength, keys }: SortedEntries, positions: Uint32Array): void {
  const size = Math.max(1, Math.ceil(positions.length / master.capacity));
  const count = Math.max(1, Math.ceil(positions.length / size));
  const records = new Uint8Array(count * master.recordLength);
  for (let partition = 0; partition < count; partition++) {
    const end = (partition + 1) * size * keyLength;
    const highest = partition + 1 < count ? keys.subarray(end - keyLength, end) : HIGHEST_KEY.subarray(0, keyLength);
    putPartition(records, partition * master.recordLength, highest, partition === 0 ? 1 : positions[partition * size]);
  }
  master.writeRecords(1, records);
  master.lrn = count;
}
