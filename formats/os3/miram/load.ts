import type { Entries } from "./entries.ts";
import { indexOnlyCount } from "./index-audit.ts";
import { IndexWriter } from "./index-writer.ts";
import type { Space } from "./space.ts";

/** Replaces all of a file's indexes with trees of these entries; false, with the old ones kept, if there is no room. */
export function buildIndexes(space: Space, indexes: readonly Entries[]): boolean {
  const { index, head } = space.contents;
  const writers = indexes.map((_, position) => new IndexWriter(space, position + 1));
  const blocks = writers.reduce((sum, writer, position) => sum + writer.blocksFor(indexes[position].count), 0);
  if (!space.reserve(index, blocks - index.count, true)) return false;
  space.truncate(index, 0);
  Object.assign(head, { freeBlock: 0, indexOnlyEntries: indexOnlyCount(indexes) });
  for (const [position, writer] of writers.entries()) writer.build(indexes[position].bytes);
  space.save();
  return true;
}

/** Records that are to follow a file's last. */
export interface NewRecords {
  readonly count: number;
  /** Ascending; by default they follow on. */
  readonly numbers: readonly number[] | undefined;
  /** A record, from 0, without any descriptor. It is good until the next call. */
  dataOf(index: number): Uint8Array;
}

/** Takes the tracks for a new file's slots and indexes, before memory is spent on either; false if there is no room. */
export function reserveFor(space: Space, { count, numbers }: NewRecords): boolean {
  const { data, index } = space.contents;
  return (
    space.reserve(data, numbers?.at(-1) ?? count, true) && space.reserve(index, indexBlocksFor(space, count), true)
  );
}

/** The blocks of all a file's indexes, if each is built with so many entries. */
export function indexBlocksFor(space: Space, entries: number): number {
  return space.contents.format.keys.reduce((sum, _, at) => sum + new IndexWriter(space, at + 1).blocksFor(entries), 0);
}

/** Fills slots that were reserved, after the file's last. Those between the records are marked as empty. */
export function loadSlots(space: Space, { count, numbers, dataOf }: NewRecords, keyed: boolean): void {
  const { data, slots, head } = space.contents;
  const end = data.count;
  const added = numbers === undefined ? count : (numbers.at(-1) ?? end) - end;
  let next = 0;
  for (const stretch of data.batches(space.extend(data, added), added)) {
    const [bytes, before] = [slots.fillers(stretch.count), next];
    for (; next < count; next++) {
      const slot = (numbers?.[next] ?? end + next + 1) - stretch.first;
      if (slot >= stretch.count) break;
      slots.put(bytes, slot * slots.size, dataOf(next), keyed);
    }
    stretch.part.label.emptySlots += stretch.count - (next - before);
    stretch.part.pack.writeSpans(stretch.spans, bytes);
  }
  head[keyed ? "hasKeyed" : "hasUnkeyed"] ||= count > 0;
  space.save();
}
