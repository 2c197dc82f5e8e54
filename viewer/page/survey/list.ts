// A list of rows that can be narrowed and sorted, whatever its rows are.
import type { SurveyRow } from "../../survey/model.ts";
import { el } from "../kit/dom.ts";
import type { Column } from "./columns.ts";
import type { Arrangement, Place } from "./place.ts";

/** Shorter text would match some hash by chance. */
const SHORTEST_HASH = 6;

export interface ListDefinition<Row> {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly views: readonly (readonly [name: string, filter: (row: Row) => boolean])[];
  /** What the filter looks at. */
  wordsOf(row: Row): readonly (string | null)[];
  /** The images that a row is, or lies on. */
  imagesOf(row: Row): readonly SurveyRow[];
}

export interface List {
  readonly title: string;
  readonly size: number;
  readonly columns: readonly Pick<Column<never>, "heading" | "isNumeric">[];
  readonly views: readonly string[];
  /** The rows that a place leaves: their count, and a way to draw the first of them. */
  select(place: Place, arrangement: Arrangement): { count: number; draw(most: number): HTMLElement[] };
}

const collator = new Intl.Collator("en", { numeric: true });

function sorted<Row>(rows: readonly Row[], { key }: Column<Row>, direction: number): Row[] {
  return rows.toSorted((one, other) => {
    const [left, right] = [key(one), key(other)];
    if (left === null || right === null) return Number(left === null) - Number(right === null);
    const isText = typeof left === "string" || typeof right === "string";
    return direction * (isText ? collator.compare(String(left), String(right)) : left - right);
  });
}

export function listOf<Row extends { readonly sha256: string | null }>(definition: ListDefinition<Row>): List {
  const { title, rows, columns, views, wordsOf, imagesOf } = definition;
  const mentions = (row: Row, text: string): boolean =>
    wordsOf(row).some((word) => word?.toLowerCase().includes(text)) ||
    (text.length >= SHORTEST_HASH && row.sha256?.startsWith(text) === true);
  const drawRow = (row: Row): HTMLElement =>
    el(
      "tr",
      {},
      ...columns.map(({ cell, isNumeric }) => el("td", { class: isNumeric ? "numeric" : undefined }, ...cell(row))),
    );
  return {
    title,
    size: rows.length,
    columns,
    views: views.map(([name]) => name),
    select({ text, group }, { view, column, direction }) {
      const [[, isInView], sought] = [views[view], text.trim().toLowerCase()];
      const isInGroup = (row: Row): boolean =>
        group === null || imagesOf(row).some((image) => image[group.key] === group.value);
      const left = rows.filter((row) => isInView(row) && isInGroup(row) && mentions(row, sought));
      return {
        count: left.length,
        draw: (most) => sorted(left, columns[column], direction).slice(0, most).map(drawRow),
      };
    },
  };
}
