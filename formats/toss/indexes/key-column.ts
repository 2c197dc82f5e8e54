import { InputError } from "../../../codecs/errors.ts";
import { compareKeysAt, keyOrder } from "../../access/key-order.ts";
import { copyKey, keyLength, keyText, meetsCondition, type Key } from "../../access/keys.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { holdsRecord } from "../volume/selection.ts";
import { compareKeys, copyBytes, shownKey } from "./key-bytes.ts";

/** The entries of an index, in its order. */
export interface SortedEntries {
  readonly keyLength: number;
  /** End to end. */
  readonly keys: Uint8Array;
  readonly records: Uint32Array;
}

/** How many repeated keys a refusal lists. */
const LISTED = 5;
/** The bytes of several columns that are held at once. */
const MOST_GATHERED = 32 << 20;

/** One key of every record that belongs in its index, gathered in one pass over the data. */
export class KeyColumn {
  readonly keyLength: number;
  /** Each at the place that `at` gives. */
  readonly keys: Uint8Array;
  /** By relative key: 1 if the record belongs in the index. */
  readonly belongs: Uint8Array;
  count = 0;

  constructor(
    readonly key: Key,
    capacity: number,
  ) {
    this.keyLength = keyLength(key);
    this.keys = new Uint8Array((capacity + 1) * this.keyLength);
    this.belongs = new Uint8Array(capacity + 1);
  }

  /** Takes the key of the used record that starts at `start`, if it belongs in the index. */
  add(record: number, bytes: Uint8Array, start: number): void {
    if (!meetsCondition(this.key, bytes, start)) return;
    copyKey(this.key, bytes, start, this.keys, this.at(record));
    this.belongs[record] = 1;
    this.count++;
  }

  at(record: number): number {
    return record * this.keyLength;
  }

  /** In key order, and equal keys by relative key. */
  sorted(): SortedEntries {
    const records = new Uint32Array(this.count);
    for (let record = 1, next = 0; next < this.count; record++) if (this.belongs[record]) records[next++] = record;
    return this.inOrder(this.sort(records));
  }

  /** Some records in key order. Equal keys stay as they are given. */
  sort(records: Uint32Array): Uint32Array {
    return keyOrder(this.inOrder(records).keys, this.keyLength).map((position) => records[position]);
  }

  /** Joins two lists of records that are in key order. Of equal keys, those of `later` come last. */
  merged(earlier: Uint32Array, later: Uint32Array): Uint32Array {
    const all = new Uint32Array(earlier.length + later.length);
    let passed = 0;
    for (const [place, record] of later.entries()) {
      while (passed < earlier.length && this.#compare(earlier[passed], record) <= 0)
        all[place + passed] = earlier[passed++];
      all[place + passed] = record;
    }
    all.set(earlier.subarray(passed), passed + later.length);
    return all;
  }

  inOrder(records: Uint32Array): SortedEntries {
    const { keyLength } = this;
    const keys = new Uint8Array(records.length * keyLength);
    records.forEach((record, index) => copyBytes(this.keys, this.at(record), keys, index * keyLength, keyLength));
    return { keyLength, keys, records };
  }

  #compare(one: number, other: number): number {
    return compareKeys(this.keys, this.at(one), this.keys, this.at(other), this.keyLength);
  }
}

/** Refuses equal keys in an index that allows none. `place` names a record in the user's terms. */
export function checkUnique(
  key: Key,
  number: number,
  entries: SortedEntries,
  place: (record: number) => string,
  advice: string = "",
): void {
  if (key.duplicates === true) return;
  const { keyLength, keys, records } = entries;
  const clashes: string[] = [];
  let count = 0;
  for (let at = 1; at < records.length; at++) {
    if (compareKeysAt(keys, keyLength, at - 1, at) !== 0 || ++count > LISTED) continue;
    const shown = shownKey(keys, at * keyLength, keyLength);
    clashes.push(`${place(records[at - 1])} and ${place(records[at])} both have ${shown}`);
  }
  if (count === 0) return;
  if (count > LISTED) clashes.push(`and ${count - LISTED} more`);
  const name = number === 1 ? "the prime key" : `key ${number}`;
  throw new InputError(`${name} (${keyText(key)}) must be unique, but has duplicates: ${clashes.join("; ")}${advice}`);
}

export function noEntries(key: Key): SortedEntries {
  return { keyLength: keyLength(key), keys: new Uint8Array(0), records: new Uint32Array(0) };
}

/** The columns of the first key, and of as many more as there is memory for, from one pass over the data. */
export function columnsOf(data: RecordFile, keys: readonly Key[]): KeyColumn[] {
  const columns: KeyColumn[] = [];
  let room = MOST_GATHERED;
  for (const key of keys) {
    room -= keyLength(key) * data.capacity;
    if (room < 0 && columns.length > 0) break;
    columns.push(new KeyColumn(key, data.capacity));
  }
  data.forEachSlot((record, bytes, at) => {
    if (!holdsRecord(data, record, bytes, at)) return;
    for (let place = 0; place < columns.length; place++) columns[place].add(record, bytes, at);
  });
  return columns;
}

export function columnOf(data: RecordFile, key: Key): KeyColumn {
  return columnsOf(data, [key])[0];
}
