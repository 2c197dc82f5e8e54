// From a cell's characters straight to the bytes of its field. They take only the spellings that `extract` writes.
import { calendarDate } from "../../../codecs/calendar.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { Column } from "../layout/columns.ts";
import type { DateStorage, NumberStorage, TextStorage } from "../layout/storage.ts";
import { NOT_TEXT } from "../layout/texts.ts";
import type { Spellings } from "../text/spellings.ts";
import { DateDigits } from "./date-digits.ts";
import { firstSignificant, registerFor, type Register } from "./registers.ts";

const [APOSTROPHE, COMMA, HYPHEN, POINT, ZERO, EQUALS, SMALL_H] = [0x27, 0x2c, 0x2d, 0x2e, 0x30, 0x3d, 0x68];
const DATE_LENGTH = "1983-04-03".length;
/** Well below the length at which a spelling is refused. */
const LONGEST_NUMBER = 130;
const NO_CODE = -1;

export interface FieldScanner {
  /** False unless the cell from `start` to `end` is plainly in order. The field's bytes are then of no use. */
  scan(text: string, start: number, end: number, record: Uint8Array, at: number): boolean;
}

const textCodes = new WeakMap<Charset, Int16Array>();

/** The code of each UTF-16 unit that a text field may hold. */
function textCodesOf(charset: Charset): Int16Array {
  const known = textCodes.get(charset);
  if (known !== undefined) return known;
  const codes = new Int16Array(0x10000).fill(NO_CODE);
  for (const [code, unit] of charset.units.entries()) if (!NOT_TEXT.test(String.fromCharCode(unit))) codes[unit] = code;
  textCodes.set(charset, codes);
  return codes;
}

/** Whether a cell may be guarded, or stand for bytes. */
function mayMeanOther(text: string, start: number): boolean {
  const first = text.charCodeAt(start);
  return first === APOSTROPHE || first === EQUALS || (first === SMALL_H && text.startsWith("hex:", start));
}

class TextScanner implements FieldScanner {
  readonly #codes: Int16Array;

  constructor(
    private readonly length: number,
    private readonly storage: TextStorage,
    charset: Charset,
  ) {
    this.#codes = textCodesOf(charset);
  }

  scan(text: string, start: number, end: number, record: Uint8Array, at: number): boolean {
    const spare = this.length - (end - start);
    if (spare < 0 || (start < end && mayMeanOther(text, start))) return false;
    const codes = this.#codes;
    const pad = this.storage.pads[0];
    let to = at;
    if (this.storage.isJustified) while (to < at + spare) record[to++] = pad;
    for (let from = start; from < end; from++) {
      const code = codes[text.charCodeAt(from)];
      if (code < 0) return false;
      record[to++] = code;
    }
    for (const stop = at + this.length; to < stop;) record[to++] = pad;
    return true;
  }
}

const HEX_DIGITS = Int8Array.from({ length: 0x80 }, (_, unit) => "0123456789abcdef".indexOf(String.fromCharCode(unit)));

function hexScanner(length: number): FieldScanner {
  return {
    scan(text, start, end, record, at) {
      if (end - start !== 2 * length) return false;
      for (let index = 0; index < length; index++) {
        const high = HEX_DIGITS[text.charCodeAt(start + 2 * index)] ?? -1;
        const low = HEX_DIGITS[text.charCodeAt(start + 2 * index + 1)] ?? -1;
        if (high < 0 || low < 0) return false;
        record[at + index] = 16 * high + low;
      }
      return true;
    },
  };
}

/** Where the digits that start at `start` end. */
function endOfDigits(text: string, start: number, end: number): number {
  let at = start;
  while (at < end && (text.charCodeAt(at) - ZERO) >>> 0 <= 9) at++;
  return at;
}

function writeBlank(blank: Uint8Array | undefined, record: Uint8Array, at: number): boolean {
  if (blank !== undefined) record.set(blank, at);
  return blank !== undefined;
}

class NumberScanner implements FieldScanner {
  readonly #register: Register;

  constructor(
    private readonly column: Column,
    private readonly storage: NumberStorage,
    private readonly spellings: Spellings,
  ) {
    this.#register = registerFor(storage.digits);
  }

  scan(text: string, start: number, end: number, record: Uint8Array, at: number): boolean {
    if (start === end) return writeBlank(this.storage.blank, record, at);
    const register = this.#register;
    const first = text.charCodeAt(start) === HYPHEN ? start + 1 : start;
    const mark = endOfDigits(text, first, end);
    if (mark === first || end - start > LONGEST_NUMBER) return false;
    if (mark < end && !this.#isFraction(text, first, mark, end)) return false;
    if (!this.#setDigits(text, first, mark, end)) return false;
    register.isNegative = first > start && firstSignificant(register.digits) < register.digits.length;
    return register.store(record, at);
  }

  /** Whether a decimal mark and decimals follow the whole digits, as the file has already shown that they are meant. */
  #isFraction(text: string, first: number, mark: number, end: number): boolean {
    const unit = text.charCodeAt(mark);
    const decimals = end - mark - 1;
    if ((unit !== POINT && unit !== COMMA) || decimals === 0 || decimals > this.storage.scale) return false;
    const mayBeThousands = decimals === 3 && mark - first <= 3 && text.charCodeAt(first) !== ZERO;
    return (
      endOfDigits(text, mark + 1, end) === end &&
      this.spellings.isSettled(this.column, unit === POINT ? "point" : "comma", mayBeThousands)
    );
  }

  /** False if there are too many. */
  #setDigits(text: string, first: number, mark: number, end: number): boolean {
    const { digits } = this.#register;
    let to = digits.length - this.storage.scale - (mark - first);
    for (let at = 0; at < to; at++) digits[at] = 0;
    for (let from = first; from < end; from++) {
      if (from === mark) continue;
      const digit = text.charCodeAt(from) - ZERO;
      if (to >= 0) digits[to] = digit;
      else if (digit !== 0) return false;
      to++;
    }
    for (let at = Math.max(to, 0); at < digits.length; at++) digits[at] = 0;
    return true;
  }
}

/** Below 0 unless all are digits. */
function valueIn(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

class DateScanner implements FieldScanner {
  readonly #register: Register;
  readonly #dates: DateDigits;

  constructor(private readonly storage: DateStorage) {
    this.#register = registerFor(storage.digits);
    this.#dates = new DateDigits(this.#register.digits, storage);
  }

  scan(text: string, start: number, end: number, record: Uint8Array, at: number): boolean {
    if (start === end) return writeBlank(this.storage.blank, record, at);
    if (end - start !== DATE_LENGTH || text.charCodeAt(start + 4) !== HYPHEN || text.charCodeAt(start + 7) !== HYPHEN)
      return false;
    const year = valueIn(text, start, start + 4);
    const date = calendarDate(year, valueIn(text, start + 5, start + 7), valueIn(text, start + 8, end));
    return date !== undefined && this.#dates.set(date) && this.#register.store(record, at);
  }
}

/** Undefined for the rarer fields. */
export function scannerFor(column: Column, spellings: Spellings): FieldScanner | undefined {
  const { storage, size, charset } = column;
  if (storage === undefined) return undefined;
  if (storage.kind === "text") return new TextScanner(size, storage, charset);
  if (storage.kind === "bytes") return hexScanner(size);
  if (storage.kind === "date") return new DateScanner(storage);
  return storage.scale < 0 ? undefined : new NumberScanner(column, storage, spellings);
}
