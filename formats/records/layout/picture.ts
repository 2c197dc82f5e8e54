// COBOL's pictures, such as `S9(7)V99`.
import { InputError } from "../../../codecs/errors.ts";

/** A symbol and how often it stands there in a row. `CR` and `DB` are one symbol each. */
export interface Run {
  readonly symbol: string;
  readonly count: number;
}

export const CURRENCY_SIGNS = "$£¥€";
const LONGEST_PICTURE = 255;
const SYMBOL = new RegExp(`(CR|DB|[ABEGNPSUVXZ90/,.+*${CURRENCY_SIGNS}-])(?:\\((\\d{1,9})\\))?`, "y");

/** Throws an `InputError` for what is no picture. */
export function runsOf(picture: string): Run[] {
  if (picture.length > LONGEST_PICTURE) throw new InputError(`a picture has at most ${LONGEST_PICTURE} characters`);
  const [text, runs] = [picture.toUpperCase(), new Array<Run>()];
  for (let at = 0; at < text.length; at = SYMBOL.lastIndex) {
    SYMBOL.lastIndex = at;
    const [, symbol, times = "1"] = SYMBOL.exec(text) ?? [];
    if (symbol === undefined)
      throw new InputError(`"${picture.slice(at)}" in the picture ${picture} is not understood`);
    if (Number(times) === 0) throw new InputError(`the picture ${picture} repeats a symbol 0 times`);
    const before = runs.at(-1)?.symbol === symbol ? (runs.pop()?.count ?? 0) : 0;
    runs.push({ symbol, count: before + Number(times) });
  }
  return runs;
}

export function countOf(runs: readonly Run[], ...symbols: string[]): number {
  return runs.reduce((sum, { symbol, count }) => sum + (symbols.includes(symbol) ? count : 0), 0);
}

/** The characters that it shows. S, V and P take no room. */
export function widthOf(runs: readonly Run[]): number {
  return runs.reduce((sum, { symbol, count }) => sum + ("SVP".includes(symbol) ? 0 : count * symbol.length), 0);
}

/** The digits after the point, or minus the zeroes before it; undefined if S, V or P is out of place. */
export function pictureScale(
  runs: readonly Run[],
  isDigit: (symbol: string) => boolean,
  point: string = "V",
): number | undefined {
  const roleOf = (symbol: string): string => (isDigit(symbol) ? "9" : symbol === point ? "V" : symbol);
  const roles = runs
    .map(({ symbol, count }) => ({ symbol: roleOf(symbol), count }))
    .filter(({ symbol }) => "9SVP".includes(symbol));
  const order = roles.map(({ symbol }) => symbol).join("");
  if (countOf(roles, "S") > 1 || countOf(roles, "V") > 1) return undefined;
  if (/^S?V?P9+$/.test(order)) return countOf(roles, "P", "9");
  if (/^S?9+PV?$/.test(order)) return -countOf(roles, "P");
  if (!/^S?(9+V?|9*V9+)$/.test(order)) return undefined;
  return order.includes("V") ? countOf(roles.slice(order.indexOf("V")), "9") : 0;
}
