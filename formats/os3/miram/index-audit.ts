import { compareBytes, equalBytes } from "../../../codecs/bytes.ts";
import { Claims, trueKeyLocation } from "./claims.ts";
import type { MiramContents } from "./contents.ts";
import { dueEntries, storedIndex, type Entries, type StoredIndex } from "./entries.ts";
import { IndexFault, isIndexOnly, recordOf } from "./index-node.ts";
import { nextFreeBlock } from "./index-reader.ts";

/** What comparing a file's indexes with its records shows. */
export interface IndexAudit {
  /** The first fault of each index by its key, and under 0 that of their blocks as a whole. */
  readonly faults: ReadonlyMap<number, IndexFault>;
  /** By key, two records that share a value and may not. */
  readonly repeats: ReadonlyMap<number, readonly [number, number]>;
  /** The keys whose trees can be read throughout, and have as many entries as the label counts. */
  readonly whole: ReadonlySet<number>;
  readonly claims: Claims;
}

/** What an index should hold, in order. The blocks are numbered across the volumes, so with one missing none is read. */
export function rightEntries(contents: MiramContents, keyNumber: number): Entries {
  return dueEntries(contents, keyNumber, contents.isWhole ? storedIndex(contents, keyNumber).entries : undefined);
}

function firstDifference({ entries, blocks }: StoredIndex, due: Entries): readonly [text: string, block: number] {
  let at = 0;
  while (at < entries.count && at < due.count && equalBytes(entries.at(at), due.at(at))) at++;
  const isLacking = at === entries.count || (at < due.count && compareBytes(due.at(at), entries.at(at)) < 0);
  const text = isLacking
    ? `lacks the key of record ${recordOf(due.at(at))}`
    : `has a key that record ${recordOf(entries.at(at))} does not`;
  return [text, blocks[Math.min(at, blocks.length - 1)] ?? 0];
}

export function indexOnlyCount(indexes: readonly Entries[]): number {
  let count = 0;
  for (const entries of indexes)
    for (let at = 0; at < entries.count; at++) count += Number(isIndexOnly(entries.at(at)));
  return count;
}

/** `seen` has the blocks of the trees. With the free ones they must be all that there are. */
function accountFault(contents: MiramContents, seen: Set<number>, indexOnly: number): IndexFault | undefined {
  const { head, index, name } = contents;
  try {
    for (let block = head.freeBlock; block !== 0; block = nextFreeBlock(contents, block)) {
      if (seen.has(block)) return new IndexFault(`the free index blocks of ${name} lead back to block ${block}`, block);
      seen.add(block);
    }
  } catch (error) {
    if (error instanceof IndexFault) return error;
    throw error;
  }
  if (seen.size !== index.count)
    return new IndexFault(`${index.count - seen.size} index blocks of ${name} are neither used nor free`, 0);
  if (indexOnly === head.indexOnlyEntries) return undefined;
  return new IndexFault(
    `${name} has ${indexOnly} index-only entries, but its label counts ${head.indexOnlyEntries}`,
    0,
  );
}

/** Compares each index with the records. A key that the label puts in the wrong place is moved, in memory. */
export function auditIndexes(contents: MiramContents): IndexAudit {
  const [faults, repeats] = [new Map<number, IndexFault>(), new Map<number, readonly [number, number]>()];
  const [whole, seen, claims] = [new Set<number>(), new Set<number>(), new Claims(contents)];
  if (!contents.isWhole) return { faults, repeats, whole, claims };
  let indexOnly = 0;
  for (const [at, { location, duplicates }] of contents.format.keys.entries()) {
    const [keyNumber, counted] = [at + 1, contents.head.keys[at].entries];
    const stored = storedIndex(contents, keyNumber, seen);
    const due = dueEntries(contents, keyNumber, stored.entries);
    let difference: readonly [text: string, block: number] | undefined;
    if (!equalBytes(stored.entries.bytes, due.bytes)) {
      const place = trueKeyLocation(contents, keyNumber, stored.entries);
      if (place === undefined) claims.add(keyNumber, stored, due);
      else contents.moveKey(keyNumber, place);
      const moved = `has the keys at byte ${place} of the records, but its label says ${location}`;
      difference = place === undefined ? firstDifference(stored, due) : [moved, 0];
    } else if (counted !== due.count) difference = [`has ${due.count} entries, but its label counts ${counted}`, 0];
    const fault =
      stored.faults.at(0) ??
      (difference && new IndexFault(`index ${keyNumber} of ${contents.name} ${difference[0]}`, difference[1]));
    const repeat = duplicates || (fault !== undefined && claims.isEmpty) ? undefined : due.firstRepeat();
    if (fault !== undefined) faults.set(keyNumber, fault);
    if (repeat !== undefined) repeats.set(keyNumber, repeat);
    if (stored.faults.length === 0 && stored.entries.count === counted) whole.add(keyNumber);
    indexOnly += indexOnlyCount([due]);
  }
  const fault = faults.size === 0 ? accountFault(contents, seen, indexOnly) : undefined;
  if (fault !== undefined) faults.set(0, fault);
  return { faults, repeats, whole, claims };
}
