import { refuse } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import type { Field } from "../field.ts";
import type { JsonObject } from "../json.ts";
import { text } from "./text.ts";

/** A more pleasant spelling of some of a field's values. */
export interface Interpretation<Stored, Value> {
  /** What it is, for reference pages: "date, YYMMDD". */
  readonly label: string;
  /** What `store` takes, for refusals: "a date from 1950-01-01 to 2049-12-31". */
  readonly allowed: string;
  readonly schema: JsonObject;
  /** Tells the pleasant spelling from the stored one. */
  recognises(input: unknown): input is Value;
  interpret(stored: Stored): Value | undefined;
  /** Undefined if the value does not fit. */
  store(value: Value): Stored | undefined;
}

/** The days of twenty years. */
const MOST_REMEMBERED = 7305;

/** Shows a field in a more pleasant spelling whenever that gives the same bits back, and as stored otherwise. */
export function interpreted<Stored extends number | string, Value>(
  base: Field<Stored>,
  reading: Interpretation<Stored, Value>,
): Field<Value | Stored> {
  // The same few dates and numbers come again and again. Objects are not shared, since a caller may change them.
  const shown = new Map<Stored, Value>();
  const kept = new Map<unknown, Stored>();

  function interpret(stored: Stored): Value | Stored {
    const value = reading.interpret(stored);
    if (value === undefined || reading.store(value) !== stored) return stored;
    if (typeof value !== "object" && shown.size < MOST_REMEMBERED) shown.set(stored, value);
    return value;
  }

  function store(value: Value): Stored {
    const stored = reading.store(value) ?? refuse(value, reading.allowed);
    if (typeof value !== "object" && kept.size < MOST_REMEMBERED) kept.set(value, stored);
    return stored;
  }

  return {
    meaning: base.meaning,
    evidence: base.evidence,
    bits: base.bits,
    shape: { kind: "interpreted", base, label: reading.label },
    schema: () => ({ anyOf: [reading.schema, base.schema()] }),
    read(from) {
      const stored = base.read(from);
      return shown.get(stored) ?? interpret(stored);
    },
    write(to, value) {
      base.write(to, kept.get(value) ?? (reading.recognises(value) ? store(value) : value));
    },
  };
}

/** A number in decimal digits with leading zeroes. Anything else in the field, such as blanks, stays text. */
export function digits(length: number, meaning: string, evidence: Evidence): Field<number | string> {
  const maximum = Math.min(10 ** length - 1, Number.MAX_SAFE_INTEGER);
  return interpreted(text(length, meaning, evidence), {
    label: "decimal digits",
    allowed: `a whole number from 0 to ${maximum}`,
    schema: { type: "integer", minimum: 0, maximum },
    recognises: (input) => typeof input === "number",
    interpret: (stored) => (/^\d+$/.test(stored) ? Number(stored) : undefined),
    store: (value) =>
      Number.isInteger(value) && value >= 0 && value <= maximum ? String(value).padStart(length, "0") : undefined,
  });
}
