import { isoDate, parseIsoDate, type CalendarDate } from "../../codecs/calendar.ts";
import { UsageError } from "../../codecs/errors.ts";
import { yyddd, yymmdd, type DateForm } from "../../codecs/forms/dates.ts";
import { optionFlag, type OptionDeclaration } from "../../codecs/options.ts";
import type { FileEntry, Settings } from "./system.ts";

/** Declared as `created` by every system that has room for a date. */
export const CREATED_SETTING: OptionDeclaration = { meaning: "The creation date, such as 1983-06-15" };

function dayIn(text: string): CalendarDate | undefined {
  return parseIsoDate(text) ?? yyddd().read(text.trim()) ?? yymmdd().read(text);
}

/** The day that a setting names, also as YYMMDD or YYDDD. It must be one that the volume's form can hold. */
export function createdDay(
  settings: Settings,
  { firstYear, lastYear }: Pick<DateForm<unknown>, "firstYear" | "lastYear">,
  setting: string = "created",
): CalendarDate | undefined {
  const given = settings[setting];
  if (given === undefined) return undefined;
  const day = dayIn(String(given));
  if (day === undefined)
    throw new UsageError(`${optionFlag(setting)} takes a date such as 1983-06-15; "${given}" is none`);
  if (day.year >= firstYear && day.year <= lastYear) return day;
  throw new UsageError(`this volume holds dates from ${firstYear} to ${lastYear}, so not ${isoDate(day)}`);
}

/** When a file was made, as `1983-06-15`, or with a time as `1983-06-15T09:30:00`. */
export function isoDateOf({ details }: FileEntry): string | undefined {
  const created = details?.created;
  if (typeof created !== "string") return undefined;
  const [, text = created, time = ""] = /^(.{10})(T\d\d:\d\d:\d\d)Z?$/.exec(created) ?? [];
  const day = dayIn(text);
  return day === undefined ? undefined : isoDate(day) + time;
}

/** When a file was made, if its medium says. Times are taken as UTC, and a bare day gets noon: that day in most zones. */
export function dateOf(file: FileEntry): Date | undefined {
  const [day, time = "12:00:00"] = isoDateOf(file)?.split("T") ?? [];
  const date = new Date(day === undefined ? NaN : `${day}T${time}Z`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
