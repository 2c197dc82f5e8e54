import { refuseArgument } from "../arguments.ts";
import {
  calendarDate,
  dayOfYear,
  fullYear,
  ISO_DATE,
  isoDate,
  ordinalDate,
  parseIsoDate,
  type CalendarDate,
} from "../calendar.ts";
import { checkField, type Field } from "../field.ts";
import { converted, interpreted, type Interpretation } from "../fields/interpreted.ts";
import { rangePattern } from "../patterns.ts";
import type { Conversion, DateFormName } from "../terms.ts";

/** How a machine stores a date. */
export interface DateForm<Stored> {
  readonly name: string;
  readonly firstYear: number;
  readonly lastYear: number;
  read(stored: Stored): CalendarDate | undefined;
  write(date: CalendarDate): Stored;
}

/** By identity, since a user may copy one of ours and change it. */
const conversions = new WeakMap<object, Conversion>();

function named<Stored>(form: DateFormName, dateForm: DateForm<Stored>, firstYear?: number): DateForm<Stored> {
  conversions.set(dateForm, { name: "date", form, firstYear });
  return dateForm;
}

function padded(value: number, length: number): string {
  return String(value).padStart(length, "0");
}

/** Six digits: year, month, day. Over a `bytes` field it reads two digits a byte. */
export function yymmdd(firstYear: number = 1950): DateForm<string> {
  const form: DateForm<string> = {
    name: "YYMMDD",
    firstYear,
    lastYear: firstYear + 99,
    read(stored) {
      if (!/^\d{6}$/.test(stored)) return undefined;
      const all = Number(stored);
      return calendarDate(fullYear(Math.floor(all / 10000), firstYear), Math.floor(all / 100) % 100, all % 100);
    },
    write: ({ year, month, day }) => padded((year % 100) * 10000 + month * 100 + day, 6),
  };
  return named("YYMMDD", form, firstYear);
}

/** Five digits: the year and the day of the year. */
export function yyddd(firstYear: number = 1950): DateForm<string> {
  const form: DateForm<string> = {
    name: "YYDDD",
    firstYear,
    lastYear: firstYear + 99,
    read(stored) {
      if (!/^\d{5}$/.test(stored)) return undefined;
      return ordinalDate(fullYear(Number(stored.slice(0, 2)), firstYear), Number(stored.slice(2)));
    },
    write: (date) => padded((date.year % 100) * 1000 + dayOfYear(date), 5),
  };
  return named("YYDDD", form, firstYear);
}

/** A space, and then `yyddd`. */
export function blankYyddd(firstYear: number = 1950): DateForm<string> {
  const digits = yyddd(firstYear);
  const form: DateForm<string> = {
    ...digits,
    name: "bYYDDD",
    read: (stored) => (stored.startsWith(" ") ? digits.read(stored.slice(1)) : undefined),
    write: (day) => ` ${digits.write(day)}`,
  };
  return named("bYYDDD", form, firstYear);
}

/** `yyddd` after a space for 19 or `0` for 20. Emulated systems write the space today, so years below 50 stay raw. */
export function cyyddd(): DateForm<string> {
  const centuries: Readonly<Record<string, DateForm<string> | undefined>> = { " ": yyddd(1950), 0: yyddd(2000) };
  return named("cYYDDD", {
    name: "cYYDDD",
    firstYear: 1950,
    lastYear: 2099,
    read: (stored) => centuries[stored[0]]?.read(stored.slice(1)),
    write: (day) => (day.year < 2000 ? " " : "0") + yyddd().write(day),
  });
}

/** For an integer of 24 bits. */
export function yearAndDay(): DateForm<number> {
  return named("year-and-day", {
    name: "a byte of years from 1900 and two of the day",
    firstYear: 1900,
    lastYear: 2155,
    read: (stored) => ordinalDate(1900 + (stored >> 16), stored & 0xffff),
    write: (day) => ((day.year - 1900) << 16) | dayOfYear(day),
  });
}

const DAYS = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31";

/** Every day of some years. */
function datePattern(firstYear: number, lastYear: number): string {
  const years = Array.from({ length: lastYear - firstYear + 1 }, (_, at) => firstYear + at);
  const leapYears = years.filter((year) => calendarDate(year, 2, 29) !== undefined);
  return `^(?=\\d{4}-)0*(?:${rangePattern(firstYear, lastYear)}-(?:${DAYS})|(?:${leapYears.join("|")})-02-29)$`;
}

/** Shows a field as `1983-06-01` when it holds a date in this form, and as stored when it does not. */
export function date<Stored extends number | string>(
  base: Field<Stored>,
  form: DateForm<Stored>,
): Field<string | Stored> {
  checkField("what date is given", base);
  if (typeof form?.read !== "function") refuseArgument("the form of a date", "one such as yymmdd()", form);
  const reading: Interpretation<Stored, string> = {
    label: `date, ${form.name}`,
    allowed: `a date from ${form.firstYear}-01-01 to ${form.lastYear}-12-31`,
    get schema() {
      return { type: "string", pattern: datePattern(form.firstYear, form.lastYear) };
    },
    recognises: (input): input is string => typeof input === "string" && ISO_DATE.test(input),
    interpret(stored) {
      const day = form.read(stored);
      return day === undefined ? undefined : isoDate(day);
    },
    store(value) {
      const day = parseIsoDate(value);
      return day === undefined || day.year < form.firstYear || day.year > form.lastYear ? undefined : form.write(day);
    },
  };
  const conversion = conversions.get(form);
  return conversion === undefined
    ? interpreted(base, reading)
    : converted(base, Object.assign(reading, { conversion }));
}
