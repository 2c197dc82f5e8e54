import { printable } from "../codecs/json.ts";
import type { TableCell } from "../formats/access/table-cells.ts";

/** Columns lined up, numbers to the right. A column with nothing under its heading is left out. */
export function tableText(headings: readonly string[], rows: readonly (readonly TableCell[])[]): string {
  const texts = [headings, ...rows].map((row) => headings.map((_, column) => printable(String(row[column] ?? ""))));
  const columns = [...headings.keys()]
    .filter((column) => rows.some((row) => (row[column] ?? "") !== ""))
    .map((column) => ({
      column,
      width: texts.reduce((width, row) => Math.max(width, row[column].length), 0),
      isNumeric: rows.every((row) => typeof row[column] !== "string"),
    }));
  const line = (row: readonly string[]): string =>
    columns
      .map(({ column, width, isNumeric }) => (isNumeric ? row[column].padStart(width) : row[column].padEnd(width)))
      .join("  ");
  return texts.map((row) => `${line(row).trimEnd()}\n`).join("");
}
