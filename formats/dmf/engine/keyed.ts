/** The operations that go through an index. */
import { readChain } from "../volume/chains.ts";
import { keyIn, type IndexEntry } from "../volume/indexes.ts";
import type { IndexLabel } from "../volume/labels.ts";
import { BrokenChain, END, isInside } from "../volume/sectors.ts";
import type { Access } from "./access.ts";
import { failed, NORMAL, type Result } from "./outcome.ts";
import { lastPassed } from "./position.ts";

interface Lookup {
  readonly entries: readonly IndexEntry[];
  /** The first entry whose key is not lower than the one wanted. */
  readonly position: number;
  /** The entry with that key, or else the next lower one. */
  readonly start: IndexEntry | undefined;
  /** The status if no record has the key. */
  readonly miss: "4" | "8" | "9";
}

function lookUp(access: Access, index: IndexLabel, key: string): Lookup {
  const entries = access.entriesOf(index);
  let [position, high] = [0, entries.length];
  while (position < high) {
    const middle = (position + high) >>> 1;
    if (entries[middle].key < key) position = middle + 1;
    else high = middle;
  }
  if (entries[position]?.key === key) return { entries, position, start: entries[position], miss: "4" };
  return { entries, position, start: entries[position - 1], miss: position === 0 ? "9" : "8" };
}

/** Stands before an entry's record, or with no entry at the start of the file. */
function moveTo(access: Access, entry: IndexEntry | undefined): void {
  if (entry !== undefined && entry.prior !== END && !isInside(access.disc, entry.prior))
    throw new BrokenChain(entry.sector);
  access.moveAfter(entry?.prior ?? END);
}

/** Makes the next record current and gives its key; undefined at the end of the file. */
function nextKey(access: Access, index: IndexLabel, locking: boolean): string | undefined {
  if (access.at.next === END) return undefined;
  access.advance(locking);
  return keyIn(access.currentText(), index);
}

/** Reads on from the nearest entry, to the first record whose key is not lower. */
function scanFile(
  access: Access,
  index: IndexLabel,
  key: string,
  lookup: Lookup,
  locking: boolean,
): string | undefined {
  moveTo(access, lookup.start);
  let found = nextKey(access, index, locking);
  while (found !== undefined && found < key) found = nextKey(access, index, locking);
  return found;
}

/** Where the file is in another order, only the index knows which record comes next. */
function scanIndex(
  access: Access,
  index: IndexLabel,
  { entries, position }: Lookup,
  locking: boolean,
): string | undefined {
  for (let at = position; at < entries.length; at++) {
    moveTo(access, entries[at]);
    if (nextKey(access, index, locking) === entries[at].key) return entries[at].key;
  }
  return undefined;
}

export function read(access: Access, key: string, locking: boolean): Result {
  const { index } = access.file;
  if (index === undefined || !access.isReadable) return failed("B");
  const lookup = lookUp(access, index, key);
  const found = index.inSequence
    ? scanFile(access, index, key, lookup, locking)
    : scanIndex(access, index, lookup, locking);
  if (found === undefined) {
    access.moveAfter(index.inSequence ? lastPassed(access.at) : readChain(access.disc, access.file.label.data).last);
    return failed(lookup.miss);
  }
  if (locking) access.lockCurrent();
  return { ...(found === key ? NORMAL : failed(lookup.miss)), record: access.currentRecord() };
}

/** Writes wherever the key's entry leads, without looking at what is there. */
export function write(access: Access, key: string, record: string): Result {
  const { index, action } = access.file;
  if (index === undefined || !access.isReadable) return failed("B");
  if (action === "INPUT") return failed("5");
  const { entries, start, miss } = lookUp(access, index, key);
  moveTo(access, start ?? entries[0]);
  if (start?.key !== key || access.at.next === END) return failed(miss);
  access.advance();
  access.overwrite(record);
  return NORMAL;
}
