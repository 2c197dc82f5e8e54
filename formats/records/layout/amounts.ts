// Amounts are digits from end to end, and never pass through floating point.
import { refuse } from "../../../codecs/errors.ts";

/** A count of a field's smallest unit: -12.50 at scale 2 is `-1250`. It has no leading zeroes, and no minus zero. */
export type Units = string;

export function unitsFrom(digits: string, isNegative: boolean): Units {
  let start = 0;
  while (start < digits.length - 1 && digits[start] === "0") start++;
  const magnitude = digits.slice(start);
  return isNegative && magnitude !== "0" ? `-${magnitude}` : magnitude;
}

/** The amount with exactly `scale` decimals. A scale below 0 adds zeroes. */
export function amountText(units: Units, scale: number): string {
  if (scale <= 0) return scale === 0 || units === "0" ? units : units + "0".repeat(-scale);
  const sign = units[0] === "-" ? "-" : "";
  const digits = units.slice(sign.length).padStart(scale + 1, "0");
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** `digits` times ten to the power of `exponent`. */
export interface Decimal {
  readonly isNegative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

export function decimalOf(value: unknown): Decimal {
  const match = typeof value === "object" ? null : DECIMAL.exec(String(value));
  if (match === null) refuse(value, "a number");
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  return { isNegative: sign === "-", digits: `0${whole}${fraction}`, exponent: Number(exponent) - fraction.length };
}

function exactly(scale: number): string {
  if (scale < 0) return `a multiple of ${amountText("1", scale)}`;
  return scale === 0 ? "a whole number" : `a number with at most ${scale} decimal${scale === 1 ? "" : "s"}`;
}

/** Reads a decimal number. It refuses one that would have to be rounded. */
export function unitsOf(value: unknown, scale: number): Units {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    refuse(value, "exact; give it as a string");
  const { isNegative, digits, exponent } = decimalOf(value);
  const shift = scale + exponent;
  if (shift >= 0) return unitsFrom(digits + "0".repeat(shift), isNegative);
  if (/[^0]/.test(digits.slice(shift))) refuse(value, exactly(scale));
  return unitsFrom(digits.slice(0, shift) || "0", isNegative);
}
