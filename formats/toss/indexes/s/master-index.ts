import { USED, type RecordFile } from "../../volume/record-file.ts";
import { compareKeys, copyBytes } from "../key-bytes.ts";
import { firstEntryIn } from "./slots.ts";

/** A master index, held in memory as SDM holds it (M23A 8.3.4). */
export class MasterIndex {
  /** The highest key of each partition, end to end. */
  readonly keys: Uint8Array;
  /** For each partition: its first index record, and the master record that says so. */
  readonly firstEntries: number[] = [];
  readonly positions: number[] = [];

  /** Without a file, it is empty. */
  constructor(
    file: RecordFile | undefined,
    readonly keyLength: number,
  ) {
    const last = file === undefined ? 0 : Math.min(file.lrn, file.capacity);
    this.keys = new Uint8Array(last * keyLength);
    if (file === undefined || last === 0) return;
    for (const { number, bytes, count, length, stride } of file.slots(1, last)) {
      for (let index = 0, at = 0; index < count; index++, at += stride) {
        if (bytes[at + length] !== USED) continue;
        copyBytes(bytes, at, this.keys, this.count * keyLength, keyLength);
        this.firstEntries.push(firstEntryIn(bytes, at, keyLength));
        this.positions.push(number + index);
      }
    }
  }

  get count(): number {
    return this.firstEntries.length;
  }

  /** The index record at which a search for a key, or for its leading bytes, begins. */
  start(key: Uint8Array): number {
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compareKeys(this.keys, middle * this.keyLength, key, 0, key.length) < 0) low = middle + 1;
      else high = middle;
    }
    return Math.max(1, this.firstEntries[low] ?? 1);
  }
}
