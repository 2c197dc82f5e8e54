import { indexBranch, indexLeaf } from "../layouts/index-blocks.ts";
import { fixedSlot, variableSlot } from "../layouts/records.ts";
import type { Pack } from "../volume/pack.ts";
import type { PackRegion } from "../volume/regions.ts";
import type { Cells, Stretch } from "./cells.ts";
import type { MiramContents } from "./contents.ts";

function* cellsOn(cells: Cells, pack: Pack): Generator<Stretch> {
  for (const { part, first, count } of cells.stretches(1, cells.count)) {
    for (let cell = first; part.pack === pack && cell < first + count; cell++) yield* cells.stretches(cell, 1);
  }
}

export function* miramRegions({ name, format, data, index }: MiramContents, pack: Pack): Generator<PackRegion> {
  const layout = format.variable ? variableSlot : format.rcb ? fixedSlot : undefined;
  for (const { first, spans } of cellsOn(data, pack)) {
    yield { name: `${name} record ${first}`, role: "data", layout, extents: spans, file: name, record: first };
  }
  const options = format.keys.map(({ size }) => ({ keyLength: size }));
  for (const { first, spans } of cellsOn(index, pack)) {
    const head = pack.surface.read(spans[0].offset, indexLeaf.offsets.contents);
    const [keyNumber, level] = [indexLeaf.get(head, 0, "keyNumber"), indexLeaf.get(head, 0, "level")];
    const block = { layout: level === 0 ? indexLeaf : indexBranch, options: options[keyNumber - 1] ?? options[0] };
    yield { name: `${name} index block ${first}`, role: "index", ...block, extents: spans, file: name };
  }
}
