import { isObject, printable } from "../codecs/json.ts";

export type Cell = string | number | undefined;

/** Columns lined up, numbers to the right. A column with nothing under its heading is left out. */
export function tableText(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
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

/** A JSON key as a heading: `recordLength` is "Record length". */
export function headingOf(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
}

/** A JSON value as a cell. */
export function cellOf(value: unknown): Cell {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(cellOf).join(value.some(isObject) ? "; " : ", ");
  const parts = Object.entries(value).map(
    ([key, part]) => `${key === "name" ? "" : `${headingOf(key).toLowerCase()} `}${cellOf(part) ?? "none"}`,
  );
  return parts.join(", ");
}
