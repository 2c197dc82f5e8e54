import { refuseArgument } from "../arguments.ts";
import type { Writer } from "../cursor.ts";
import { refuse } from "../errors.ts";
import { checkField, declared, type Field } from "../field.ts";
import type { JsonObject } from "../json.ts";
import type { Conversion } from "../terms.ts";
import { countToWrite } from "./count.ts";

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

/** One of the kit's own, which a declaration can name. */
export interface NamedInterpretation<Stored, Value> extends Interpretation<Stored, Value> {
  readonly conversion: Conversion;
  /** Makes a value fill the characters that there are. */
  fit?(value: Value, room: number): Value;
}

/** The days of twenty years. */
const MOST_REMEMBERED = 7305;

/** Shows a field in a more pleasant spelling whenever that gives the same bits back, and as stored otherwise. */
export function interpreted<Stored extends number | string, Value>(
  base: Field<Stored>,
  reading: Interpretation<Stored, Value>,
): Field<Value | Stored> {
  checkField("what interpreted is given", base);
  if (typeof reading?.interpret !== "function") refuseArgument("an interpretation", "an object of functions", reading);
  return respelt(base, reading, {});
}

/** Like `interpreted`, for a named conversion. */
export function converted<Stored extends number | string, Value>(
  base: Field<Stored>,
  reading: NamedInterpretation<Stored, Value>,
): Field<Value | Stored> {
  return respelt(base, reading, reading);
}

function respelt<Stored extends number | string, Value>(
  base: Field<Stored>,
  reading: Interpretation<Stored, Value>,
  { conversion, fit }: Partial<NamedInterpretation<Stored, Value>>,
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

  function fitted(value: Value, to: Writer): Value {
    if (fit === undefined || !("length" in base.shape)) return value;
    const room = countToWrite(base.shape.length, to, 8);
    return room === undefined ? value : fit(value, room);
  }

  const show = (stored: Stored): Value | Stored => shown.get(stored) ?? interpret(stored);
  return declared<Value | Stored, Value | Stored>({
    meaning: base.meaning,
    evidence: base.evidence,
    bits: base.bits,
    shape: { kind: "interpreted", base, label: reading.label, conversion },
    schema: () => ({ anyOf: [reading.schema, base.schema()] }),
    show,
    read: (from) => show(base.read(from)),
    write(to, value) {
      base.write(to, kept.get(value) ?? (reading.recognises(value) ? store(fitted(value, to)) : value));
    },
  });
}
