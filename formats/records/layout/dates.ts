import { calendarDate, isoDate, parseIsoDate } from "../../../codecs/calendar.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { InputError, refuse } from "../../../codecs/errors.ts";
import { yyddd, yymmdd, type DateForm } from "../../../codecs/forms/dates.ts";
import { unitsFrom } from "./amounts.ts";
import type { Codec } from "./codec.ts";
import type { DateFormat, FieldDefinition } from "./definition.ts";
import { digitPairs, packed, zoned, type Numeral } from "./numerals.ts";

export const FIRST_YEAR = 1950;

/** 6 and 5 digits as characters, and the same packed with a sign. */
const FORMAT_BY_LENGTH: Readonly<Record<number, DateFormat>> = {
  6: "YYMMDD",
  5: "YYDDD",
  4: "YYMMDD",
  3: "YYDDD",
  8: "YYYYMMDD",
};

const yyyymmdd: DateForm<string> = {
  name: "YYYYMMDD",
  firstYear: 1000,
  lastYear: 9999,
  read: (stored) =>
    stored < "1"
      ? undefined
      : calendarDate(Number(stored.slice(0, 4)), Number(stored.slice(4, 6)), Number(stored.slice(6))),
  write: ({ year, month, day }) => String(year * 10000 + month * 100 + day),
};

/** YYMMDD with its pairs in another order. */
function rearranged(format: DateFormat, firstYear: number): DateForm<string> {
  const form = yymmdd(firstYear);
  const reorder = (digits: string, from: string, to: string): string =>
    to.replace(/../g, (pair) => digits.slice(from.indexOf(pair), from.indexOf(pair) + 2));
  return {
    ...form,
    name: format,
    read: (stored) => form.read(reorder(stored, format, form.name)),
    write: (date) => reorder(form.write(date), form.name, format),
  };
}

export function dateFormOf({
  length,
  format = FORMAT_BY_LENGTH[length] ?? "YYMMDD",
  firstYear = FIRST_YEAR,
}: FieldDefinition): DateForm<string> {
  if (format === "YYMMDD") return yymmdd(firstYear);
  if (format === "YYDDD") return yyddd(firstYear);
  return format === "YYYYMMDD" ? yyyymmdd : rearranged(format, firstYear);
}

type Digits = Pick<Numeral, "read" | "write" | "sortingBytes" | "storage">;

/** How a field of this length holds so many digits; undefined if it cannot. */
function dateDigits(length: number, digits: number, charset: Charset): Digits | undefined {
  if (length === digits) return zoned(length, "none", charset);
  if (length === Math.floor(digits / 2) + 1) return packed(length, false);
  return length === digits / 2 ? digitPairs(length) : undefined;
}

export function dateCodec(field: FieldDefinition, charset: Charset): Codec {
  const { length } = field;
  const form = dateFormOf(field);
  const count = form.name.length;
  const digits = dateDigits(length, count, charset);
  if (digits === undefined)
    throw new InputError(
      `a ${form.name} date has ${count} bytes, or ${Math.floor(count / 2) + 1} if packed, not ${length}`,
    );
  const blank = new Uint8Array(length).fill(charset.space);
  if (field.blank === "zeros") digits.write(blank, 0, "0");
  const [format, { firstYear, lastYear }] = [form.name as DateFormat, form];
  return {
    kind: "date",
    sortingBytes: digits.sortingBytes,
    blank,
    storage: digits.storage && { kind: "date", digits: digits.storage, blank, format, firstYear, lastYear },
    read(record, at) {
      const stored = digits.read(record, at);
      const date = stored === undefined ? undefined : form.read(stored.padStart(count, "0"));
      return date && isoDate(date);
    },
    write(record, at, value) {
      const date = typeof value === "string" ? parseIsoDate(value) : undefined;
      if (date === undefined || date.year < form.firstYear || date.year > form.lastYear) {
        refuse(value, `a date from ${form.firstYear}-01-01 to ${form.lastYear}-12-31`);
      }
      digits.write(record, at, unitsFrom(form.write(date), false));
    },
  };
}
