import { isoDate } from "../../codecs/calendar.ts";
import { yyddd, yymmdd } from "../../codecs/forms/dates.ts";
import type { FileEntry } from "./system.ts";

/** When a file was made, if its medium says. Times are taken as UTC, and a bare day gets noon: that day in most zones. */
export function dateOf({ details }: FileEntry): Date | undefined {
  const created = details?.created;
  if (typeof created !== "string") return undefined;
  const stored = yyddd().read(created.trim()) ?? yymmdd().read(created);
  const text = stored === undefined ? created : isoDate(stored);
  const [, day, time = "12:00:00"] = /^(\d{4}-\d\d-\d\d)(?:T([\d:]{8})Z?)?$/.exec(text) ?? [];
  const date = new Date(day === undefined ? NaN : `${day}T${time}Z`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
