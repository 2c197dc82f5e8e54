import { indexOnlyCount } from "../checks/indexes.ts";
import type { Entries } from "./entries.ts";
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

/** Fills a new file's slots; false if there is no room. `dataOf` gives a record, from 0, without any descriptor. */
export function loadSlots(space: Space, count: number, dataOf: (index: number) => Uint8Array): boolean {
  const { data, slots, format, head } = space.contents;
  const keyed = format.keys.length > 0;
  if (!space.reserve(data, count, true)) return false;
  for (const stretch of data.batches(space.extend(data, count), count)) {
    const bytes = new Uint8Array(stretch.count * slots.size);
    for (let at = 0; at < stretch.count; at++) slots.put(bytes, at * slots.size, dataOf(stretch.first - 1 + at), keyed);
    stretch.part.pack.writeSpans(stretch.spans, bytes);
  }
  head[keyed ? "hasKeyed" : "hasUnkeyed"] = count > 0;
  space.save();
  return true;
}
