import { InputError } from "../../../codecs/errors.ts";
import { compareKeysAt, keyOrder } from "../../access/key-order.ts";
import { copyKey, keyLength, keyText, meetsCondition, type Key } from "../../access/keys.ts";
import type { RecordRun } from "../../access/records.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { copyBytes, shownKey } from "./key-bytes.ts";

/** The entries of an index, in its order. */
export interface SortedEntries {
  readonly keyLength: number;
  /** End to end. */
  readonly keys: Uint8Array;
  readonly records: Uint32Array;
}

/** How many repeated keys a refusal lists. */
const LISTED = 5;

/** One key of every record that belongs in its index, gathered in one pass over the data. */
export class KeyColumn {
  readonly keyLength: number;
  /** Each at the place that `at` gives. */
  readonly keys: Uint8Array;
  /** By relative key: 1 if the record belongs in the index. */
  readonly belongs: Uint8Array;
  readonly count: number = 0;

  constructor(
    readonly key: Key,
    usedRecords: Iterable<RecordRun>,
    capacity: number,
  ) {
    this.keyLength = keyLength(key);
    this.keys = new Uint8Array((capacity + 1) * this.keyLength);
    this.belongs = new Uint8Array(capacity + 1);
    for (const run of usedRecords) this.count += this.#gather(run);
  }

  at(record: number): number {
    return record * this.keyLength;
  }

  /** In key order, and equal keys by relative key. */
  sorted(): SortedEntries {
    const records = new Uint32Array(this.count);
    for (let record = 1, next = 0; next < this.count; record++) if (this.belongs[record]) records[next++] = record;
    const order = keyOrder(this.inOrder(records).keys, this.keyLength);
    return this.inOrder(order.map((position) => records[position]));
  }

  inOrder(records: Uint32Array): SortedEntries {
    const { keyLength } = this;
    const keys = new Uint8Array(records.length * keyLength);
    records.forEach((record, index) => copyBytes(this.keys, this.at(record), keys, index * keyLength, keyLength));
    return { keyLength, keys, records };
  }

  #gather({ number, bytes, count, stride }: RecordRun): number {
    let gathered = 0;
    for (let index = 0; index < count; index++) {
      if (!meetsCondition(this.key, bytes, index * stride)) continue;
      copyKey(this.key, bytes, index * stride, this.keys, this.at(number + index));
      this.belongs[number + index] = 1;
      gathered++;
    }
    return gathered;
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

export function columnOf(data: RecordFile, key: Key): KeyColumn {
  return new KeyColumn(key, data.usedRecords(), data.capacity);
}
