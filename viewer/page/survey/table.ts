import { needsAttention, type SurveyRow } from "../../survey/model.ts";
import { button, chooser, el, fill, setAttributes } from "../kit/dom.ts";
import { counted, grouped } from "../kit/text.ts";
import { columnsOf, type Column } from "./columns.ts";

/** More are drawn on request. */
const ROWS_AT_ONCE = 2500;

type Filter = (row: SurveyRow) => boolean;

const VIEWS: readonly (readonly [name: string, filter: Filter])[] = [
  ["everything", () => true],
  ["what needs attention", needsAttention],
  ["recognised images", ({ system }) => system !== null],
  ["unknown files", ({ status }) => status === "unknown"],
  ["identical files", ({ identical }) => identical !== null],
  ["volume sets", ({ set }) => set !== null],
];

const collator = new Intl.Collator("en", { numeric: true });

function sorted(rows: readonly SurveyRow[], { key }: Column, direction: number): SurveyRow[] {
  return rows.toSorted((one, other) => {
    const [left, right] = [key(one), key(other)];
    if (left === null || right === null) return Number(left === null) - Number(right === null);
    const isText = typeof left === "string" || typeof right === "string";
    return direction * (isText ? collator.compare(String(left), String(right)) : left - right);
  });
}

function mentions({ path, volume, system, container, sha256, reason, fileNames }: SurveyRow, text: string): boolean {
  const words = [path, volume, system, container, reason, ...fileNames];
  return (
    words.some((word) => word?.toLowerCase().includes(text)) || (text.length >= 6 && sha256?.startsWith(text) === true)
  );
}

/** The table of all files, which sorts by any column and can be narrowed. */
export class SurveyTable {
  readonly element: HTMLElement;
  readonly #columns = columnsOf((relation, number) =>
    this.#narrow(`${relation} ${number}`, (row) => row[relation] === number),
  );
  readonly #input = el("input", {
    type: "search",
    "aria-label": "Filter",
    placeholder: "Filter by path, volume, file name or hash",
  });
  readonly #status = el("span", { class: "quiet", role: "status" });
  readonly #headings: HTMLElement[];
  readonly #body = el("tbody");
  readonly #more = el("div", { class: "bar" });
  #view: Filter = VIEWS[0][1];
  #group: { readonly name: string; readonly filter: Filter } | undefined;
  #order = { column: this.#columns[0], direction: 1 };

  constructor(private readonly rows: readonly SurveyRow[]) {
    this.#headings = this.#columns.map((column) =>
      el(
        "th",
        { scope: "col", class: column.isNumeric === true ? "numeric" : undefined },
        button({}, () => this.#sortBy(column), column.heading),
      ),
    );
    const view = chooser(
      "Show",
      VIEWS.map(([name]) => name),
      0,
      (position) => {
        [this.#view, this.#group] = [VIEWS[position][1], undefined];
        this.#draw();
      },
    );
    const table = el("table", {}, el("thead", {}, el("tr", {}, ...this.#headings)), this.#body);
    const frame = el("div", { class: "frame", tabindex: 0, role: "region", "aria-label": "Files" }, table);
    this.element = el(
      "section",
      { class: "pane" },
      el("div", { class: "bar filters" }, this.#input, view, this.#status),
      frame,
      this.#more,
    );
    this.#input.addEventListener("input", () => this.#draw());
    this.#draw();
  }

  #narrow(name: string, filter: Filter | undefined): void {
    this.#group = filter && { name, filter };
    this.#draw();
    (this.#status.querySelector("button") ?? this.#input).focus();
  }

  /** Counts sort from the greatest first. */
  #sortBy(column: Column): void {
    const first = column.isNumeric === true ? -1 : 1;
    this.#order = { column, direction: column === this.#order.column ? -this.#order.direction : first };
    this.#draw();
  }

  #draw(most: number = ROWS_AT_ONCE): void {
    const [{ column, direction }, group, text] = [this.#order, this.#group, this.#input.value.trim().toLowerCase()];
    const wanted = group?.filter ?? ((row: SurveyRow): boolean => this.#view(row) && mentions(row, text));
    const rows = sorted(this.rows.filter(wanted), column, direction);
    for (const [position, heading] of this.#headings.entries()) {
      const order = direction > 0 ? "ascending" : "descending";
      setAttributes(heading, { "aria-sort": this.#columns[position] === column ? order : undefined });
    }
    const cellsOf = (row: SurveyRow): HTMLElement[] =>
      this.#columns.map(({ cell, isNumeric }) =>
        el("td", { class: isNumeric === true ? "numeric" : undefined }, ...cell(row)),
      );
    fill(this.#body, ...rows.slice(0, most).map((row) => el("tr", {}, ...cellsOf(row))));
    const all = counted(this.rows.length, "file");
    const widen = group && button({ class: "tag" }, () => this.#narrow("", undefined), `only ${group.name} ✕`);
    fill(this.#status, widen, rows.length < this.rows.length ? `${grouped(rows.length)} of ${all}` : all);
    this.#more.hidden = rows.length <= most;
    fill(
      this.#more,
      `The first ${grouped(most)} are shown.`,
      button({ class: "link" }, () => this.#draw(most + ROWS_AT_ONCE), "Show more"),
    );
  }
}
