import type { FileEntry, VolumeSet } from "../../formats/access/system.ts";
import { ENTRY_COLUMNS, NODE_COLUMNS, type TreeModel } from "./model.ts";
import { TableWriter } from "./packing.ts";
import type { Workspace } from "./workspace.ts";

/** Packs every node that an index's root leads to, each once; undefined if the index is no tree that can be read. */
export function packTree(
  set: VolumeSet,
  file: FileEntry,
  index: number,
  { blobs, heap, limits, leftOut }: Workspace,
): TreeModel | undefined {
  const root = set.indexNode?.(file, index);
  if (root === undefined) return undefined;
  const [nodes, entries] = [new TableWriter(NODE_COLUMNS), new TableWriter(ENTRY_COLUMNS)];
  const reached = new Set([root.number]);
  for (const number of reached) {
    if (heap.size >= limits.heap) {
      leftOut.push(`Only the first ${nodes.rows} blocks of index ${index} of ${file.name} are drawn.`);
      break;
    }
    const node = set.indexNode?.(file, index, number);
    if (node === undefined) continue;
    nodes.add({ ...node, first: entries.rows, count: node.entries.length });
    for (const { key, pointer } of node.entries) {
      entries.columns.pointer.push(pointer);
      entries.columns.keyAt.push(heap.add(key));
      entries.columns.keyLength.push(key.length);
      if (node.level > 0) reached.add(pointer);
    }
  }
  return nodes.rows === 0 ? undefined : { index, nodes: nodes.finish(blobs), entries: entries.finish(blobs) };
}
