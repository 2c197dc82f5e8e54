import { keyLength, type Key } from "../../../access/keys.ts";
import { FREE, USED, type RecordFile } from "../../volume/record-file.ts";
import { compareKeys, sharedLength } from "../key-bytes.ts";
import { IndexDamage } from "../record-index.ts";
import type { IndexEntry, Inserted, RecordIndex, Refused, Relation } from "../record-index.ts";
import { MasterIndex } from "./master-index.ts";
import { blockEnd, finishEntry, HIGHEST_RECORD, HINT_AT, recordIn } from "./slots.ts";

interface FileEntry extends IndexEntry {
  /** The index record that held the entry when the index had seen so many changes. */
  readonly position: number;
  readonly changes: number;
}

/** The index records in a partition of a file that SDM creates (8.5.1), and so a search's first stride. */
export const USUAL_PARTITION = 8;

/** The LRN, or a later used record: a crash loses the LRN, but not the entries (8.8). */
function lastEntryOf(file: RecordFile): number {
  let last = file.capacity;
  while (last > file.lrn && file.status(last) !== USED) last--;
  return last;
}

/** One index of an S-file: a sorted file with free records in it, searched through its master index (M23A 8.3). */
export class SIndex implements RecordIndex {
  readonly keyLength: number;
  readonly #master: MasterIndex;
  #last: number;
  #changes = 0;

  constructor(
    readonly key: Key,
    private readonly file: RecordFile,
    master: RecordFile | undefined,
  ) {
    this.keyLength = keyLength(key);
    this.#master = new MasterIndex(master, this.keyLength);
    this.#last = lastEntryOf(file);
  }

  find(key: Uint8Array): number {
    const position = this.#usedFrom(this.#placeOf(key, 0));
    return this.#hasKey(position, key) ? this.#recordAt(position) : 0;
  }

  seek(key: Uint8Array, relation: Relation): IndexEntry | undefined {
    const position = this.#usedFrom(this.#placeOf(key, relation === "greater" ? Infinity : 0));
    return relation === "equal" && !this.#hasKey(position, key) ? undefined : this.#entryAt(position);
  }

  first(): IndexEntry | undefined {
    return this.#entryAt(this.#usedFrom(1));
  }

  next(entry: IndexEntry): IndexEntry | undefined {
    const position = this.#refind(entry as FileEntry);
    const next = this.#entryAt(this.#usedFrom(position === 0 ? this.#placeOf(entry.key, entry.record) : position + 1));
    if (next === undefined || compareKeys(next.key, 0, entry.key, 0, this.keyLength) >= 0) return next;
    throw new IndexDamage(`record ${next.position} of ${this.file.name} is out of order`);
  }

  resume(entry: IndexEntry): IndexEntry | undefined {
    const position = this.#refind(entry as FileEntry);
    return position === 0 ? this.next(entry) : this.#entryAt(position);
  }

  insert(key: Uint8Array, record: number, unique: boolean = this.key.duplicates !== true): Inserted | Refused {
    const { file } = this;
    if (unique && this.find(key) !== 0) return "duplicate";
    const position = this.#placeOf(key, record);
    const free = this.#freeFrom(position);
    if (free > Math.min(file.capacity, HIGHEST_RECORD) || record > HIGHEST_RECORD) return "full";
    const slot = new Uint8Array(file.stride);
    slot.set(key);
    finishEntry(slot, 0, this.keyLength, 0, record);
    this.#shiftIn(slot, position, free);
    const isNewBlock = free > blockEnd(file, this.#last);
    this.#last = Math.max(this.#last, free);
    if (this.#last > file.lrn) file.lrn = this.#last;
    this.#renewHint(position);
    this.#renewHint(this.#usedBefore(position));
    this.#changes++;
    return isNewBlock ? "new-block" : "inserted";
  }

  remove(key: Uint8Array, record: number): boolean {
    const position = this.#positionOf(key, record);
    if (position === 0) return false;
    this.file.setStatus(position, FREE);
    this.#renewHint(this.#usedBefore(position));
    this.#changes++;
    return true;
  }

  /**
   * Where an entry belongs: just after the last one before it, but not before its partition starts. Entries only ever
   * shift towards the end, so a master index that has gone stale still gives a safe start.
   */
  #placeOf(key: Uint8Array, record: number): number {
    const isBefore = (position: number): boolean => {
      const slot = this.file.slot(position);
      return (compareKeys(slot, 0, key, 0, key.length) || recordIn(slot, 0, this.keyLength) - record) < 0;
    };
    let high = this.#last + 1;
    let low = Math.min(this.#master.start(key), high);
    const passed = this.#usedBefore(low);
    if (passed !== 0 && !isBefore(passed)) low = 1;
    // SDM reads on record by record. Strides that double, and then halving, find the same place sooner.
    for (let stride = USUAL_PARTITION; low < high; stride *= 2) {
      const middle = Math.min(low + stride, (low + high) >>> 1);
      const probe = this.#usedFrom(middle, high);
      if (probe < high && isBefore(probe)) low = probe + 1;
      else high = middle;
    }
    return low;
  }

  /** Where an entry is, or 0. */
  #positionOf(key: Uint8Array, record: number): number {
    // The manual fixes the order of equal keys only as the utilities build it, so the whole run is the second try.
    for (const from of [record, 0]) {
      let position = this.#usedFrom(this.#placeOf(key, from));
      for (; this.#hasKey(position, key); position = this.#usedFrom(position + 1)) {
        if (this.#recordAt(position) === record) return position;
      }
    }
    return 0;
  }

  #refind({ key, record, position, changes }: FileEntry): number {
    return changes === this.#changes ? position : this.#positionOf(key, record);
  }

  /** Writes a slot at `position`, and moves the entries from there up to the free record along by one. */
  #shiftIn(slot: Uint8Array, position: number, free: number): void {
    const { file } = this;
    const moved = new Uint8Array((file.blocking + 1) * file.stride);
    moved.set(slot);
    for (let from = position; from <= free; from = blockEnd(file, from) + 1) {
      const to = Math.min(blockEnd(file, from), free);
      const size = (to - from + 1) * file.stride;
      for (const { number, bytes, count, stride } of file.slots(from, to)) {
        moved.set(bytes.subarray(0, count * stride), (number - from + 1) * stride);
      }
      file.patch(from, 0, moved.subarray(0, size));
      moved.copyWithin(0, size, size + file.stride);
    }
  }

  #renewHint(position: number): void {
    if (position === 0) return;
    const { file } = this;
    const next = this.#usedFrom(position + 1);
    const shared = next > this.#last ? 0 : sharedLength(file.slot(position), 0, file.slot(next), 0, this.keyLength);
    file.patch(position, this.keyLength + HINT_AT, Uint8Array.of(shared));
  }

  /** The first used record from a position on, or `end`. */
  #usedFrom(from: number, end: number = this.#last + 1): number {
    let position = from;
    while (position < end && this.file.status(position) !== USED) position++;
    return position;
  }

  #usedBefore(end: number): number {
    let position = end - 1;
    while (position > 0 && this.file.status(position) !== USED) position--;
    return position;
  }

  #freeFrom(start: number): number {
    const { file } = this;
    for (let from = start; from <= this.#last; from = blockEnd(file, from) + 1) {
      for (const { number, bytes, count, length, stride } of file.slots(from, blockEnd(file, from))) {
        for (let index = 0; index < count; index++) if (bytes[index * stride + length] !== USED) return number + index;
      }
    }
    return this.#last + 1;
  }

  #hasKey(position: number, key: Uint8Array): boolean {
    return position <= this.#last && compareKeys(this.file.slot(position), 0, key, 0, key.length) === 0;
  }

  #recordAt(position: number): number {
    const record = recordIn(this.file.slot(position), 0, this.keyLength);
    if (record === 0) throw new IndexDamage(`record ${position} of ${this.file.name} points at no data record`);
    return record;
  }

  #entryAt(position: number): FileEntry | undefined {
    if (position > this.#last) return undefined;
    const key = this.file.slot(position).slice(0, this.keyLength);
    return { key, record: this.#recordAt(position), position, changes: this.#changes };
  }
}
