// Makes a record of a value for each leaf.
import { fromHex } from "../../../codecs/bytes.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { storedCell } from "./columns.ts";
import { ABSENT, placementOf, type Placement } from "./placement.ts";
import { isInvalid, isSameCell, type Cell } from "./row.ts";
import type { Leaf, Node, Tree } from "./tree.ts";

export interface RowSource {
  /** Undefined if there is none. It may throw an `EncodeError`. */
  valueOf(leaf: number): unknown;
  onFault(leaf: number, error: EncodeError): void;
  /** Writes a leaf with no value between, if that gives the same bytes; false if it does not. */
  put?(leaf: number, record: Uint8Array, at: number): boolean;
  /** A record may end within a field, as its short hex shows. */
  readonly mayBeCut?: boolean;
}

/** Stands for a value whose fault has been told. */
const FAULTY = Symbol("faulty");
/** Of writing views of the same bytes. A later round mends a sign or padding that another view wrote in its own way. */
const ROUNDS = 4;

export const isEmpty = (value: unknown): boolean => value === undefined || value === null || value === "";

export class RecordWriter {
  /** Where the record ends, if a field is cut short. */
  cut: number | undefined;
  hasFaults = false;
  readonly #values: unknown[] = [];
  readonly #leaves: readonly Leaf[];

  constructor(
    private readonly tree: Tree,
    private readonly source: RowSource,
    private readonly record: Uint8Array,
  ) {
    this.#leaves = tree.leaves;
  }

  /** As the row's own counts and kinds have it. */
  placement(): Placement {
    const cellAt = (leaf: number): Cell | undefined => {
      const { isOptional, shared, column } = this.#leaves[leaf];
      const value = this.#value(leaf);
      if (value === FAULTY || (isEmpty(value) && (isOptional || shared !== undefined))) return undefined;
      return this.#attempt(leaf, () => storedCell(column, value));
    };
    return placementOf(this.tree, { cellAt, has: (node) => this.#hasValues(node) });
  }

  write(placement: Placement): void {
    const { offsets, fillers, chosen } = placement;
    for (const [{ bytes }, offset] of fillers) if (bytes !== undefined) this.record.set(bytes, offset);
    const views = new Map<object, number[]>();
    for (let leaf = 0; leaf < offsets.length; leaf++) {
      const { shared } = this.#leaves[leaf];
      const isAlone = offsets[leaf] !== ABSENT && shared === undefined;
      if (isAlone && this.source.put?.(leaf, this.record, offsets[leaf]) === true) continue;
      const value = this.#value(leaf);
      if (value === FAULTY) continue;
      if (offsets[leaf] === ABSENT) {
        if (!isEmpty(value)) this.refuse(leaf, "the record's count or kind leaves no place for this value");
      } else if (shared === undefined) this.#writeAlone(leaf, value, offsets[leaf]);
      else if (views.has(shared)) views.get(shared)?.push(leaf);
      else views.set(shared, [leaf]);
    }
    for (const leaves of views.values()) this.#writeViews(leaves, offsets);
    for (const [{ when }, offset] of chosen) {
      if (when === undefined || !isEmpty(this.#value(when.leaf))) continue;
      const { column } = this.#leaves[when.leaf];
      const found = column.read(this.record, offset);
      if (!when.cells.some((cell) => isSameCell(cell, found))) column.write(this.record, when.cells[0], offset);
    }
  }

  refuse(leaf: number, reason: string): void {
    this.#fail(leaf, new EncodeError(reason));
  }

  #fail(leaf: number, error: EncodeError): void {
    this.#values[leaf] = FAULTY;
    this.hasFaults = true;
    this.source.onFault(leaf, error);
  }

  #attempt<Result>(leaf: number, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      this.#fail(leaf, error);
      return undefined;
    }
  }

  #value(leaf: number): unknown {
    if (this.#values[leaf] === undefined) this.#attempt(leaf, () => (this.#values[leaf] = this.source.valueOf(leaf)));
    return this.#values[leaf];
  }

  #hasValues({ first, last }: Node): boolean {
    for (let leaf = first; leaf < last; leaf++) if (!isEmpty(this.#value(leaf))) return true;
    return false;
  }

  /** The bytes of a field in which the record ended; undefined for any other value. */
  #cutBytes(leaf: number, value: unknown): Uint8Array | undefined {
    const { size, field } = this.#leaves[leaf].column;
    const bytes =
      isInvalid(value) && typeof value.hex === "string" && size === field.length ? fromHex(value.hex) : undefined;
    return bytes !== undefined && bytes.length < size ? bytes : undefined;
  }

  /** Whether any leaf after this one has more than a record that ended here would give. */
  #isFollowed(leaf: number): boolean {
    const start = this.#leaves[leaf].column.field.offset;
    return this.#leaves.some(({ column }, other) => {
      const value = column.field.offset > start ? this.#value(other) : undefined;
      return !isEmpty(value) && !(isInvalid(value) && value.hex === "");
    });
  }

  #writeAlone(leaf: number, value: unknown, offset: number): void {
    const rest = this.source.mayBeCut === true ? this.#cutBytes(leaf, value) : undefined;
    if (rest !== undefined && (offset >= (this.cut ?? Infinity) || !this.#isFollowed(leaf))) {
      this.record.set(rest, offset);
      this.cut = Math.min(this.cut ?? Infinity, offset + rest.length);
    } else this.#attempt(leaf, () => this.#leaves[leaf].column.write(this.record, value, offset));
  }

  /** Any of them may be left empty, and those that are not must agree. */
  #writeViews(leaves: readonly number[], offsets: Int32Array): void {
    const { record } = this;
    for (const leaf of leaves) if (this.#value(leaf) === "") this.#writeAlone(leaf, "", offsets[leaf]);
    const given: [leaf: number, cell: Cell][] = [];
    for (const leaf of leaves) {
      const [value, { column }] = [this.#value(leaf), this.#leaves[leaf]];
      const rest = this.#cutBytes(leaf, value);
      if (rest !== undefined) record.set(rest, offsets[leaf]);
      const cell =
        isEmpty(value) || rest !== undefined ? undefined : this.#attempt(leaf, () => storedCell(column, value));
      if (cell !== undefined) given.push([leaf, cell]);
    }
    const mayAllBeEmpty = leaves.some(
      (leaf) => this.#value(leaf) === "" || this.#value(leaf) === FAULTY || isInvalid(this.#value(leaf)),
    );
    if (given.length === 0 && !mayAllBeEmpty) this.#writeAlone(leaves[0], this.#value(leaves[0]), offsets[leaves[0]]);
    const isWrong = ([leaf, cell]: [number, Cell]): boolean =>
      !isSameCell(this.#leaves[leaf].column.read(record, offsets[leaf]), cell);
    for (let round = 0; round < ROUNDS && given.some(isWrong); round++)
      for (const view of given)
        if (isWrong(view)) this.#leaves[view[0]].column.write(record, view[1], offsets[view[0]]);
    const [wrong] = given.find(isWrong) ?? [];
    if (wrong === undefined) return;
    const endOf = (leaf: number): number => offsets[leaf] + this.#leaves[leaf].column.field.length;
    const [rival = wrong] =
      given.findLast(([leaf]) => leaf !== wrong && offsets[leaf] < endOf(wrong) && offsets[wrong] < endOf(leaf)) ?? [];
    this.refuse(
      wrong,
      `this disagrees with ${this.#leaves[rival].column.field.name}, which has the same bytes; leave one of them empty`,
    );
  }
}
