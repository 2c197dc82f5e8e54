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
import type { Field } from "../field.ts";
import { interpreted } from "./interpreted.ts";

/** How a machine stores a date. */
export interface DateForm<Stored> {
  readonly name: string;
  readonly firstYear: number;
  readonly lastYear: number;
  read(stored: Stored): CalendarDate | undefined;
  write(date: CalendarDate): Stored;
}

function padded(value: number, length: number): string {
  return String(value).padStart(length, "0");
}

/** Six digits: year, month, day. Over a `bytes` field it reads two digits a byte. */
export function yymmdd(firstYear: number = 1950): DateForm<string> {
  return {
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
}

/** Five digits: the year and the day of the year. */
export function yyddd(firstYear: number = 1950): DateForm<string> {
  return {
    name: "YYDDD",
    firstYear,
    lastYear: firstYear + 99,
    read(stored) {
      if (!/^\d{5}$/.test(stored)) return undefined;
      return ordinalDate(fullYear(Number(stored.slice(0, 2)), firstYear), Number(stored.slice(2)));
    },
    write: (date) => padded((date.year % 100) * 1000 + dayOfYear(date), 5),
  };
}

/** Shows a field as `1983-06-01` when it holds a date in this form, and as stored when it does not. */
export function date<Stored extends number | string>(
  base: Field<Stored>,
  form: DateForm<Stored>,
): Field<string | Stored> {
  return interpreted(base, {
    label: `date, ${form.name}`,
    allowed: `a date from ${form.firstYear}-01-01 to ${form.lastYear}-12-31`,
    schema: { type: "string", pattern: ISO_DATE.source },
    recognises: (input): input is string => typeof input === "string" && ISO_DATE.test(input),
    interpret(stored) {
      const day = form.read(stored);
      return day === undefined ? undefined : isoDate(day);
    },
    store(value) {
      const day = parseIsoDate(value);
      return day === undefined || day.year < form.firstYear || day.year > form.lastYear ? undefined : form.write(day);
    },
  });
}
