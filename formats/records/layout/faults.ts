// What is amiss in a record that has been read: values that are not valid, and bytes that no value shows.
import type { Reading } from "./nesting.ts";
import type { RecordLayout } from "./record-layout.ts";
import { isInvalid } from "./row.ts";
import { UNMATCHED, type Node } from "./tree.ts";

function invalidUnder(node: Node, reading: Reading): number[] | undefined {
  const { cells } = reading;
  if (node.form === "filler") return undefined;
  if (node.form === "leaf") {
    if (cells[node.first] === undefined) return undefined;
    return isInvalid(cells[node.first]) && !node.name.startsWith(UNMATCHED) ? [node.first] : [];
  }
  const areas = node.form === "group" ? node.areas : node.elements.map((element) => [element]);
  const best = areas.flatMap((area) => {
    const views = area.map((view) => invalidUnder(view, reading)).filter((view) => view !== undefined);
    return views.sort((left, right) => left.length - right.length).slice(0, 1);
  });
  return best.length === 0 ? undefined : best.flat();
}

/** Of several views of the same bytes, only the one that suits them best counts. */
export function invalidLeaves({ tree }: RecordLayout, reading: Reading): readonly number[] {
  return reading.cells.some(isInvalid) ? (invalidUnder(tree.root, reading) ?? []) : [];
}

/** Marks each byte that some value of the record shows. */
export function shownBytes({ leaves }: RecordLayout, { cells, placement }: Reading, length: number): Uint8Array {
  const shown = new Uint8Array(length);
  placement.offsets.forEach((offset, leaf) => {
    if (cells[leaf] !== undefined) shown.fill(1, offset, offset + leaves[leaf].length);
  });
  return shown;
}

export function isBlank(record: Uint8Array, start: number, end: number, space: number): boolean {
  for (let at = start; at < Math.min(end, record.length); at++)
    if (record[at] !== space && record[at] !== 0) return false;
  return true;
}
