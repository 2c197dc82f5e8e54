import { calendarDate, dayOfYear, fullYear, ordinalDate, type CalendarDate } from "../../../codecs/calendar.ts";
import type { DateStorage } from "../layout/storage.ts";
import { firstSignificant, setDigits, valueOfDigits } from "./registers.ts";

/** Where a part of a date stands among the digits. One that the format lacks has none. */
interface Part {
  readonly start: number;
  readonly end: number;
}

/** A date in the digits of a register. A packed date may have a digit more than its format, which is 0. */
export class DateDigits {
  readonly #spare: number;
  readonly #year: Part;
  readonly #month: Part;
  readonly #day: Part;

  constructor(
    private readonly digits: Uint8Array,
    private readonly storage: DateStorage,
  ) {
    const { format } = storage;
    const spare = digits.length - format.length;
    const partOf = (letter: string): Part =>
      format.includes(letter)
        ? { start: spare + format.indexOf(letter), end: spare + format.lastIndexOf(letter) + 1 }
        : { start: 0, end: 0 };
    [this.#spare, this.#year, this.#month, this.#day] = [spare, partOf("Y"), partOf("M"), partOf("D")];
  }

  /** Undefined if the digits are no date. */
  get(): CalendarDate | undefined {
    const { format, firstYear } = this.storage;
    const stored = this.#valueOf(this.#year);
    const year = format === "YYYYMMDD" ? stored : fullYear(stored, firstYear);
    if (year < firstYear || firstSignificant(this.digits) < this.#spare) return undefined;
    const day = this.#valueOf(this.#day);
    return format === "YYDDD" ? ordinalDate(year, day) : calendarDate(year, this.#valueOf(this.#month), day);
  }

  /** False if the field cannot hold the date. */
  set(date: CalendarDate): boolean {
    const { digits } = this;
    const { format, firstYear, lastYear } = this.storage;
    setDigits(digits, 0, this.#spare, 0);
    setDigits(digits, this.#year.start, this.#year.end, date.year);
    setDigits(digits, this.#month.start, this.#month.end, date.month);
    setDigits(digits, this.#day.start, this.#day.end, format === "YYDDD" ? dayOfYear(date) : date.day);
    return date.year >= firstYear && date.year <= lastYear;
  }

  #valueOf({ start, end }: Part): number {
    return valueOfDigits(this.digits, start, end);
  }
}
