// Which of a layout's leaves one record has, and where.
import { isSameCell, type Cell } from "./row.ts";
import { UNMATCHED, type Filler, type Node, type Table, type Tree } from "./tree.ts";
import { bytesIn } from "./words.ts";

export const ABSENT = -1;

export interface Placement {
  /** For each leaf. */
  readonly offsets: Int32Array;
  readonly fillers: readonly (readonly [Filler, offset: number])[];
  /** The elements in use, for each array that the record has and that another field counts. */
  readonly counts: ReadonlyMap<Table, number>;
  /** The arrays whose count makes no sense. They are taken as full, so that nothing is lost. */
  readonly miscounted: readonly Table[];
  /** The alternatives that a field's value chose, each with that field's offset. */
  readonly chosen: readonly (readonly [Node, offset: number])[];
  /** The leaves that stand in where no alternative was chosen. */
  readonly unmatched: readonly Node[];
  /** Where the record ends, if it is no longer than it needs to be. */
  readonly end: number;
}

/** The values that steer the walk. */
export interface Guide {
  /** Undefined if it is not known. */
  cellAt(leaf: number, offset: number): Cell | undefined;
  /** Decides on an alternative where the field that tells is not known. */
  has?(node: Node): boolean;
}

/** Each method takes how much shorter than full the record is so far, and gives the same for after its node. */
class Walk implements Placement {
  readonly offsets: Int32Array;
  readonly fillers: [Filler, number][] = [];
  readonly counts = new Map<Table, number>();
  readonly miscounted: Table[] = [];
  readonly chosen: [Node, number][] = [];
  readonly unmatched: Node[] = [];
  readonly end: number;

  constructor(
    private readonly tree: Tree,
    private readonly guide: Guide,
  ) {
    this.offsets = new Int32Array(tree.leaves.length).fill(ABSENT);
    this.end = tree.root.end - this.#node(tree.root, 0);
  }

  #node(node: Node, saved: number): number {
    if (node.form === "array") return this.#array(node, saved);
    if (node.form === "leaf") this.offsets[node.first] = node.offset - saved;
    else if (node.form === "filler") this.fillers.push([node, node.offset - saved]);
    else
      for (const area of node.areas) saved = area.length === 1 ? this.#node(area[0], saved) : this.#area(area, saved);
    return saved;
  }

  #count(table: Table, counter: number): number {
    const offset = this.offsets[counter];
    const cell = offset === ABSENT ? undefined : this.guide.cellAt(counter, offset);
    const stated = cell === undefined || (typeof cell === "object" && cell !== null) ? NaN : Number(cell);
    const isSound = stated >= 0 && stated <= table.elements.length;
    if (!isSound) this.miscounted.push(table);
    const count = isSound ? stated : table.elements.length;
    this.counts.set(table, count);
    return count;
  }

  #array(table: Table, saved: number): number {
    const { elements, counter, end } = table;
    const count = counter === undefined ? elements.length : this.#count(table, counter);
    for (let index = 0; index < count; index++) saved = this.#node(elements[index], saved);
    return this.tree.isShrunk && count < elements.length ? saved + end - elements[count].offset : saved;
  }

  #isChosen(node: Node, saved: number): boolean {
    if (node.when === undefined) return false;
    const { leaf, cells } = node.when;
    const own = this.tree.leaves[leaf].column.field.offset;
    const offset = this.offsets[leaf] === ABSENT ? Math.max(own - saved, 0) : this.offsets[leaf];
    const cell = this.guide.cellAt(leaf, offset);
    const isChosen =
      cell === undefined ? this.guide.has?.(node) === true : cells.some((wanted) => isSameCell(cell, wanted));
    if (isChosen) this.chosen.push([node, offset]);
    return isChosen;
  }

  /** Alternatives keep the room of the longest, unless one shrinks or they end the record. */
  #area(area: readonly Node[], saved: number): number {
    const chosen = area.find((node) => this.#isChosen(node, saved));
    const full = area.reduce((end, node) => Math.max(end, node.end), 0);
    let [end, mayShrink] = [0, full === this.tree.root.end];
    for (const node of chosen === undefined ? area.filter(({ when }) => when === undefined) : [chosen]) {
      if (node.name.startsWith(UNMATCHED)) this.unmatched.push(node);
      const after = this.#node(node, saved);
      [end, mayShrink] = [Math.max(end, node.end - after), mayShrink || after > saved];
    }
    return mayShrink ? full - end : saved;
  }
}

export function placementOf(tree: Tree, guide: Guide): Placement {
  return new Walk(tree, guide);
}

/** Undefined if the record lacks the leaf, or ends before a view that only longer records have. */
export function cellIn(tree: Tree, record: Uint8Array, { offsets }: Placement, leaf: number): Cell | undefined {
  const [offset, { column, shared }] = [offsets[leaf], tree.leaves[leaf]];
  const isBeyond = shared !== undefined && bytesIn(offset, tree.isWords) >= record.length;
  return offset === ABSENT || isBeyond ? undefined : column.read(record, offset);
}
