import { el, fill, setAttributes, type Child } from "./dom.ts";
import { RowList } from "./row-list.ts";
import { clamp } from "./clamp.ts";

export interface TableColumn {
  readonly heading: string;
  /** In characters. */
  readonly width: number;
  readonly isNumeric?: boolean;
  /** Its cells can be chosen one by one. */
  readonly isChoosable?: boolean;
  cell(row: number): Child;
}

/** A table of any length. */
export class Table {
  readonly element: HTMLElement;
  readonly #heading = el("div", { class: "row heading", role: "row", "aria-rowindex": 1 });
  readonly #list: RowList;
  #columns: readonly TableColumn[] = [];
  #column: TableColumn | undefined;
  #count = 0;

  /** `onChoose` is also given the column, if a cell is chosen. */
  constructor(
    private readonly id: string,
    label: string,
    private readonly onChoose: (row: number, column?: TableColumn) => void,
  ) {
    this.#list = new RowList({
      id,
      label,
      role: "grid",
      heading: this.#heading,
      drawRow: (row) => this.#drawRow(row),
      onMove: (row) => this.#choose(row, this.#column),
      onPress: (row, target) => this.#choose(row, target === undefined ? this.#column : this.#columnUnder(target)),
    });
    this.element = this.#list.element;
    this.element.classList.add("table");
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
  }

  show(columns: readonly TableColumn[], count: number, current?: number): void {
    [this.#columns, this.#count, this.#column] = [columns, count, undefined];
    const widths = columns.map(({ heading, width }) => Math.max(heading.length + 1, width) + 2);
    this.element.style.setProperty("--columns", widths.map((width) => `${width}ch`).join(" "));
    this.element.style.setProperty("--width", `${widths.reduce((sum, width) => sum + width, 0)}ch`);
    fill(this.#heading, ...this.#cells("columnheader", ({ heading }) => heading));
    this.#list.show(count, current);
  }

  /** Makes a row the current one, and one of its cells if `column` is given. */
  mark(row: number, column?: TableColumn): void {
    this.#column = column;
    this.#list.show(this.#count, row);
    if (column === undefined) return;
    setAttributes(this.element, { "aria-activedescendant": `${this.id}-cell` });
    const { offsetLeft, offsetWidth } = this.#heading.children[this.#columns.indexOf(column)] as HTMLElement;
    const { scrollLeft, clientWidth } = this.element;
    this.element.scrollLeft = Math.min(offsetLeft, Math.max(scrollLeft, offsetLeft + offsetWidth - clientWidth));
  }

  #choose(row: number, column: TableColumn | undefined): void {
    this.mark(row, column);
    this.onChoose(row, column);
  }

  #columnUnder(target: Element): TableColumn | undefined {
    const column = this.#columns[Number(target.closest<HTMLElement>("[data-column]")?.dataset.column)];
    return column?.isChoosable === true ? column : undefined;
  }

  /** Left of the first cell that can be chosen is the whole row. */
  #onKey(event: KeyboardEvent): void {
    const stops = [undefined, ...this.#columns.filter(({ isChoosable }) => isChoosable)];
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined || stops.length === 1 || this.#count === 0 || event.altKey) return;
    event.preventDefault();
    const stop = clamp(stops.indexOf(this.#column) + step, 0, stops.length - 1);
    if (stop === 0) this.element.scrollLeft = 0;
    this.#choose(this.#list.current ?? 0, stops[stop]);
  }

  #drawRow(row: number): HTMLElement {
    const cells = this.#cells("gridcell", ({ cell }) => cell(row));
    if (row === this.#list.current && this.#column !== undefined)
      setAttributes(cells[this.#columns.indexOf(this.#column)], { id: `${this.id}-cell`, "aria-current": true });
    return el("div", { role: "row", "aria-rowindex": row + 2 }, ...cells);
  }

  #cells(role: string, contentOf: (column: TableColumn) => Child): HTMLElement[] {
    return this.#columns.map((column, position) => {
      const attributes = { role, class: column.isNumeric === true ? "numeric" : undefined, "data-column": position };
      return el("span", attributes, contentOf(column));
    });
  }
}
