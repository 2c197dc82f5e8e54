// What a spreadsheet makes of a cell that nobody touched.

/** A spreadsheet keeps no more digits of a number. */
const KEPT_DIGITS = 15;
const PLAIN_NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/;
const WITH_EXPONENT = /^-?\d(?:[.,](\d+))?E[+-]\d+$/i;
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

function significantDigits(number: string): number {
  return number.replace(/\D/g, "").replace(/^0+|0+$/g, "").length;
}

/** Whether `cell` is `stored` with its last digits lost, as in 1.23457E+17. */
export function isRounding(cell: string, stored: string): boolean {
  const exact = shortestNumber(stored);
  if (exact === undefined) return false;
  const exponent = WITH_EXPONENT.exec(cell.trim());
  if (exponent !== null)
    return Number(Number(exact).toExponential(Math.min(exponent[1]?.length ?? 0, 99))) === valueOf(cell);
  const given = shortestNumber(cell);
  if (given === undefined || significantDigits(exact) <= KEPT_DIGITS || significantDigits(given) > KEPT_DIGITS)
    return false;
  return Math.abs(Number(given) / Number(exact) - 1) < 10 ** (1 - KEPT_DIGITS);
}

/** Whether `cell` is what comes of the text `stored` when it is taken for a number, as 7 of 007. */
export function isShortening(cell: string, stored: string): boolean {
  return cell.trim().replace(",", ".") === shortestNumber(stored) || isRounding(cell, stored);
}

/** Whether a changed code, such as 008 typed over 007, has probably lost zeroes on its way. */
export function lacksZeroes(cell: string, stored: string): boolean {
  return /^0\d+$/.test(stored) && /^[1-9]\d*$/.test(cell) && cell.length < stored.length;
}
