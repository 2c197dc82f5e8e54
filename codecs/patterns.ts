// The texts of regular expressions. They need no flags, since those of JSON Schemas have none.
import type { Charset } from "./charset.ts";

/** Just this text. */
export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Any one of some names, in any letter case. */
export function anyCase(names: Iterable<string>): string {
  const eitherCase = (letter: string): string => {
    const [upper, lower] = [letter.toUpperCase(), letter.toLowerCase()];
    return upper.length + lower.length === 2 ? `[${upper}${lower}]` : letter;
  };
  return `(?:${[...new Set(names)].map((name) => escaped(name).replace(/\p{L}/gu, eitherCase)).join("|")})`;
}

/** Text that a character set can store. */
export function charsetPattern(charset: Charset): string {
  const units = [...new Set(charset.units)].sort((left, right) => left - right);
  const spelt = (unit: number): string => `\\u${unit.toString(16).padStart(4, "0")}`;
  const runs = units.map((unit, at) => {
    const [follows, isFollowed] = [units[at - 1] === unit - 1, units[at + 1] === unit + 1];
    return follows ? (isFollowed ? "" : `-${spelt(unit)}`) : spelt(unit);
  });
  return `^[${runs.join("")}]*$`;
}

/** The whole numbers of a range, with no leading zeroes. */
export function rangePattern(minimum: number, maximum: number): string {
  const runs: string[] = [];
  for (let first = minimum; first <= maximum;) {
    let free = 0;
    while (first > 0 && first % 10 ** (free + 1) === 0 && first + 10 ** (free + 1) - 1 <= maximum) free++;
    const lead = first / 10 ** free;
    const last = Math.min(lead - (lead % 10) + 9, Math.floor((maximum + 1) / 10 ** free) - 1);
    runs.push(`${Math.floor(lead / 10) || ""}[${lead % 10}-${last % 10}]${free === 0 ? "" : `\\d{${free}}`}`);
    first = (last + 1) * 10 ** free;
  }
  return `(?:${runs.join("|")})`;
}
