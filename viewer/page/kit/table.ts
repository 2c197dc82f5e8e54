import { el, fill, type Child } from "./dom.ts";
import { RowList } from "./row-list.ts";

export interface TableColumn {
  readonly heading: string;
  /** In characters. */
  readonly width: number;
  readonly isNumeric?: boolean;
  cell(row: number): Child;
}

/** A table of any length. */
export class Table {
  readonly element: HTMLElement;
  readonly #heading = el("div", { class: "row heading", role: "row", "aria-rowindex": 1 });
  readonly #list: RowList;
  #columns: readonly TableColumn[] = [];
  #count = 0;

  /** `onChoose` is also given the column, if a cell was clicked. */
  constructor(id: string, label: string, onChoose: (row: number, column?: TableColumn) => void) {
    const choose = (row: number, target?: Element): void => {
      const position = target?.closest<HTMLElement>("[data-column]")?.dataset.column;
      this.mark(row);
      onChoose(row, position === undefined ? undefined : this.#columns[Number(position)]);
    };
    this.#list = new RowList({
      id,
      label,
      role: "grid",
      heading: this.#heading,
      drawRow: (row) =>
        el("div", { role: "row", "aria-rowindex": row + 2 }, ...this.#cells("gridcell", ({ cell }) => cell(row))),
      onMove: choose,
      onPress: choose,
    });
    this.element = this.#list.element;
    this.element.classList.add("table");
  }

  get current(): number | undefined {
    return this.#list.current;
  }

  show(columns: readonly TableColumn[], count: number, current?: number): void {
    [this.#columns, this.#count] = [columns, count];
    const widths = columns.map(({ heading, width }) => Math.max(heading.length + 1, width) + 2);
    this.element.style.setProperty("--columns", widths.map((width) => `${width}ch`).join(" "));
    this.element.style.setProperty("--width", `${widths.reduce((sum, width) => sum + width, 0)}ch`);
    fill(this.#heading, ...this.#cells("columnheader", ({ heading }) => heading));
    this.#list.show(count, current);
  }

  mark(row: number): void {
    this.#list.show(this.#count, row);
  }

  #cells(role: string, contentOf: (column: TableColumn) => Child): HTMLElement[] {
    return this.#columns.map((column, position) =>
      el(
        "span",
        { role, class: column.isNumeric === true ? "numeric" : undefined, "data-column": position },
        contentOf(column),
      ),
    );
  }
}
