// Dates as people and spreadsheets write them.
import { calendarDate, fullYear, isoDate, ordinalDate } from "../../../codecs/calendar.ts";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** English, and the languages of the countries where these machines were sold most. */
const MONTHS: readonly (readonly string[])[] = [
  "january januar januari janvier jänner",
  "february februar februari février",
  "march märz marts maart mars mrt mrz",
  "april avril",
  "may mai maj mei",
  "june juni juin",
  "july juli juillet",
  "august augustus augusti août",
  "september septembre",
  "october oktober octobre",
  "november novembre",
  "december dezember desember décembre",
].map((names) => names.split(" "));

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/;
/** Spreadsheets and databases add this to a plain date. Any other time would be lost, and so is refused. */
const MIDNIGHT = /(?:t|,? +)(?:0?0:00(?::00(?:\.0+)?)?(?: ?(?:z|utc|\+00:?00))?|12:00(?::00)? ?am)$/;

/** The three parts of a date as they stand: numbers, and perhaps a month's name. */
export function dateParts(spelling: string): string[] | undefined {
  const bare = spelling.toLowerCase().replace(/\s/g, " ").replace(WEEKDAY, "").replace(MIDNIGHT, "");
  const parts =
    /^(\d{4})(\d\d)(\d\d)$/.exec(bare)?.slice(1) ??
    bare
      .replace(/(\d)(st|nd|rd|th)\b( of)?/, "$1")
      .replace(/\.$/, "")
      .split(/[-/., ]+|(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/u);
  return parts.length === 3 ? parts : undefined;
}

function monthOf(part: string): number {
  if (/^\d\d?$/.test(part)) return Number(part);
  const named = MONTHS.flatMap((names, index) =>
    part.length >= 3 && names.some((name) => name.startsWith(part)) ? index + 1 : [],
  );
  return named.length === 1 ? named[0] : 0;
}

/** The date that the parts give in one order, as `1983-04-03`. */
export function dateInOrder(parts: readonly string[], order: DateOrder, firstYear: number): string | undefined {
  const [year, month, day] = ["y", "m", "d"].map((letter) => parts[order.indexOf(letter)]);
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  const date = calendarDate(
    year.length === 2 ? fullYear(Number(year), firstYear) : Number(year),
    monthOf(month),
    Number(day),
  );
  return date && isoDate(date);
}

/** The order that the parts show by themselves, through a month's name or a leading year of four digits. */
export function evidentOrder([first, second]: readonly string[]): DateOrder | undefined {
  if (/\D/.test(first)) return "mdy";
  if (first.length === 4) return "ymd";
  if (/\D/.test(second)) return Number(first) > 31 ? "ymd" : "dmy";
  return undefined;
}

/** A year and a day of it: `1983-093`. */
export function ordinalSpelling(spelling: string): string | undefined {
  const match = /^(\d{4})[-/.](\d{3})$/.exec(spelling);
  const date = match === null ? undefined : ordinalDate(Number(match[1]), Number(match[2]));
  return date && isoDate(date);
}
