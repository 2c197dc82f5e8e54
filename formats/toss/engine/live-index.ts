import { equalBytes, toHex } from "../../../codecs/bytes.ts";
import { copyKey, meetsCondition, type Key } from "../../access/keys.ts";
import type { IndexEntry, Inserted, RecordIndex, Refused } from "../indexes/record-index.ts";

/** Work that waits for the end of a transaction: index entries to remove, and records to put on the free chain. */
export class Pending {
  #steps: (() => void)[] = [];

  add(step: () => void): void {
    this.#steps.push(step);
  }

  settle(): void {
    if (this.#steps.length === 0) return;
    const steps = this.#steps;
    this.#steps = [];
    for (const step of steps) step();
  }
}

/**
 * An index in use. An entry that a transaction removes is only withdrawn until the transaction ends. So no other task
 * can take its key meanwhile, and a rollback never needs room in the index nor changes the order of equal keys.
 */
export class LiveIndex {
  readonly key: Key;
  readonly keyLength: number;
  readonly isUnique: boolean;
  readonly #withdrawn = new Map<string, Pending>();
  readonly #scratch: Uint8Array;
  /** Where each byte of the key lies in a record. */
  readonly #places: Int32Array;

  constructor(readonly entries: RecordIndex) {
    this.key = entries.key;
    this.keyLength = entries.keyLength;
    this.isUnique = entries.key.duplicates !== true;
    this.#scratch = new Uint8Array(entries.keyLength);
    this.#places = Int32Array.from(
      this.key.items.flatMap(({ offset, length }) => Array.from({ length }, (_, at) => offset + at)),
    );
  }

  get hasWithdrawn(): boolean {
    return this.#withdrawn.size > 0;
  }

  /** The key of a record, good until the next call. */
  keyIn(record: Uint8Array): Uint8Array {
    copyKey(this.key, record, 0, this.#scratch, 0);
    return this.#scratch;
  }

  /** Whether the record has this key. */
  matches(key: Uint8Array, record: Uint8Array): boolean {
    const places = this.#places;
    for (let at = 0; at < places.length; at++) if (record[places[at]] !== key[at]) return false;
    return true;
  }

  /** Whether one version of a record has an entry here that the other lacks. */
  onlyIn(record: Uint8Array, other: Uint8Array | undefined): boolean {
    if (!meetsCondition(this.key, record)) return false;
    return other === undefined || !meetsCondition(this.key, other) || !this.matches(this.keyIn(record), other);
  }

  isWithdrawn({ key, record }: IndexEntry): boolean {
    return this.hasWithdrawn && this.#withdrawn.has(nameOf(key, record));
  }

  /** The first record that has this key, or that another transaction than `own` may yet give it back to; or 0. */
  holderOf(key: Uint8Array, own: Pending): number {
    if (!this.hasWithdrawn) return this.entries.find(key);
    let entry = this.entries.seek(key, "equal");
    for (; entry !== undefined && equalBytes(entry.key, key); entry = this.entries.next(entry)) {
      if (this.#withdrawn.get(nameOf(key, entry.record)) !== own) return entry.record;
    }
    return 0;
  }

  /** Whether the next entry that is not withdrawn has the same key. */
  isRepeated(entry: IndexEntry): boolean {
    if (this.isUnique) return false;
    let next = this.entries.next(entry);
    while (next !== undefined && this.isWithdrawn(next)) next = this.entries.next(next);
    return next !== undefined && equalBytes(next.key, entry.key);
  }

  add(key: Uint8Array, record: number, pending: Pending): Inserted | Refused | "reinstated" {
    if (!this.hasWithdrawn) return this.entries.insert(key, record);
    if (this.isUnique && this.holderOf(key, pending) !== 0) return "duplicate";
    return this.#withdrawn.delete(nameOf(key, record)) ? "reinstated" : this.entries.insert(key, record, false);
  }

  withdraw(key: Uint8Array, record: number, pending: Pending): void {
    const [name, kept] = [nameOf(key, record), key.slice()];
    this.#withdrawn.set(name, pending);
    pending.add(() => {
      if (this.#withdrawn.delete(name)) this.entries.remove(kept, record);
    });
  }
}

function nameOf(key: Uint8Array, record: number): string {
  return `${record} ${toHex(key)}`;
}
