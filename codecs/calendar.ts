export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const MONTH_LENGTHS: readonly number[] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeap ? 29 : (MONTH_LENGTHS[month - 1] ?? 0);
}

/** Undefined if there is no such day. */
export function calendarDate(year: number, month: number, day: number): CalendarDate | undefined {
  return day >= 1 && day <= daysIn(year, month) ? { year, month, day } : undefined;
}

/** The date of a day of the year, counted from 1. */
export function ordinalDate(year: number, dayOfYear: number): CalendarDate | undefined {
  let [month, day] = [1, dayOfYear];
  while (month < 12 && day > daysIn(year, month)) day -= daysIn(year, month++);
  return calendarDate(year, month, day);
}

export function dayOfYear({ year, month, day }: CalendarDate): number {
  let days = day;
  for (let earlier = 1; earlier < month; earlier++) days += daysIn(year, earlier);
  return days;
}

/** The year that two digits mean, in the hundred years from `firstYear`. */
export function fullYear(twoDigits: number, firstYear: number): number {
  return firstYear + ((twoDigits - (firstYear % 100) + 100) % 100);
}

export function isoDate({ year, month, day }: CalendarDate): string {
  return `${String(year).padStart(4, "0")}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}`;
}

export const ISO_DATE = /^\d{4}-\d\d-\d\d$/;

export function parseIsoDate(text: string): CalendarDate | undefined {
  if (!ISO_DATE.test(text)) return undefined;
  return calendarDate(Number(text.slice(0, 4)), Number(text.slice(5, 7)), Number(text.slice(8)));
}
