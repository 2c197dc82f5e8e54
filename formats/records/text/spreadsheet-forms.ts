// What a spreadsheet makes of a cell that nobody touched.

/** A spreadsheet keeps no more digits of a number. */
const KEPT_DIGITS = 15;
const PLAIN_NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/;
const WITH_EXPONENT = /^-?\d(?:[.,](\d+))?E[+-]\d+$/i;
const WITH_ANY_EXPONENT = /^[+-]?\d+(\.\d*)?E[+-]?\d+$/i;
const LONGEST_NUMBER = 400;

const valueOf = (spelling: string): number => Number(spelling.replace(",", "."));

/** As a spreadsheet writes a number: with no plus sign, and no zero that says nothing. */
export function shortestNumber(text: string): string | undefined {
  const trimmed = text.trim();
  if (trimmed.length > LONGEST_NUMBER || !PLAIN_NUMBER.test(trimmed)) return undefined;
  const [whole, fraction = ""] = trimmed.replace(/^[+-]/, "").split(/[.,]/);
  const digits = `${whole.replace(/^0+/, "") || "0"}.${fraction}`.replace(/\.?0*$/, "");
  return trimmed[0] === "-" && digits !== "0" ? `-${digits}` : digits;
}

/** To as many decimals as a cell with an exponent has. */
function rounded(value: number, [, decimals = ""]: RegExpExecArray): number {
  return Number(value.toExponential(Math.min(decimals.length, 99)));
}

function significantDigits(number: string): number {
  return number.replace(/\D/g, "").replace(/^0+|0+$/g, "").length;
}

/** Whether `cell` is `stored` with its last digits lost, as in 1.23457E+17. */
export function isRounding(cell: string, stored: string): boolean {
  const exact = shortestNumber(stored);
  if (exact === undefined) return false;
  const exponent = WITH_EXPONENT.exec(cell.trim());
  if (exponent !== null) return rounded(Number(exact), exponent) === valueOf(cell);
  const given = shortestNumber(cell);
  if (given === undefined || significantDigits(exact) <= KEPT_DIGITS || significantDigits(given) > KEPT_DIGITS)
    return false;
  return Math.abs(Number(given) / Number(exact) - 1) < 10 ** (1 - KEPT_DIGITS);
}

/** Whether `cell` is the value of a code such as 12E3, with or without an exponent. */
function isPowerOf(cell: string, stored: string): boolean {
  const [code, given] = [stored.trim(), cell.trim()];
  if (!WITH_ANY_EXPONENT.test(code) || given === code) return false;
  const exponent = WITH_EXPONENT.exec(given);
  const shown = exponent === null ? valueOf(code) : rounded(valueOf(code), exponent);
  return (exponent !== null || PLAIN_NUMBER.test(given)) && shown === valueOf(given);
}

/** Whether `cell` is what comes of the text `stored` when it is taken for a number, as 7 of 007. */
export function isShortening(cell: string, stored: string): boolean {
  return (
    cell.trim().replace(",", ".") === shortestNumber(stored) || isRounding(cell, stored) || isPowerOf(cell, stored)
  );
}

/** Whether a changed code, such as 008 typed over 007, has probably lost zeroes on its way. */
export function lacksZeroes(cell: string, stored: string): boolean {
  return /^0\d+$/.test(stored) && /^[1-9]\d*$/.test(cell) && cell.length < stored.length;
}
