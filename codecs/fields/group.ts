import { compileDecoder, type GroupDecoder } from "../adapters/binary-parser.ts";
import { compileEncoder } from "../adapters/restructure.ts";
import type { Reader, Writer } from "../cursor.ts";
import { EncodeError, refuse } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { describedSchema, type Field, type Fields, type InputsOf, type ValuesOf } from "../field.ts";
import { isObject, type JsonObject } from "../json.ts";
import { suggestion } from "../nearest.ts";

/** The width of fields laid end to end, unless the data decides it. */
export function widthOf(fields: Fields): number | undefined {
  let total = 0;
  for (const { bits } of Object.values(fields)) {
    if (bits === undefined) return undefined;
    total += bits;
  }
  return total;
}

export function objectSchema(fields: Fields, extra: JsonObject = {}): JsonObject {
  const properties = Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, describedSchema(field)]));
  return { type: "object", properties: { ...extra, ...properties }, additionalProperties: false };
}

/** Reads field by field: for groups of varying size or off a byte boundary, and for byte ranges. */
function walk(fields: Fields, from: Reader): Record<string, unknown> {
  const outer = from.siblings;
  const values: Record<string, unknown> = {};
  from.siblings = values;
  for (const name in fields) values[name] = from.child(name, fields[name]);
  from.siblings = outer;
  return values;
}

/** Fills in each count that was left out, and refuses one that disagrees with what it counts. */
function withCounts(fields: Fields, values: Record<string, unknown>): Record<string, unknown> {
  const completed = { ...values };
  for (const [name, { counter }] of Object.entries(fields)) {
    if (counter === undefined) continue;
    const [given, needed] = [values[counter.name], counter.valueFor(values[name])];
    // Any stored count too small to cover its own overhead stands for an empty field.
    const meansEmpty = needed === counter.valueFor(undefined) && typeof given === "number" && given < needed;
    if (given === undefined) completed[counter.name] = needed;
    else if (given !== needed && !meansEmpty) {
      throw new EncodeError(`is ${JSON.stringify(given)}, but "${name}" makes it ${needed}; leave it out`, [
        counter.name,
      ]);
    }
  }
  return completed;
}

function checkedEncoder(fields: Fields): (to: Writer, value: unknown) => void {
  const names = Object.keys(fields);
  const hasCounts = Object.values(fields).some((field) => field.counter !== undefined);
  const encode = compileEncoder(fields);
  return (to, value) => {
    if (!isObject(value)) refuse(value, `an object with the keys ${names.join(", ")}`);
    let place = 0;
    for (const key in value) {
      // Keys nearly always come in the order of the fields.
      if (key !== names[place++] && !names.includes(key))
        throw new EncodeError(`unknown key "${key}"${suggestion(key, names)}`);
    }
    encode(to, hasCounts ? withCounts(fields, value) : value);
  };
}

/** Fields laid end to end, the first in the most significant bits. */
export function group<F extends Fields>(
  meaning: string,
  evidence: Evidence,
  fields: F,
): Field<ValuesOf<F>, InputsOf<F>> {
  const bits = widthOf(fields);
  // Compiled on first use, so that declaring a layout costs a command nothing.
  let decode: GroupDecoder | undefined;
  let encode: ReturnType<typeof checkedEncoder> | undefined;
  return {
    meaning,
    evidence,
    bits,
    shape: { kind: "group", fields },
    schema: () => objectSchema(fields),
    read(from) {
      if (bits === undefined || (from.bit & 7) !== 0 || from.trace !== undefined)
        return walk(fields, from) as ValuesOf<F>;
      return (decode ??= compileDecoder(fields, bits))(from) as ValuesOf<F>;
    },
    write: (to, value = {}) => (encode ??= checkedEncoder(fields))(to, value),
  };
}
