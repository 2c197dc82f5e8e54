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

/** The records of a new file. */
export interface NewRecords {
  readonly count: number;
  /** Ascending; 1, 2, 3 and so on by default. */
  readonly numbers: readonly number[] | undefined;
  /** A record, from 0, without any descriptor. It is good until the next call. */
  dataOf(index: number): Uint8Array;
}

/** Takes the tracks for a new file's slots and indexes, before memory is spent on either; false if there is no room. */
export function reserveFor(space: Space, { count, numbers }: NewRecords): boolean {
  const { data, index, format } = space.contents;
  const blocks = format.keys.reduce((sum, _, at) => sum + new IndexWriter(space, at + 1).blocksFor(count), 0);
  return space.reserve(data, numbers?.at(-1) ?? count, true) && space.reserve(index, blocks, true);
}

/** Fills the slots that were reserved. Those between the records are marked as empty. */
export function loadSlots(space: Space, { count, numbers, dataOf }: NewRecords): void {
  const { data, slots, format, head } = space.contents;
  const [keyed, last] = [format.keys.length > 0, numbers?.at(-1) ?? count];
  let next = 0;
  for (const stretch of data.batches(space.extend(data, last), last)) {
    const [bytes, before] = [slots.fillers(stretch.count), next];
    for (; next < count; next++) {
      const slot = (numbers?.[next] ?? next + 1) - stretch.first;
      if (slot >= stretch.count) break;
      slots.put(bytes, slot * slots.size, dataOf(next), keyed);
    }
    stretch.part.label.emptySlots += stretch.count - (next - before);
    stretch.part.pack.writeSpans(stretch.spans, bytes);
  }
  head[keyed ? "hasKeyed" : "hasUnkeyed"] = count > 0;
  space.save();
}
