import { EMPTY_ROW_GUARD, guarded } from "./cells.ts";

/** Without it, Excel reads UTF-8 as the local code page and garbles every accent. */
const BYTE_ORDER_MARK = "\ufeff";
/** Beyond what has the delimiter or a quotation mark in it. LibreOffice splits at semicolons and tabs by default. */
const NEEDS_QUOTES = /[\r\n;\t]|^ |\D,|,\D/;
const ROWS_AT_ONCE = 1000;
const CELLS_AT_ONCE = 100_000;

function rowsAtOnce(columns: number): number {
  return Math.min(ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / columns));
}

/** One cell as `csvLines` writes it. */
export function csvField(cell: string, delimiter: string): string {
  const isQuoted = cell.includes('"') || cell.includes(delimiter) || NEEDS_QUOTES.test(cell);
  return isQuoted ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Rows as RFC 4180 has them. Their cells are already guarded. */
export function csvLines(rows: string[][], delimiter: string): string {
  for (const row of rows) if (!row.some((cell) => cell !== "")) row[0] = EMPTY_ROW_GUARD;
  return rows.map((row) => `${row.map((cell) => csvField(cell, delimiter)).join(delimiter)}\r\n`).join("");
}

export function csvHeader(names: readonly string[], delimiter: string): string {
  return BYTE_ORDER_MARK + csvLines([names.map(guarded)], delimiter);
}

/** A CSV file in pieces. */
export function* csvChunks(names: readonly string[], rows: Iterable<string[]>, delimiter: string): Generator<string> {
  yield csvHeader(names, delimiter);
  const held: string[][] = [];
  const most = rowsAtOnce(names.length);
  for (const row of rows) if (held.push(row) === most) yield csvLines(held.splice(0), delimiter);
  yield csvLines(held, delimiter);
}
