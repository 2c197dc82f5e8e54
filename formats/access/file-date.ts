import { isoDate, ISO_DATE } from "../../codecs/calendar.ts";
import { yyddd } from "../../codecs/fields/dates.ts";
import type { FileEntry } from "./system.ts";

/** When a file was made, if its medium says. A day with no time gets noon UTC, which is that day in nearly every zone. */
export function dateOf({ details }: FileEntry): Date | undefined {
  const created = details?.created;
  if (typeof created !== "string") return undefined;
  const ordinal = yyddd().read(created.trim());
  const text = ordinal === undefined ? created : isoDate(ordinal);
  const date = new Date(ISO_DATE.test(text) ? `${text}T12:00:00Z` : /^\d{4}-\d\d-\d\dT.*Z$/.test(text) ? text : NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
