// The sorts of byte that inference tells apart, and the character set that makes most sense of some records.
import type { Charset } from "../../../codecs/charset.ts";

/** One bit each, so that a set of sorts is a mask. */
export const [NUL, SPACE, ZERO, NONZERO, UPPER, LOWER, MARK, FOREIGN, ONES, CONTROL] = Array.from(
  { length: 10 },
  (_, bit) => 1 << bit,
);
export const PAD = NUL | SPACE;
export const DIGIT = ZERO | NONZERO;
export const LETTER = UPPER | LOWER;
export const PRINTED = DIGIT | LETTER | MARK | FOREIGN;
/** What the unused high bytes of a binary number hold. */
export const EXTENSION = NUL | ONES;
export const ANY = 2 * CONTROL - 1;

/** A digit, and a sign as machines write it. */
export const isPackedEnd = (byte: number): boolean => byte >> 4 <= 9 && (byte & 15) >= 0xc && (byte & 15) !== 0xe;

function sortOf(code: number, charset: Charset): number {
  const character = String.fromCharCode(charset.units[code]);
  if (code === charset.space) return SPACE;
  if (code === 0) return NUL;
  if (code === 0xff) return ONES;
  if (!charset.isPrintable(code)) return CONTROL;
  if (character > "~") return FOREIGN;
  if (/\d/.test(character)) return character === "0" ? ZERO : NONZERO;
  if (/[a-z]/i.test(character)) return character < "a" ? UPPER : LOWER;
  return MARK;
}

/** The sort of each byte. */
export function sortsIn(charset: Charset): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, code) => sortOf(code, charset));
}

/** Bytes of numbers are letters by chance, but seldom in nearly every record. So only such columns count. */
function textIn(records: readonly Uint8Array[], length: number, charset: Charset): number {
  const sorts = sortsIn(charset);
  let total = 0;
  for (let at = 0; at < length; at++) {
    let [filled, plain, foreign, controls] = [0, 0, 0, 0];
    for (const record of records) {
      if (at >= record.length || record[at] === 0) continue;
      filled++;
      if (sorts[record[at]] & (SPACE | DIGIT | LETTER)) plain++;
      else if (sorts[record[at]] === FOREIGN && (sorts[record[at - 1]] | sorts[record[at + 1]]) & LETTER) foreign++;
      else if (sorts[record[at]] === CONTROL) controls++;
    }
    if (plain > 0.7 * filled) total += plain + (controls === 0 ? foreign : 0);
  }
  return total;
}

/** A later choice must make a tenth more text than an earlier one, unless it only adds letters to it. */
export function bestCharset(records: readonly Uint8Array[], length: number, choices: readonly Charset[]): Charset {
  const scored = choices.map((charset) => ({ charset, text: textIn(records, length, charset) }));
  return scored.reduce((best, next) => {
    const margin = next.charset.space === best.charset.space ? 1 : 1.1;
    return next.text > margin * best.text ? next : best;
  }).charset;
}
