import { iso646 } from "../../../../codecs/charsets.ts";
import { FREE, type RecordFile } from "../../volume/record-file.ts";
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

/** Writes every block of a file once. `fill` puts the used records into a block of free, blank ones. */
function writeBlocks(file: RecordFile, fill: (block: Uint8Array, index: number) => void): void {
  const { blocking, stride } = file;
  const blank = new Uint8Array(blocking * stride).map((_, at) => (at % stride === stride - 1 ? FREE : iso646.space));
  const block = new Uint8Array(blank.length);
  for (let index = 0; index * blocking < file.capacity; index++) {
    block.set(blank);
    fill(block, index);
    file.patch(index * blocking + 1, 0, block);
  }
}

/** Fills an index file as the utility RIX does (M23A 8.5.4), and returns the position of each entry. */
export function writeIndex(file: RecordFile, entries: SortedEntries, loadFactor: number): Uint32Array {
  const { keyLength, keys, records } = entries;
  const { blocking, stride } = file;
  const perBlock = entriesPerBlock(blocking, loadFactor);
  const positions = new Uint32Array(records.length);
  writeBlocks(file, (block, index) => {
    for (let slot = 0, entry = index * perBlock; slot < perBlock && entry < records.length; slot++, entry++) {
      const at = entry * keyLength;
      const hint = entry + 1 < records.length ? sharedLength(keys, at, keys, at + keyLength, keyLength) : 0;
      copyBytes(keys, at, block, slot * stride, keyLength);
      finishEntry(block, slot * stride, keyLength, hint, records[entry]);
      positions[entry] = index * blocking + slot + 1;
    }
  });
  file.lrn = positions.at(-1) ?? 0;
  return positions;
}

/** The entries to a partition, where the master index has so many records (8.5.2). Without any, all are searched as one. */
export function partitionSize(entries: number, masterRecords: number): number {
  return Math.max(1, Math.ceil(entries / Math.max(1, masterRecords)));
}

/** Fills up to so many records of a master file for entries at these positions. With 0 it is left empty (8.3.4). */
export function writeMaster(
  master: RecordFile,
  { keyLength, keys }: SortedEntries,
  positions: Uint32Array,
  records: number = master.capacity,
): void {
  const { blocking, stride } = master;
  const size = partitionSize(positions.length, records);
  const count = Math.min(records, Math.max(1, Math.ceil(positions.length / size)));
  writeBlocks(master, (block, index) => {
    for (let slot = 0, partition = index * blocking; slot < blocking && partition < count; slot++, partition++) {
      const end = (partition + 1) * size * keyLength;
      const highest = partition + 1 < count ? keys.subarray(end - keyLength, end) : HIGHEST_KEY.subarray(0, keyLength);
      putPartition(block, slot * stride, highest, partition === 0 ? 1 : positions[partition * size]);
    }
  });
  master.lrn = count;
}
