import type { Evidence } from "../evidence.ts";
import type { Field } from "../field.ts";
import { converted } from "../fields/interpreted.ts";
import { text } from "../fields/text.ts";
import { isWithin } from "../ranges.ts";

/** Reads a text field of fixed length as a number. */
export function asDigits(base: Field<string>, length: number): Field<number | string> {
  const maximum = Math.min(10 ** length - 1, Number.MAX_SAFE_INTEGER);
  return converted(base, {
    conversion: { name: "digits" },
    label: "decimal digits",
    allowed: `a whole number from 0 to ${maximum}`,
    schema: { type: "integer", minimum: 0, maximum },
    recognises: (input) => typeof input === "number",
    interpret: (stored) => (/^\d+$/.test(stored) ? Number(stored) : undefined),
    store: (value) => (isWithin(value, 0, maximum) ? String(value).padStart(length, "0") : undefined),
  });
}

/** A number in decimal digits with leading zeroes. Anything else in the field, such as blanks, stays text. */
export function digits(length: number, meaning: string, evidence: Evidence): Field<number | string> {
  return asDigits(text(length, meaning, evidence), length);
}
