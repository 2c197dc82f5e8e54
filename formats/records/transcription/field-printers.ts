// From a field's bytes straight to those of its cell.
import type { Charset } from "../../../codecs/charset.ts";
import type { Spellings } from "../../../codecs/transcription/characters.ts";
import type { JsonOutput } from "../../../codecs/transcription/json-output.ts";
import { Literal } from "../../../codecs/transcription/literal.ts";
import type { Column } from "../layout/columns.ts";
import { holdsAt } from "../layout/field-bytes.ts";
import type { DateStorage, NumberStorage, TextStorage } from "../layout/storage.ts";
import { DateDigits } from "./date-digits.ts";
import { firstSignificant, registerFor, type Register } from "./registers.ts";

const [QUOTE, HYPHEN, ZERO] = [0x22, 0x2d, 0x30];
/** Beside its digits a number may have two quotation marks, a sign, a zero and a decimal mark. */
const NUMBER_MARKS = 5;
const DATE_LENGTH = "1983-04-03".length;

export interface FieldPrinter {
  /** Writes nothing, and gives false, unless the field is plainly in order. */
  print(record: Uint8Array, at: number, output: JsonOutput): boolean;
}

/** How a notation writes the text of one character set. */
export interface TextRules {
  readonly spellings: Spellings;
  /** "declined" for text that is not valid, or that needs more care than quotation marks. */
  judge(record: Uint8Array, start: number, end: number): "bare" | "quoted" | "declined";
}

/** How a notation writes numbers, dates and hex. */
export interface ValueRules {
  /** The cell of a field that has no value. */
  readonly nothing: string;
  readonly decimalMark: string;
  /** Values that are not a `number` stand in quotation marks. */
  readonly quotesStrings: boolean;
}

function printQuote(output: JsonOutput): void {
  output.room(1)[output.used++] = QUOTE;
}

class TextPrinter implements FieldPrinter {
  constructor(
    private readonly length: number,
    private readonly storage: TextStorage,
    private readonly rules: TextRules,
  ) {}

  print(record: Uint8Array, at: number, output: JsonOutput): boolean {
    const { pads, isJustified } = this.storage;
    const pad = pads[0];
    const other = pads[1];
    let start = at;
    let end = at + this.length;
    if (isJustified) while (start < end && (record[start] === pad || record[start] === other)) start++;
    else while (end > start && (record[end - 1] === pad || record[end - 1] === other)) end--;
    const verdict = this.rules.judge(record, start, end);
    if (verdict === "declined") return false;
    if (verdict === "quoted") printQuote(output);
    output.text(record, start, end, this.rules.spellings);
    if (verdict === "quoted") printQuote(output);
    return true;
  }
}

class HexPrinter implements FieldPrinter {
  constructor(
    private readonly length: number,
    private readonly rules: ValueRules,
  ) {}

  print(record: Uint8Array, at: number, output: JsonOutput): boolean {
    if (this.rules.quotesStrings) printQuote(output);
    output.hex(record, at, at + this.length);
    if (this.rules.quotesStrings) printQuote(output);
    return true;
  }
}

/** Writes the value that is in a register; false if it is none. */
type ValuePrinter = (output: JsonOutput) => boolean;

function amountPrinter(register: Register, { scale, isSafe }: NumberStorage, rules: ValueRules): ValuePrinter {
  const { digits } = register;
  const isQuoted = rules.quotesStrings && !isSafe;
  const mark = rules.decimalMark.charCodeAt(0);
  /** Below 0 if zeroes come between the decimal mark and the stored digits. */
  const point = digits.length - scale;
  return (output) => {
    const bytes = output.room(digits.length + scale + NUMBER_MARKS);
    let to = output.used;
    if (isQuoted) bytes[to++] = QUOTE;
    if (register.isNegative && firstSignificant(digits) < digits.length) bytes[to++] = HYPHEN;
    // Leading zeroes are written over. A branch for them would be mispredicted in most numbers.
    for (let at = 0, seen = 0; at < point - 1; at++) {
      const digit = digits[at];
      bytes[to] = ZERO + digit;
      seen |= digit;
      to += (0 - seen) >>> 31;
    }
    bytes[to++] = point > 0 ? ZERO + digits[point - 1] : ZERO;
    if (scale > 0) bytes[to++] = mark;
    for (let at = point; at < 0; at++) bytes[to++] = ZERO;
    for (let at = Math.max(point, 0); at < digits.length; at++) bytes[to++] = ZERO + digits[at];
    if (isQuoted) bytes[to++] = QUOTE;
    output.used = to;
    return true;
  };
}

function printPair(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value / 10) | 0;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + value - 10 * tens;
}

function datePrinter({ digits }: Register, storage: DateStorage, { quotesStrings }: ValueRules): ValuePrinter {
  const dates = new DateDigits(digits, storage);
  return (output) => {
    const date = dates.get();
    if (date === undefined) return false;
    if (quotesStrings) printQuote(output);
    const bytes = output.room(DATE_LENGTH);
    const at = output.used;
    printPair(bytes, at, (date.year / 100) | 0);
    printPair(bytes, at + 2, date.year % 100);
    printPair(bytes, at + 5, date.month);
    printPair(bytes, at + 8, date.day);
    bytes[at + 4] = bytes[at + 7] = HYPHEN;
    output.used += DATE_LENGTH;
    if (quotesStrings) printQuote(output);
    return true;
  };
}

/** For numbers and dates. */
class DigitsPrinter implements FieldPrinter {
  readonly #register: Register;
  readonly #printValue: ValuePrinter;
  readonly #nothing: Literal;
  readonly #blank: Uint8Array | undefined;
  /** Room to write a value again, where only the written form counts. */
  readonly #written: Uint8Array | undefined;

  constructor(storage: NumberStorage | DateStorage, rules: ValueRules) {
    const register = registerFor(storage.digits);
    this.#register = register;
    this.#printValue =
      storage.kind === "date" ? datePrinter(register, storage, rules) : amountPrinter(register, storage, rules);
    this.#nothing = new Literal(rules.nothing);
    this.#blank = storage.blank;
    this.#written = storage.isExact === true ? new Uint8Array(storage.digits.length) : undefined;
  }

  print(record: Uint8Array, at: number, output: JsonOutput): boolean {
    if (this.#blank !== undefined && holdsAt(record, at, this.#blank)) {
      output.literal(this.#nothing);
      return true;
    }
    return this.#register.load(record, at) && this.#isInForm(record, at) && this.#printValue(output);
  }

  #isInForm(record: Uint8Array, at: number): boolean {
    const register = this.#register;
    if (this.#written === undefined) return true;
    register.isNegative &&= firstSignificant(register.digits) < register.digits.length;
    return register.store(this.#written, 0) && holdsAt(record, at, this.#written);
  }
}

/** How a format writes fields. */
export interface FieldRules {
  /** Undefined if even these may need quotation marks. */
  readonly values: ValueRules | undefined;
  textOf(charset: Charset): TextRules;
}

/** Undefined for the rarer fields. */
export function printerFor(
  { storage, size, charset }: Column,
  { values, textOf }: FieldRules,
): FieldPrinter | undefined {
  if (storage?.kind === "text") return new TextPrinter(size, storage, textOf(charset));
  if (storage === undefined || values === undefined) return undefined;
  if (storage.kind === "bytes") return new HexPrinter(size, values);
  return storage.kind === "number" && storage.scale < 0 ? undefined : new DigitsPrinter(storage, values);
}
