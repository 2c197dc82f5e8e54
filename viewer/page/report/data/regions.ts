import { lastAtMost } from "../../../../codecs/bisect.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import type { Columns } from "../../../report/columns.ts";
import { NONE, type REGION_COLUMNS, type RegionKind, type VolumeModel } from "../../../report/model.ts";
import { unpackTable, type Unpack } from "./blobs.ts";

/** The rows in the order of their offsets. */
function sortedRows(offsets: Int32Array): Int32Array {
  // Sorting plain numbers is many times quicker than sorting by a function; no two rows have one offset.
  const sorted = offsets.slice().sort();
  const rows = new Int32Array(offsets.length);
  for (let row = 0, position = 0; row < offsets.length; row++, position++) {
    if (sorted[position] !== offsets[row]) position = lastAtMost(sorted.length, (at) => sorted[at], offsets[row]);
    rows[position] = row;
  }
  return rows;
}

/** The regions of one image, which cover it exactly once. A region is known by the row of its first extent. */
export class Regions {
  readonly rows: number;
  readonly columns: Columns<(typeof REGION_COLUMNS)[number]>;
  readonly #byOffset: Int32Array;

  constructor(
    table: VolumeModel["regions"],
    readonly kinds: readonly RegionKind[],
    unpack: Unpack,
  ) {
    this.rows = table.rows;
    this.columns = unpackTable(table, unpack);
    this.#byOffset = sortedRows(this.columns.offset);
  }

  /** The region that holds a byte. */
  at(offset: number): number {
    const { offset: offsets, kind } = this.columns;
    let row = this.#byOffset[lastAtMost(this.rows, (position) => offsets[this.#byOffset[position]], offset)];
    while (kind[row] === NONE) row--;
    return row;
  }

  kindOf(region: number): RegionKind {
    return this.kinds[this.columns.kind[region]];
  }

  nameOf(region: number): string {
    const [{ before, after }, number] = [this.kindOf(region), this.columns.number[region]];
    return `${before}${number === NONE ? "" : number}${after}`;
  }

  extentsOf(region: number): Extent[] {
    const { offset, length, kind } = this.columns;
    const extents: Extent[] = [];
    for (let row = region; row === region || kind[row] === NONE; row++)
      extents.push({ offset: offset[row], length: length[row] });
    return extents;
  }

  where(isWanted: (kind: RegionKind) => boolean): number[] {
    const [wanted, { kind }, found] = [this.kinds.map(isWanted), this.columns, new Array<number>()];
    for (let row = 0; row < this.rows; row++) if (kind[row] !== NONE && wanted[kind[row]]) found.push(row);
    return found;
  }

  /** For each kind that occurs, its first region and the bytes of all. */
  census(): Map<RegionKind, { first: number; bytes: number }> {
    const { kind, length } = this.columns;
    const tallies: { first: number; bytes: number }[] = [];
    for (let row = 0, current = 0; row < this.rows; row++) {
      if (kind[row] !== NONE) current = kind[row];
      (tallies[current] ??= { first: row, bytes: 0 }).bytes += length[row];
    }
    const census = new Map<RegionKind, { first: number; bytes: number }>();
    tallies.forEach((tally, number) => census.set(this.kinds[number], tally));
    return census;
  }
}
