// What is amiss in a record that has been read: values that are not valid, and bytes that no value shows.
import { equalBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { Reading } from "./nesting.ts";
import { ABSENT, type Placement } from "./placement.ts";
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

function hidesData(bytes: Uint8Array, shown: Uint8Array, space: number): boolean {
  for (let at = shown.indexOf(0); at >= 0; at = shown.indexOf(0, at + 1))
    if (!isBlank(bytes, at, at + 1, space)) return true;
  return false;
}

/** What a program leaves in fields that it has cleared: blanks, low or high values, and the digits and signs of zero. */
function clearedBytes(charset: Charset): number[] {
  return [0, 0x0c, 0x0f, 0xff, charset.space, ...["0", "{"].map((zero) => charset.codeOf(zero.charCodeAt(0)))];
}

/** Whether there is data where only a record with a higher count, or of another kind, has a value. */
function hasLeftovers(layout: RecordLayout, record: Uint8Array, placement: Placement, shown: Uint8Array): boolean {
  const { offsets, fillers, end } = placement;
  const unused = new Uint8Array(record.length).fill(1, end, layout.tree.root.end);
  layout.leaves.forEach(({ offset, length }, leaf) => {
    if (offsets[leaf] === ABSENT) unused.fill(1, offset, offset + length);
  });
  for (const [filler, at] of fillers) unused.fill(0, at, at + filler.end - filler.offset);
  const cleared = clearedBytes(layout.charset);
  return record.some((byte, at) => unused[at] > shown[at] && !cleared.includes(byte));
}

/** Each is a sentence that may hold for many records. */
export function remarksOn(layout: RecordLayout, record: Uint8Array, reading: Reading): string[] {
  const { offsets, fillers, miscounted, unmatched } = reading.placement;
  const remarks = miscounted.map(
    ({ name, elements }) => `the count of "${name}" is not from 0 to ${elements.length}, so all its elements are given`,
  );
  for (const { name, first, offset, end } of unmatched) {
    const at = offsets[first];
    if (layout.isWords || !isBlank(record, at, at + end - offset, layout.charset.space))
      remarks.push(`it is of no kind that the layout names, so its bytes are given as hex in "${name}"`);
  }
  let shown: Uint8Array | undefined;
  if (!layout.isWords && offsets.includes(ABSENT)) {
    shown = shownBytes(layout, reading, record.length);
    if (hasLeftovers(layout, record, reading.placement, shown))
      remarks.push(
        "it has data in room that its count or kind leaves unused; that is left out, but --format raw gives it",
      );
  }
  for (const [{ name, offset, end, bytes }, at] of fillers) {
    const stop = at + end - offset;
    if (isBlank(record, at, stop, layout.charset.space) || (bytes && equalBytes(bytes, record.subarray(at, stop))))
      continue;
    shown ??= shownBytes(layout, reading, record.length);
    if (hidesData(record.subarray(at, stop), shown.subarray(at, stop), layout.charset.space))
      remarks.push(
        `the filler "${name}" at offset ${offset} is not blank, and is left out; --keep-filler, or another type, gives it`,
      );
  }
  return remarks;
}
