import { ISO_DATE, isoDate } from "../../../codecs/calendar.ts";
import { EncodeError, refuse } from "../../../codecs/errors.ts";
import { oneOf, type Shape } from "../../media/options.ts";
import type { Column } from "../layout/columns.ts";
import { dateFormOf, FIRST_YEAR } from "../layout/dates.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import { Convention } from "./convention.ts";
import {
  DATE_ORDERS,
  dateInOrder,
  dateParts,
  evidentOrder,
  ordinalSpelling,
  type DateOrder,
} from "./date-spellings.ts";
import {
  currencyIn,
  DECIMAL_MARKS,
  isSubunit,
  plainDigits,
  signAndDigits,
  type DecimalMark,
} from "./number-spellings.ts";
import { composed } from "./text-file.ts";

export interface Conventions {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

export const CONVENTIONS: Shape<Conventions> = { decimal: oneOf(DECIMAL_MARKS), dateOrder: oneOf(DATE_ORDERS) };

/** A value that could mean two things. The message names the flag that settles it. */
export class AmbiguityError extends EncodeError {}

/** A spreadsheet counts days from 1900, and reaches this in 2050. Five digits below it may be such a count. */
const LAST_DAY_COUNT = 54788;

/** No number or date is spelt at such length, and patterns are slow on long text. */
const LONGEST_SPELLING = 200;

/** Spaces around a text are part of it, unless they keep it from fitting. */
function fitted(text: string, length: number): string {
  if (text.length <= length) return text;
  const ended = text.replace(/(?<! ) +$/, "");
  return ended.length <= length ? ended : ended.replace(/^ +/, "");
}

/** Turns what people write into the plain spellings that a record layout takes. */
export class Spellings {
  readonly #marks: Convention<DecimalMark>;
  readonly #orders: Convention<DateOrder>;
  /** The currency signs that each column has had. */
  readonly #currencies = new Map<string, Set<string>>();

  constructor(
    { decimal, dateOrder }: Conventions,
    /** Whether the file is of a kind whose decimal mark is normally the point, as JSON and comma-separated text are. */
    private readonly favoursPoint: boolean,
  ) {
    this.#marks = new Convention(DECIMAL_MARKS, decimal);
    this.#orders = new Convention(DATE_ORDERS, dateOrder);
  }

  /** Whether later values have thrown light on earlier ones. */
  get isOutdated(): boolean {
    return this.#marks.isOutdated || this.#orders.isOutdated;
  }

  restart(): void {
    this.#marks.restart();
    this.#orders.restart();
  }

  get warnings(): string[] {
    const mixed = (what: string) => (column: string) =>
      `"${column}" mixes ${what}; each value was read in the only way that it can be`;
    return [
      ...this.#marks.mixedColumns.map(mixed("decimal points and commas")),
      ...this.#orders.mixedColumns.map(mixed("orders of day and month")),
      ...[...this.#currencies].flatMap(([column, signs]) =>
        signs.size > 1 || [...signs].some(isSubunit)
          ? `"${column}" has amounts in ${[...signs].join(" and ")}; the signs are dropped, and nothing is converted`
          : [],
      ),
    ];
  }

  /** Null for no value. Throws an `EncodeError` if the spelling makes no sense for the column. */
  plain({ kind, field, width, scale }: Column, spelling: string): string | null {
    if (kind === "text") return fitted(composed(spelling), width);
    const trimmed = spelling.trim();
    if (trimmed === "") return null;
    if (kind === "bytes") return trimmed.replace(/^0x/i, "");
    if (trimmed.length > LONGEST_SPELLING && !/^-?\d+(\.\d*)?$/.test(trimmed)) refuse(trimmed, `a ${kind}`);
    return kind === "number" ? this.#number(field.name, scale, trimmed) : this.#date(field, trimmed);
  }

  /**
   * Whether `plain` would take the one mark among a number's digits for this decimal mark, and note nothing new.
   * `mayBeThousands`: the number is such as 1.234.
   */
  isSettled({ field, scale }: Column, mark: DecimalMark, mayBeThousands: boolean): boolean {
    return this.#marks.isSettled(field.name, mark, mayBeThousands, this.#likelyMark(mark === "comma", scale));
  }

  #number(name: string, scale: number, spelling: string): string {
    if (/^-?\d+$/.test(spelling)) return spelling;
    const [, fraction = "", exponent] = /^[+-]?\d(?:[.,](\d+))?e([+-]?\d+)$/i.exec(spelling) ?? [];
    if (exponent !== undefined) {
      if (scale === Infinity || fraction.length - Number(exponent) >= scale) return spelling.replace(",", ".");
      refuse(spelling, "safe to take, since a spreadsheet rounds what it shows with an exponent; write it in full");
    }
    this.#noteCurrency(name, spelling, scale);
    const { sign, digits } = /^\d[\d.,]*$/.test(spelling) ? { sign: "", digits: spelling } : signAndDigits(spelling);
    const readings = { point: plainDigits(digits, "point"), comma: plainDigits(digits, "comma") };
    const meanings = this.#marks.meanings(
      name,
      (mark) => readings[mark],
      this.#likelyMark(digits.includes(","), scale),
    );
    if (meanings.length === 0)
      refuse(spelling, this.#marks.stated ? `a number with a decimal ${this.#marks.stated}` : "a number");
    if (meanings.length === 1) return sign + meanings[0];
    const choices = meanings.map((meaning) => sign + meaning).join(" or ");
    throw new AmbiguityError(
      `"${spelling}" is ambiguous: it may mean ${choices}; give --decimal point or --decimal comma`,
    );
  }

  /** A field with two decimals holds whole units, so cents would become a hundred times as much. */
  #noteCurrency(column: string, spelling: string, scale: number): void {
    const sign = currencyIn(spelling);
    if (sign === undefined) return;
    if (isSubunit(sign) && scale >= 2) refuse(spelling, "in whole units, as the field is; write 50 cents as 0.50");
    this.#currencies.set(column, (this.#currencies.get(column) ?? new Set<string>()).add(sign));
  }

  /** For 1,234 or 1.234 in a file that shows its decimal mark nowhere else. */
  #likelyMark(hasComma: boolean, scale: number): DecimalMark | undefined {
    if (hasComma) return scale === 0 ? "point" : undefined;
    if (this.favoursPoint) return scale >= 3 ? "point" : undefined;
    return scale === 0 ? "comma" : undefined;
  }

  #date(field: FieldDefinition, spelling: string): string {
    if (ISO_DATE.test(spelling)) return spelling;
    if (/^\d{5,6}$/.test(spelling)) return this.#bareDate(field, spelling);
    const parts = dateParts(spelling);
    if (parts === undefined) return ordinalSpelling(spelling) ?? refuse(spelling, "a date such as 1983-04-03");
    const inOrder = (order: DateOrder): string | undefined => dateInOrder(parts, order, field.firstYear ?? FIRST_YEAR);
    const evident = evidentOrder(parts);
    if (evident !== undefined) return inOrder(evident) ?? refuse(spelling, "a date");
    // Nobody who writes dates with full stops puts the month first.
    const meanings = this.#orders.meanings(
      field.name,
      inOrder,
      /^\d+\. ?\d+\. ?\d\d/.test(spelling) ? "dmy" : undefined,
    );
    if (meanings.length === 0)
      refuse(spelling, this.#orders.stated ? `a date in the order ${this.#orders.stated}` : "a date");
    if (meanings.length === 1) return meanings[0];
    const flags = DATE_ORDERS.filter((order) => meanings.includes(inOrder(order) ?? "")).map(
      (order) => `--date-order ${order}`,
    );
    throw new AmbiguityError(
      `"${spelling}" is ambiguous: it may mean ${meanings.join(" or ")}; give ${flags.join(" or ")}`,
    );
  }

  /** Digits alone are taken only in the field's own format. */
  #bareDate(field: FieldDefinition, digits: string): string {
    if (digits.length === 5 && Number(digits) <= LAST_DAY_COUNT) {
      refuse(digits, "safe to take, since it may be a spreadsheet's count of days; give the column a date format");
    }
    const form = dateFormOf(field);
    const date = digits.length === form.name.length ? form.read(digits) : undefined;
    return date === undefined ? refuse(digits, `a date as ${form.name}, or one such as 1983-04-03`) : isoDate(date);
  }
}
