import { fromHex, toHex } from "../../../codecs/bytes.ts";
import { calendarDate } from "../../../codecs/calendar.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { yyddd, yymmdd, type DateForm } from "../../../codecs/forms/dates.ts";
import { unitsFrom } from "./amounts.ts";
import type { DateFormat, FieldDefinition } from "./definition.ts";
import { packed, zoned, type Numeral } from "./numerals.ts";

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

type Digits = Pick<Numeral, "read" | "write" | "sortingBytes">;

/** Two digits a byte, with no sign. */
function digitPairs(length: number): Digits {
  return {
    sortingBytes: length,
    read(bytes, at) {
      const digits = toHex(bytes, at, at + length);
      return /\D/.test(digits) ? undefined : unitsFrom(digits, false);
    },
    write: (bytes, at, units) => bytes.set(fromHex(units.padStart(2 * length, "0")) ?? [], at),
  };
}

/** How a field of this length holds so many digits; undefined if it cannot. */
export function dateDigits(length: number, digits: number, charset: Charset): Digits | undefined {
  if (length === digits) return zoned(length, "none", charset);
  if (length === Math.floor(digits / 2) + 1) return packed(length, false);
  return length === digits / 2 ? digitPairs(length) : undefined;
}
