// Lists of images and files, for a spreadsheet.
import { printable } from "../../../codecs/json.ts";
import { guarded } from "../csv/cells.ts";
import { csvChunks } from "../csv/write.ts";

type Value = string | number | boolean | null | undefined | readonly string[];

function cellOf(value: Value): string {
  return guarded(printable([value ?? []].flat().join(" | ")));
}

/** One line for each row, whatever an image has put in its values. */
export function listingCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly Readonly<Record<Column, Value>>[],
): string {
  const cells = rows.map((row) => columns.map((column) => cellOf(row[column])));
  return [...csvChunks(columns, cells, ",")].join("");
}
