// Dates and times in characters. They give themselves away by the ranges of their parts.
import { TOLERANCE } from "./survey.ts";

const PARTS: Readonly<Record<string, string>> = {
  YYYY: "(?:19|20)\\d\\d",
  YY: "\\d\\d",
  MM: "(?:0[1-9]|1[0-2])",
  MON: "[A-Z][A-Za-z]{2}",
  DDD: "(?!000)(?:[0-2]\\d\\d|3[0-5]\\d|36[0-6])",
  DD: "(?:0[1-9]|[12]\\d|3[01])",
  hh: "(?:[01]\\d|2[0-3])",
  mm: "[0-5]\\d",
  ss: "[0-5]\\d",
  f: "\\d",
  "-": "[-/.]",
  ":": "[:.]",
  _: "[- T]",
};

// prettier-ignore
const FORMS = [
  "YYYY-MM-DD_hh:mm:ss:ffffff", "YYYY-MM-DD_hh:mm:ss", "YYYY-MM-DD", "DD-MM-YYYY", "MM-DD-YYYY", "DD-MON-YYYY",
  "DD-MON-YY", "YY-MM-DD", "DD-MM-YY", "MM-DD-YY", "hh:mm:ss",
  "YYYYMMDD", "DDMMYYYY", "MMDDYYYY", "YYYYDDD", "YYMMDD", "DDMMYY", "MMDDYY", "hhmmss", "YYDDD",
].map((name) => ({
  name,
  pattern: new RegExp(name.replace(new RegExp(Object.keys(PARTS).join("|"), "g"), (part) => PARTS[part]), "y"),
}));

export interface Moment {
  /** Such as `YYYY-MM-DD`, a letter or mark for each character. */
  readonly form: string;
  /** How many different ones the records hold. */
  readonly values: number;
  /** Whether it has punctuation or a century, which chance seldom gives. */
  readonly isSpeltOut: boolean;
}

const NO_VALUE = /^[0 \0]*$|^9*$/;

function valuesIn(texts: readonly string[], pattern: RegExp, start: number, end: number): number {
  const values = new Set<string>();
  let [misfits, small] = [0, 0];
  for (const text of texts) {
    pattern.lastIndex = start;
    if (pattern.test(text)) values.add(text.slice(start, end));
    else if (!NO_VALUE.test(text.slice(start, end)) && ++misfits > TOLERANCE * texts.length) return 0;
  }
  // With 00 for its year or hour, many a small number would pass.
  for (const value of values) if (value.startsWith("00")) small++;
  return values.size > misfits && small < 0.9 * values.size ? values.size : 0;
}

/** The likeliest form of date or time that nearly all the texts have at `start`, of this length. */
export function momentAt(texts: readonly string[], start: number, length: number): Moment | undefined {
  for (const { name, pattern } of FORMS) {
    const values = name.length === length ? valuesIn(texts, pattern, start, start + length) : 0;
    if (values > 0) return { form: name, values, isSpeltOut: /YYYY|\W/.test(name) };
  }
  return undefined;
}

export const MOMENT_LENGTHS: readonly number[] = [...new Set(FORMS.map(({ name }) => name.length))];
