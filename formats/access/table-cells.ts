// JSON keys and values as a person reads them, in a table or on a page.
import { isObject } from "../../codecs/json.ts";

export type TableCell = string | number | undefined;

/** A JSON key as a heading: `recordLength` is "Record length". */
export function headingOf(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
}

/** A JSON value as a cell. */
export function cellOf(value: unknown): TableCell {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(cellOf).join(value.some(isObject) ? "; " : ", ");
  const parts = Object.entries(value).map(
    ([key, part]) => `${key === "name" ? "" : `${headingOf(key).toLowerCase()} `}${cellOf(part) ?? "none"}`,
  );
  return parts.join(", ");
}
