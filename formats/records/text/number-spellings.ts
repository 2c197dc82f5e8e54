// Numbers as people and spreadsheets write them.

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

function grammar(mark: string, separator: string): RegExp {
  const inThrees = `[1-9]\\d{0,2}(?<separator>[${separator} '])\\d{3}(?:\\k<separator>\\d{3})*`;
  const indian = `[1-9]\\d?(?:[${separator}]\\d\\d)+[${separator}]\\d{3}`;
  return new RegExp(`^(?=[${mark}]?\\d)(?<whole>\\d*|${inThrees}|${indian})(?:[${mark}](?<fraction>\\d*))?$`);
}

const GRAMMARS: Readonly<Record<DecimalMark, RegExp>> = { point: grammar(".", ","), comma: grammar(",", ".") };
const CURRENCY = /^(\p{Sc}|kr\.?) ?| ?(\p{Sc}|kr\.?)$/u;

/** The currency sign in a number, if it has one. */
export function currencyIn(spelling: string): string | undefined {
  return /\p{Sc}|kr/u.exec(spelling)?.[0];
}

/** Whether a sign is of a hundredth or a thousandth of a currency's unit. */
export function isSubunit(sign: string): boolean {
  return "\u00a2\uffe0\u20a5\u20b0".includes(sign);
}

/** A number's sign and the rest, without brackets or a currency sign. */
export function signAndDigits(spelling: string): { sign: string; digits: string } {
  const plain = spelling
    .replace(/\s/g, " ")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\u2019/g, "'")
    .replace(/^'/, "");
  const bare = plain.replace(CURRENCY, "");
  const [, bracketed, before, after] = /^(?:\((.+)\)|- ?(.+)|(.+?) ?-)$/.exec(bare) ?? [];
  const negative = bracketed ?? before ?? after;
  const digits = negative ?? bare.replace(/^\+ ?/, "");
  return { sign: negative === undefined ? "" : "-", digits: bare === plain ? digits.replace(CURRENCY, "") : digits };
}

/** The digits with a point and no separators; undefined if they make no sense with this decimal mark. */
export function plainDigits(digits: string, mark: DecimalMark): string | undefined {
  const groups = GRAMMARS[mark].exec(digits)?.groups;
  if (groups === undefined) return undefined;
  const whole = groups.whole.replace(/\D/g, "") || "0";
  return groups.fraction ? `${whole}.${groups.fraction}` : whole;
}
