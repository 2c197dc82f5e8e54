import { firstReached } from "../../../codecs/bisect.ts";
import { compareBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { keyOrder } from "../../access/key-order.ts";
import type { MiramContents } from "./contents.ts";
import { isIndexOnly, putEntry, recordOf, TAIL_SIZE, type IndexFault } from "./index-node.ts";
import { IndexReader } from "./index-reader.ts";

/** Index entries packed end to end. */
export class Entries {
  #bytes: Uint8Array;
  count = 0;

  constructor(
    readonly size: number,
    expected: number = 64,
  ) {
    this.#bytes = new Uint8Array(size * expected);
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.count * this.size);
  }

  at(index: number): Uint8Array {
    return this.#bytes.subarray(index * this.size, (index + 1) * this.size);
  }

  /** Adds an entry, and returns it to be filled in. */
  add(): Uint8Array {
    if ((this.count + 1) * this.size > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#bytes.length + this.size);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.at(this.count++);
  }

  /** In sorted entries: whether one starts with these bytes. */
  has(start: Uint8Array): boolean {
    const orderAt = (at: number): number => compareBytes(this.at(at).subarray(0, start.length), start);
    const first = firstReached(this.count, (at) => orderAt(at) >= 0);
    return first < this.count && orderAt(first) === 0;
  }

  sorted(): Entries {
    const sorted = new Entries(this.size, this.count);
    for (const index of keyOrder(this.#bytes, this.size, this.count)) sorted.add().set(this.at(index));
    return sorted;
  }

  /** In sorted entries: the records of each two in turn that have the same key. */
  *repeats(): Generator<readonly [number, number], undefined> {
    for (let index = 1; index < this.count; index++) {
      const [earlier, later] = [this.at(index - 1), this.at(index)];
      if (compareBytes(earlier.subarray(0, -TAIL_SIZE), later.subarray(0, -TAIL_SIZE)) === 0)
        yield [recordOf(earlier), recordOf(later)];
    }
    return undefined;
  }

  firstRepeat(): readonly [number, number] | undefined {
    return this.repeats().next().value;
  }
}

/** What a stored tree holds. */
export interface StoredIndex {
  readonly entries: Entries;
  /** The block of each entry. */
  readonly blocks: readonly number[];
  readonly faults: readonly IndexFault[];
}

export function storedIndex(contents: MiramContents, keyNumber: number, seen?: Set<number>): StoredIndex {
  const reader = new IndexReader(contents, keyNumber);
  const [entries, blocks] = [new Entries(reader.entrySize), new Array<number>()];
  const faults = reader.walk((entry, block) => {
    entries.add().set(entry);
    blocks.push(block);
  }, seen);
  return { entries, blocks, faults };
}

/** By the labels. */
function usedSlots({ parts }: MiramContents): number {
  return parts.reduce((sum, { label }) => sum + label.records - label.emptySlots, 0);
}

/**
 * What an index should hold, in order: its keyed records' entries, and from `stored` what only the index can know.
 * Without `stored`, a blank slot is taken for a record.
 */
export function dueEntries(contents: MiramContents, keyNumber: number, stored?: Entries): Entries {
  const { data, slots, format, head } = contents;
  const { location, size } = format.keys[keyNumber - 1];
  const due = new Entries(size + TAIL_SIZE);
  // A label that counts no index-only entry, and one entry for each record, shows that such a mark is spoilt.
  const hasIndexOnly =
    head.indexOnlyEntries > 0 || !contents.isAllKeyed || head.keys[keyNumber - 1].entries !== usedSlots(contents);
  const blankButKeyed = new Set<number>();
  for (let index = 0; stored !== undefined && index < stored.count; index++) {
    const entry = stored.at(index);
    if (isIndexOnly(entry) && hasIndexOnly) due.add().set(entry);
    else if (isFilledWith(entry, 0, 0, size)) blankButKeyed.add(recordOf(entry));
  }
  for (const { part, spans, first, count } of data.batches()) {
    const bytes = part.pack.surface.readSpans(spans);
    for (let record = first, at = 0; record < first + count; record++, at += slots.size) {
      const keyed = slots.state(bytes, at) === "used" && contents.keyedness(bytes, at);
      if (keyed === false || (keyed === "unknown" && stored !== undefined && !blankButKeyed.has(record))) continue;
      const start = at + slots.recordStart + location;
      putEntry(due.add(), 0, { key: bytes.subarray(start, start + size), record, indexOnly: false });
    }
  }
  return due.sorted();
}
