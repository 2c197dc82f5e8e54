// The ways in which these machines store a whole number.
import { fromHex, toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { unitsFrom, type Units } from "./amounts.ts";
import type { Sign } from "./definition.ts";
import type { DigitStorage, ZonedStorage } from "./storage.ts";

export interface Numeral {
  readonly minimum: bigint;
  readonly maximum: bigint;
  /** How many of the first bytes are the same however a value is stored, and ascend with the values from 0 up. */
  readonly sortingBytes: number;
  readonly storage?: DigitStorage;
  /** Undefined if the bytes are not valid. */
  read(bytes: Uint8Array, at: number): Units | undefined;
  /** The value is within the range. */
  write(bytes: Uint8Array, at: number, units: Units): void;
}

/** Some of a number's bits, counted from 0 at the most significant. */
export interface BitRange {
  readonly bit: number;
  readonly bits: number;
}

/** In two's complement if signed. Writing leaves alone the bits outside `range`. */
export function binary(
  length: number,
  isSigned: boolean,
  isLittleEndian: boolean = false,
  { bit, bits }: BitRange = { bit: 0, bits: length * 8 },
): Numeral {
  const minimum = isSigned ? -(1n << BigInt(bits - 1)) : 0n;
  const below = BigInt(length * 8 - bit - bits);
  const mask = ((1n << BigInt(bits)) - 1n) << below;
  const isWhole = bits === length * 8;
  const stored = (bytes: Uint8Array, at: number): bigint =>
    BigInt(`0x${isLittleEndian ? toHex(bytes.subarray(at, at + length).toReversed()) : toHex(bytes, at, at + length)}`);
  return {
    minimum,
    maximum: minimum + (1n << BigInt(bits)) - 1n,
    sortingBytes: isWhole && !isLittleEndian ? length : 0,
    storage: isWhole ? { form: "binary", length, isSigned, isLittleEndian } : undefined,
    read(bytes, at) {
      const value = isWhole ? stored(bytes, at) : (stored(bytes, at) & mask) >> below;
      return String(isSigned ? BigInt.asIntN(bits, value) : value);
    },
    write(bytes, at, units) {
      let rest = isWhole ? BigInt(units) : (stored(bytes, at) & ~mask) | ((BigInt(units) << below) & mask);
      for (let index = 0; index < length; index++, rest >>= 8n)
        bytes[at + (isLittleEndian ? index : length - 1 - index)] = Number(rest & 0xffn);
    },
  };
}

export function decimalRange(digits: number, isSigned: boolean): Pick<Numeral, "minimum" | "maximum"> {
  const maximum = 10n ** BigInt(digits) - 1n;
  return { minimum: isSigned ? -maximum : 0n, maximum };
}

export function digitsOf(units: Units, count: number): string {
  return (units[0] === "-" ? units.slice(1) : units).padStart(count, "0");
}

/** Two digits a byte, and a sign in the last half: B and D are minus; A, C, E and F are plus. */
export function packed(length: number, isSigned: boolean): Numeral {
  const valid = isSigned ? /^\d+[a-f]$/ : /^\d+[acef]$/;
  return {
    ...decimalRange(2 * length - 1, isSigned),
    sortingBytes: length - 1,
    storage: { form: "packed", length, sign: isSigned ? "signed" : "unsigned" },
    read(bytes, at) {
      const halves = toHex(bytes, at, at + length);
      return valid.test(halves)
        ? unitsFrom(halves.slice(0, -1), halves.endsWith("d") || halves.endsWith("b"))
        : undefined;
    },
    write(bytes, at, units) {
      const halves = digitsOf(units, 2 * length - 1) + (units[0] === "-" ? "d" : isSigned ? "c" : "f");
      for (let index = 0; index < length; index++)
        bytes[at + index] = parseInt(halves.slice(2 * index, 2 * index + 2), 16);
    },
  };
}

/** Two digits a byte, with no sign. */
export function digitPairs(length: number): Numeral {
  return {
    ...decimalRange(2 * length, false),
    sortingBytes: length,
    storage: { form: "packed", length, sign: "absent" },
    read(bytes, at) {
      const digits = toHex(bytes, at, at + length);
      return /\D/.test(digits) ? undefined : unitsFrom(digits, false);
    },
    write: (bytes, at, units) => bytes.set(fromHex(digitsOf(units, 2 * length)) ?? [], at),
  };
}

/** The codes of the ten digits, in each form that a last digit may take. The first form is the one that is written. */
type LastDigit = Pick<ZonedStorage, "plus" | "minus">;

const PUNCHED: readonly Sign[] = ["minus", "overpunch", "embedded"];

function lastDigitForms(sign: Sign, charset: Charset): LastDigit {
  const codes = (characters: string): number[] =>
    Array.from(characters, (character) => charset.codeOf(character.charCodeAt(0)));
  const zone = (high: number): number[] => Array.from({ length: 10 }, (_, digit) => high * 16 + digit);
  const plain = codes("0123456789");
  if (sign === "system-ten") return { plus: [plain], minus: [codes("PQRSTUVWXY")] };
  if (sign === "lower-case") return { plus: [plain], minus: [codes("pqrstuvwxy")] };
  if (!PUNCHED.includes(sign)) return { plus: [plain], minus: [] };
  // The zeroes are the braces of ASCII, whose codes the national sets give to letters.
  const isEbcdic = plain[0] === 0xf0;
  const punched = isEbcdic ? [zone(0xc), zone(0xa), zone(0xe)] : [[0x7b, ...codes("ABCDEFGHI")]];
  const minus = isEbcdic ? [zone(0xd), zone(0xb)] : [[0x7d, ...codes("JKLMNOPQR")]];
  if (sign === "embedded" && !isEbcdic) minus.push(codes("pqrstuvwxy"));
  return { plus: sign === "minus" ? [plain, ...punched] : [...punched, plain], minus };
}

/** Whether a character set has the characters that a kind of sign needs. */
export function hasSign(sign: Sign, charset: Charset): boolean {
  const hasSmallLetters = charset.codeOf("p".charCodeAt(0)) >= 0;
  return hasSmallLetters || ![...PUNCHED, "lower-case"].includes(sign);
}

/** A digit a character, with any sign folded into the last. */
function folded(length: number, sign: Sign, charset: Charset): Numeral & { readonly storage: ZonedStorage } {
  const { plus, minus } = lastDigitForms(sign, charset);
  const zero = charset.codeAt("0", 0);
  const lastDigits = new Map<number, { digit: number; isNegative: boolean }>();
  for (const form of [...plus, ...minus]) {
    form.forEach((code, digit) => lastDigits.set(code, { digit, isNegative: minus.includes(form) }));
  }
  return {
    ...decimalRange(length, minus.length > 0),
    sortingBytes: minus.length > 0 ? length - 1 : length,
    storage: { form: "zoned", length, zero, signAt: length - 1, isSeparate: false, plus, minus },
    read(bytes, at) {
      const [first, last] = [charset.decode(bytes, at, at + length - 1), lastDigits.get(bytes[at + length - 1])];
      return last === undefined || /\D/.test(first) ? undefined : unitsFrom(first + last.digit, last.isNegative);
    },
    write(bytes, at, units) {
      const digits = digitsOf(units, length);
      for (let index = 0; index < length - 1; index++) bytes[at + index] = zero + Number(digits[index]);
      bytes[at + length - 1] = (units[0] === "-" ? minus : plus)[0][Number(digits[length - 1])];
    },
  };
}

/** Digits with a character of its own for the sign: `-`, or `+` or a space. */
function separate(length: number, isLeading: boolean, charset: Charset): Numeral {
  const digits = folded(length - 1, "none", charset);
  const [signAt, digitsAt] = isLeading ? [0, 1] : [length - 1, 0];
  const forms = (signs: string): number[][] => Array.from(charset.encode(signs), (code) => [code]);
  return {
    ...decimalRange(length - 1, true),
    sortingBytes: isLeading ? 0 : length - 1,
    storage: { ...digits.storage, length, signAt, isSeparate: true, plus: forms("+ "), minus: forms("-") },
    read(bytes, at) {
      const [sign, magnitude] = [
        charset.decode(bytes, at + signAt, at + signAt + 1),
        digits.read(bytes, at + digitsAt),
      ];
      return magnitude !== undefined && "+- ".includes(sign) ? unitsFrom(magnitude, sign === "-") : undefined;
    },
    write(bytes, at, units) {
      digits.write(bytes, at + digitsAt, digitsOf(units, 0));
      bytes[at + signAt] = charset.codeAt(units[0] === "-" ? "-" : "+", 0);
    },
  };
}

/** Digits with the sign folded into the first. */
function foldedFirst(length: number, sign: Sign, charset: Charset): Numeral {
  const numeral = folded(length, sign, charset);
  const turned = new Uint8Array(length);
  return {
    ...numeral,
    sortingBytes: 0,
    storage: { ...numeral.storage, signAt: 0 },
    read(bytes, at) {
      turned.set(bytes.subarray(at + 1, at + length));
      turned[length - 1] = bytes[at];
      const units = numeral.read(turned, 0);
      if (units === undefined) return undefined;
      const digits = digitsOf(units, length);
      return unitsFrom(digits.slice(-1) + digits.slice(0, -1), units[0] === "-");
    },
    write(bytes, at, units) {
      const digits = digitsOf(units, length);
      numeral.write(turned, 0, (units[0] === "-" ? "-" : "") + digits.slice(1) + digits[0]);
      bytes[at] = turned[length - 1];
      bytes.set(turned.subarray(0, -1), at + 1);
    },
  };
}

export function zoned(length: number, sign: Sign, charset: Charset, isSignFirst: boolean = false): Numeral {
  if (sign === "leading" || sign === "trailing") return separate(length, sign === "leading", charset);
  return (isSignFirst ? foldedFirst : folded)(length, sign, charset);
}
