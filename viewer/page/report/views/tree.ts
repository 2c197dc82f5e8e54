import { el, type Child } from "../../kit/dom.ts";
import { RowList } from "../../kit/row-list.ts";
import { counted, sizeText } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import { lengthOf } from "../data/extents.ts";
import type { Choice, Selection } from "../selection.ts";
import { valueText } from "./field-value.ts";
import { TreeRows, type TreeRow } from "./tree-rows.ts";

/** So many of a structure's fields are brought into view with it. */
const FIELDS_IN_VIEW = 6;

function item(level: number, isOpen: boolean | undefined, ...children: Child[]): HTMLElement {
  const row = el("div", { role: "treeitem", "aria-level": level, "aria-expanded": isOpen }, ...children);
  row.style.setProperty("--level", String(level));
  return row;
}

const name = (text: string): HTMLElement => el("span", { class: "name" }, text);
const aside = (text: string): HTMLElement => el("span", { class: "aside" }, text);

/** Every structure of the images, and the fields of the one that is open. */
export class TreeView {
  readonly element: HTMLElement;
  readonly #rows: TreeRows;
  readonly #list: RowList;
  /** Set while the tree itself changes the selection. */
  #isChoosing = false;

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
  ) {
    this.#rows = new TreeRows(contents.images);
    this.#list = new RowList({
      id: "tree",
      label: "Structures",
      role: "tree",
      drawRow: (row) => this.#drawRow(this.#rows.at(row)),
      onMove: (row) => this.#choose(row),
      onPress: (row) => this.#choose(row, this.#isOpen(this.#rows.at(row)) !== true),
    });
    this.#list.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.element = el("div", {}, this.#list.element);
    selection.follow((choice) => this.#follow(choice));
  }

  /** Undefined for a row that cannot be opened. */
  #isOpen({ group, region, field }: TreeRow): boolean | undefined {
    if (region === undefined) return group.isOpen;
    if (field !== undefined || group.image.regions.kindOf(region).layout === undefined) return undefined;
    return this.#rows.unfolded?.group === group && this.#rows.unfolded.region === region;
  }

  #drawRow(row: TreeRow): HTMLElement {
    const { group, region } = row;
    const field = row.field === undefined ? undefined : this.#rows.unfolded?.structure.fields[row.field];
    if (field !== undefined) {
      const doubt = field.evidence === "provisional" && el("span", { class: "evidence provisional" }, "provisional");
      return item(
        2 + field.depth,
        undefined,
        el("span", { class: "name field" }, field.label),
        el("span", { class: "value" }, valueText(field)),
        doubt,
      );
    }
    if (region === undefined) {
      const chip = el("span", { class: "chip" });
      chip.style.background = `var(--${this.contents.paintOf(group.kind)})`;
      return item(
        1,
        group.isOpen,
        chip,
        name(group.name),
        aside(`${counted(group.regions.length, "part")}, ${sizeText(group.bytes)}`),
      );
    }
    const { regions } = group.image;
    const bytes = lengthOf(regions.extentsOf(region));
    return item(2, this.#isOpen(row), name(regions.nameOf(region)), aside(sizeText(bytes)));
  }

  #follow({ image, region, structure, field }: Choice): void {
    if (this.#isChoosing) return;
    const group = this.#rows.groupOf(image, region);
    group.isOpen = true;
    this.#rows.unfolded = { group, region, structure };
    const [count, row] = [this.#rows.renumber(), this.#rows.rowOf({ group, region, field })];
    if (field === undefined) this.#list.show(count, row + Math.min(structure.fields.length, FIELDS_IN_VIEW));
    this.#list.show(count, row);
  }

  /** Makes a row the current one, and opens or closes it if `opens` says. */
  #choose(position: number, opens?: boolean): void {
    const row = this.#rows.at(position);
    const { group, region, field } = row;
    this.#isChoosing = true;
    this.selection.chooseRegion(group.image, region ?? group.regions[0], field);
    this.#isChoosing = false;
    const structure = this.selection.current?.structure;
    if (opens !== undefined && this.#isOpen(row) !== undefined) {
      if (region === undefined) group.isOpen = opens;
      else this.#rows.unfolded = opens && structure !== undefined ? { group, region, structure } : undefined;
    }
    const [count, current] = [this.#rows.renumber(), this.#rows.rowOf(row)];
    this.#list.show(count, current, current - position);
  }

  #onKey(event: KeyboardEvent): void {
    const position = this.#list.current;
    if (position === undefined || (event.key !== "ArrowRight" && event.key !== "ArrowLeft")) return;
    event.preventDefault();
    const row = this.#rows.at(position);
    const isOpen = this.#isOpen(row);
    if (event.key === "ArrowRight") {
      const next = Math.min(position + 1, this.#rows.renumber() - 1);
      if (isOpen !== undefined) this.#choose(isOpen ? next : position, isOpen ? undefined : true);
    } else if (isOpen === true) this.#choose(position, false);
    else this.#choose(this.#rows.rowOf({ group: row.group, region: row.field === undefined ? undefined : row.region }));
  }
}
