// The ways in which these machines store a whole number.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { sixbit } from "../../../codecs/charsets.ts";
import { unitsFrom, type Units } from "./amounts.ts";
import type { Sign } from "./definition.ts";

export interface Numeral {
  readonly minimum: bigint;
  readonly maximum: bigint;
  /** How many of the first bytes are the same however a value is stored, and ascend with the values from 0 up. */
  readonly sortingBytes: number;
  /** Undefined if the bytes are not valid. */
  read(bytes: Uint8Array, at: number): Units | undefined;
  /** The value is within the range. */
  write(bytes: Uint8Array, at: number, units: Units): void;
}

/** Big-endian, in two's complement if signed. */
export function binary(length: number, isSigned: boolean): Numeral {
  const bits = length * 8;
  const minimum = isSigned ? -(1n << BigInt(bits - 1)) : 0n;
  return {
    minimum,
    maximum: minimum + (1n << BigInt(bits)) - 1n,
    sortingBytes: length,
    read(bytes, at) {
      const stored = BigInt(`0x${toHex(bytes, at, at + length)}`);
      return String(isSigned ? BigInt.asIntN(bits, stored) : stored);
    },
    write(bytes, at, units) {
      for (let index = length - 1, rest = BigInt(units); index >= 0; index--, rest >>= 8n)
        bytes[at + index] = Number(rest & 0xffn);
    },
  };
}

function decimalRange(digits: number, isSigned: boolean): Pick<Numeral, "minimum" | "maximum"> {
  const maximum = 10n ** BigInt(digits) - 1n;
  return { minimum: isSigned ? -maximum : 0n, maximum };
}

function digitsOf(units: Units, count: number): string {
  return (units[0] === "-" ? units.slice(1) : units).padStart(count, "0");
}

/** Two digits a byte, and a sign in the last half: B and D are minus; A, C, E and F are plus. */
export function packed(length: number, isSigned: boolean): Numeral {
  const valid = isSigned ? /^\d+[a-f]$/ : /^\d+[acef]$/;
  return {
    ...decimalRange(2 * length - 1, isSigned),
    sortingBytes: length - 1,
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

/** The codes of the ten digits, in each form that a last digit may take. The first form is the one that is written. */
interface LastDigit {
  readonly plus: readonly (readonly number[])[];
  readonly minus: readonly (readonly number[])[];
}

function lastDigitForms(sign: Sign, charset: Charset): LastDigit {
  const codes = (characters: string): number[] =>
    Array.from(characters, (character) => charset.codeOf(character.charCodeAt(0)));
  const zone = (high: number): number[] => Array.from({ length: 10 }, (_, digit) => high * 16 + digit);
  const plain = codes("0123456789");
  if (sign === "system-ten") return { plus: [plain], minus: [codes("PQRSTUVWXY")] };
  if (sign === "lower-case") return { plus: [plain], minus: [codes("pqrstuvwxy")] };
  if (sign !== "minus" && sign !== "overpunch") return { plus: [plain], minus: [] };
  // The zeroes are the braces of ASCII, whose codes the national sets give to letters.
  const isEbcdic = plain[0] === 0xf0;
  const punched = isEbcdic ? [zone(0xc), zone(0xa), zone(0xe)] : [[0x7b, ...codes("ABCDEFGHI")]];
  const minus = isEbcdic ? [zone(0xd), zone(0xb)] : [[0x7d, ...codes("JKLMNOPQR")]];
  return { plus: sign === "overpunch" ? [...punched, plain] : [plain, ...punched], minus };
}

/** Whether a character set has the characters that a kind of sign needs. */
export function hasSign(sign: Sign, charset: Charset): boolean {
  return charset !== sixbit || !["minus", "overpunch", "lower-case"].includes(sign);
}

/** A digit a character, with any sign folded into the last. */
function folded(length: number, sign: Sign, charset: Charset): Numeral {
  const { plus, minus } = lastDigitForms(sign, charset);
  const zero = charset.codeAt("0", 0);
  const lastDigits = new Map<number, { digit: number; isNegative: boolean }>();
  for (const form of [...plus, ...minus]) {
    form.forEach((code, digit) => lastDigits.set(code, { digit, isNegative: minus.includes(form) }));
  }
  return {
    ...decimalRange(length, minus.length > 0),
    sortingBytes: minus.length > 0 ? length - 1 : length,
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
  return {
    ...decimalRange(length - 1, true),
    sortingBytes: isLeading ? 0 : length - 1,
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

export function zoned(length: number, sign: Sign, charset: Charset): Numeral {
  return sign === "leading" || sign === "trailing"
    ? separate(length, sign === "leading", charset)
    : folded(length, sign, charset);
}
