// Changes some fields of a record, and leaves every other byte as it is.
import { toHex } from "../../../codecs/bytes.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { storedCell, type Column } from "./columns.ts";
import type { Reading } from "./nesting.ts";
import { ABSENT, placementOf, type Placement } from "./placement.ts";
import type { RecordLayout } from "./record-layout.ts";
import { isEmpty, type RowSource } from "./record-writer.ts";
import { isInvalid, isSameCell, type Cell } from "./row.ts";
import { bytesIn } from "./words.ts";

/** One record and what a row says of it. */
export class RecordPatch {
  readonly stored: Reading;
  /** The values that differ from what is stored, by leaf. */
  readonly #changes = new Map<number, unknown>();
  readonly #values: unknown[] = [];
  #hasFaults = false;

  /** `isFixed`: the record must keep its length. */
  constructor(
    private readonly layout: RecordLayout,
    private readonly record: Uint8Array,
    private readonly isFixed: boolean,
    private readonly onFault: RowSource["onFault"],
  ) {
    this.stored = layout.read(record);
  }

  /**
   * A leaf whose value is undefined keeps its bytes. Gives the changed record, the very same object if no value differs,
   * or undefined if a fault was told.
   */
  apply(valueOf: RowSource["valueOf"]): Uint8Array | undefined {
    for (const leaf of this.layout.columns.keys()) this.#attempt(leaf, () => this.#take(leaf, valueOf(leaf)));
    if (this.#hasFaults) return undefined;
    if (this.#changes.size === 0) return this.record;
    const placement = this.layout.fixedPlacement ?? this.#newPlacement();
    const isMoved = placement.offsets.some((offset, leaf) => offset !== this.stored.placement.offsets[leaf]);
    const record = this.#written(isMoved ? this.#rearranged(placement) : this.record, placement);
    return this.#hasFaults ? undefined : record;
  }

  #attempt(leaf: number, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      this.#hasFaults = true;
      this.onFault(leaf, error);
    }
  }

  #refuse(leaf: number, reason: string): void {
    this.#hasFaults = true;
    this.onFault(leaf, new EncodeError(reason));
  }

  #take(leaf: number, value: unknown): void {
    this.#values[leaf] = value;
    if (value !== undefined && !this.#isAsStored(leaf, value)) this.#changes.set(leaf, value);
  }

  #isAsStored(leaf: number, value: unknown): boolean {
    const [stored, { column, shared }] = [this.stored.cells[leaf], this.layout.tree.leaves[leaf]];
    if (value === stored || (isEmpty(value) && isEmpty(stored))) return true;
    // One of several views of some bytes may be left empty.
    if (value === null && shared !== undefined) return true;
    if (stored === undefined) return false;
    if (isInvalid(value) && this.#hasBytes(leaf, String(value.hex))) return true;
    if (typeof stored === "number" && value === String(stored)) return true;
    const cell = storedCell(column, value);
    // The last text of a record of varying length shows its spaces.
    return !isInvalid(value) && (isSameCell(cell, stored) || (column.kind === "text" && cell === unpadded(stored)));
  }

  /** Fewer bytes than the field has stand for a record that ends there, or has only spaces left. */
  #hasBytes(leaf: number, hex: string): boolean {
    const [stored, { size, charset }] = [this.stored.cells[leaf], this.layout.columns[leaf]];
    if (isInvalid(stored) && stored.hex === hex.toLowerCase()) return true;
    if (this.layout.isWords) return false;
    const start = this.stored.placement.offsets[leaf];
    const own = toHex(this.record.subarray(start, start + size));
    return own === hex.toLowerCase().padEnd(own.length, toHex(Uint8Array.of(charset.space)));
  }

  #newPlacement(): Placement {
    const { tree, columns } = this.layout;
    const cellAt = (leaf: number, offset: number): Cell | undefined =>
      this.#changes.has(leaf)
        ? this.#cellOf(leaf)
        : (this.stored.cells[leaf] ?? columns[leaf].read(this.record, offset));
    return placementOf(tree, { cellAt });
  }

  #cellOf(leaf: number): Cell | undefined {
    let cell: Cell | undefined;
    this.#attempt(leaf, () => (cell = storedCell(this.layout.columns[leaf], this.#changes.get(leaf))));
    return cell;
  }

  /** After a change of a count or a kind: what the record keeps moves to its new place, and what it gains is due. */
  #rearranged(placement: Placement): Uint8Array {
    const { layout, record: old } = this;
    const before = this.stored.placement;
    if (layout.isWords) {
      const [leaf] = this.#changes.keys();
      this.#refuse(leaf, "in a layout of words, a count or a kind is changed only by --replace");
      return old;
    }
    const length = this.isFixed ? old.length : placement.end + Math.max(0, old.length - before.end);
    const record = new Uint8Array(length).fill(layout.fill);
    const move = (from: number, to: number, size: number): void => {
      if (to < length) record.set(old.subarray(from, from + Math.min(size, length - to)), to);
    };
    move(0, 0, old.length);
    for (const [leaf, { size }] of layout.columns.entries()) {
      const from = before.offsets[leaf];
      if (from !== ABSENT && from !== placement.offsets[leaf]) record.fill(layout.fill, from, from + size);
    }
    if (!this.isFixed) move(before.end, placement.end, old.length);
    for (const [filler, to] of placement.fillers) {
      const from = before.fillers.find(([other]) => other === filler)?.[1];
      if (from !== undefined) move(from, to, filler.end - filler.offset);
      else if (filler.bytes !== undefined && to + filler.bytes.length <= length) record.set(filler.bytes, to);
    }
    for (const [leaf, { column, shared }] of layout.tree.leaves.entries()) {
      const [from, to, value] = [before.offsets[leaf], placement.offsets[leaf], this.#values[leaf]];
      if (from !== ABSENT && to !== ABSENT) move(from, to, column.size);
      const isDropped = from !== ABSENT && to === ABSENT && !isEmpty(value);
      const isGained = from === ABSENT && to !== ABSENT && (shared === undefined || !isEmpty(value));
      if (isDropped || isGained) this.#changes.set(leaf, value);
    }
    return record;
  }

  #written(base: Uint8Array, { offsets }: Placement): Uint8Array {
    const { columns, isWords, fill } = this.layout;
    const placed = [...this.#changes].filter(([leaf, value]) => {
      if (offsets[leaf] === ABSENT && !isEmpty(value))
        this.#refuse(leaf, "the record's count or kind leaves no place for this value");
      return offsets[leaf] !== ABSENT;
    });
    const endOf = (leaf: number): number => bytesIn(offsets[leaf] + columns[leaf].field.length, isWords);
    const record = new Uint8Array(placed.reduce((end, [leaf]) => Math.max(end, endOf(leaf)), base.length));
    record.fill(fill).set(base);
    // An emptied view gives way to another of the same bytes.
    placed.sort(([, left], [, right]) => Number(isEmpty(right)) - Number(isEmpty(left)));
    for (const [leaf, value] of placed) this.#attempt(leaf, () => columns[leaf].write(record, value, offsets[leaf]));
    for (const [leaf, value] of this.#hasFaults ? [] : placed) {
      if (
        !isEmpty(value) &&
        !isSameCell(unpadded(columns[leaf].read(record, offsets[leaf])), unpadded(this.#cellOf(leaf)))
      )
        this.#refuse(
          leaf,
          "this disagrees with another changed field that has the same bytes; change only one of them",
        );
    }
    const last = placed.find(([leaf]) => endOf(leaf) === record.length);
    return last === undefined ? record : trimmed(record, base.length, columns[last[0]]);
  }
}

function unpadded(cell: Cell | undefined): Cell | undefined {
  return typeof cell === "string" ? cell.trimEnd() : cell;
}

/** A record that ended within its last text grows only by the characters that the text now needs. */
function trimmed(record: Uint8Array, least: number, { kind, charset }: Column): Uint8Array {
  let end = record.length;
  while (kind === "text" && end > least && record[end - 1] === charset.space) end--;
  return record.subarray(0, end);
}
