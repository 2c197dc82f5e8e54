import { TABLE_SECTOR } from "../layouts/grantb.ts";
import type { Entry } from "./model.ts";

/** One way in which a directory entry may lead to a granule. Which of them the machine used has not been seen. */
export interface Pointer {
  /** Which of the entry's four words. */
  readonly word: number;
  /** The bits that are an address. One real disc has 2008 hex for sector 8, yet an X1216 has sectors above 2000. */
  readonly mask: number;
  /** How far into the granule it points. */
  readonly plus: number;
}

export const OUR_POINTER: Pointer = { word: 0, mask: 0xffff, plus: 0 };

/** The plainest come first, and win a tie. */
export const POINTERS: readonly Pointer[] = [0xffff, 0x3fff, 0x1fff].flatMap((mask) =>
  [0, TABLE_SECTOR].flatMap((plus) => [0, 1, 2, 3].map((word) => ({ word, mask, plus }))),
);

export function follow({ word, mask, plus }: Pointer, entry: Entry): number {
  return (entry.words[word] & mask) - plus;
}

/** An entry's words once they lead to a granule. `flags` has the bits that entries of this volume set beside an address. */
export function pointedAt(
  { word, mask, plus }: Pointer,
  granule: number,
  words: readonly number[],
  flags: number,
): number[] {
  return words.with(word, granule > mask ? granule + plus : (granule + plus) | (flags & ~mask));
}

export interface Matches {
  readonly addresses: ReadonlyMap<Entry, number>;
  /** The way that works for most entries, if one does. */
  readonly pointer: Pointer | undefined;
}

/** Pairs entries with the granules that they point to, trying first the way that explains the most. */
export function matchEntries(entries: readonly Entry[], granules: Iterable<number>): Matches {
  const unclaimed = new Set(granules);
  const addresses = new Map<Entry, number>();
  let usual: Pointer | undefined;
  for (const untried = [...POINTERS]; untried.length > 0 && addresses.size < entries.length;) {
    const open = entries.filter((entry) => !addresses.has(entry));
    const reach = (pointer: Pointer): number =>
      new Set(open.map((entry) => follow(pointer, entry)).filter((address) => unclaimed.has(address))).size;
    const reaches = untried.map(reach);
    const hits = Math.max(...reaches);
    if (hits === 0) break;
    const [pointer] = untried.splice(reaches.indexOf(hits), 1);
    const isMajority = hits * 2 >= open.length;
    // Dropping bits makes a chance match likelier, so it must explain most of what is left.
    if (pointer.mask !== OUR_POINTER.mask && !isMajority) continue;
    if (addresses.size === 0 && isMajority && (hits > 1 || entries.length === 1 || pointer.word === OUR_POINTER.word))
      usual = pointer;
    const within = new Set(unclaimed);
    for (const entry of open) {
      const address = follow(pointer, entry);
      if (unclaimed.delete(address) || (pointer === usual && within.has(address))) addresses.set(entry, address);
    }
  }
  return { addresses, pointer: usual };
}
