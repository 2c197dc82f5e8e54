import { equalBytes } from "../../../codecs/bytes.ts";
import type { IndexEntry } from "../indexes/record-index.ts";
import type { LiveIndex } from "./live-index.ts";

const LOWEST = new Uint8Array(0);

/** Where READ .IXSEQ carries on in one index. */
export class IndexCurrency {
  #state: "before key" | "after key" | "before entry" | "after entry" = "before key";
  #entry: IndexEntry | undefined;
  readonly #key: Uint8Array;

  constructor(readonly index: LiveIndex) {
    this.#key = new Uint8Array(index.keyLength);
  }

  reset(): void {
    this.moveBeforeKey(LOWEST);
  }

  /** Before the first key that is not lower than these leading bytes. */
  moveBeforeKey(prefix: Uint8Array): void {
    this.#state = "before key";
    this.#key.fill(0).set(prefix);
  }

  moveBefore(entry: IndexEntry): void {
    this.#state = "before entry";
    this.#entry = entry;
  }

  moveAfter(entry: IndexEntry): void {
    this.#state = "after entry";
    this.#entry = entry;
  }

  /** For a unique key, which needs no entry to mark its place. */
  moveAfterKey(key: Uint8Array): void {
    this.#state = "after key";
    this.#key.set(key);
  }

  /** Steps over a record that POSIT has selected here. */
  pass(record: number): void {
    if (this.#state === "before entry" && this.#entry?.record === record) this.#state = "after entry";
  }

  /** The entry that comes next. The currency does not move. */
  peek(): IndexEntry | undefined {
    const { entries, isUnique } = this.index;
    if (this.#state === "after key") return entries.seek(this.#key, "greater");
    if (this.#state === "before key" || this.#entry === undefined) return entries.seek(this.#key, "not-less");
    if (this.#state === "before entry") return entries.resume(this.#entry);
    const next = entries.next(this.#entry);
    // A unique key that was discarded and written again has been read already.
    return isUnique && next !== undefined && equalBytes(next.key, this.#entry.key)
      ? entries.seek(next.key, "greater")
      : next;
  }

  copyFrom(other: IndexCurrency): void {
    this.#state = other.#state;
    this.#entry = other.#entry;
    this.#key.set(other.#key);
  }
}

/** A task's place in a file (M23A 2.2.4). */
export class Currency {
  /** The CRN: READ .SEQ carries on after it. */
  recordNumber = 0;
  /** The record that REWRITE .CUR and DISCARD .CUR act on, or 0. After POSIT it differs from the CRN. */
  current = 0;
  readonly indexes: readonly IndexCurrency[];

  constructor(indexes: readonly LiveIndex[]) {
    this.indexes = indexes.map((index) => new IndexCurrency(index));
  }

  moveTo(record: number): void {
    this.recordNumber = record;
    this.current = record;
  }

  /** Makes the record that POSIT selected the one last read. */
  passCurrent(): void {
    this.recordNumber = this.current;
    for (const index of this.indexes) index.pass(this.current);
  }

  /** SDM has room for the currency of only one index (M23A 8.4.2). */
  keepOnly(kept: IndexCurrency): void {
    for (const index of this.indexes) if (index !== kept) index.reset();
  }

  copyFrom(other: Currency): void {
    this.recordNumber = other.recordNumber;
    this.current = other.current;
    this.indexes.forEach((index, place) => index.copyFrom(other.indexes[place]));
  }
}
