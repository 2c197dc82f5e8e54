import { compileDecoder } from "../adapters/binary-parser.ts";
import { structEncoder } from "../adapters/restructure.ts";
import { Reader, type Writer } from "../cursor.ts";
import { EncodeError, refuse } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import {
  checkFields,
  consultedBy,
  declared,
  describedSchema,
  type Field,
  type Fields,
  type InputsOf,
  type ValuesOf,
} from "../field.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import { suggestion } from "../nearest.ts";
import { tagRules } from "./tag-rules.ts";

type Values = Record<string, unknown>;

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
  const rules = tagRules(fields);
  return { ...closedObject({ ...extra, ...properties }), allOf: rules.length > 0 ? rules : undefined };
}

/** The interpreter: it reads field by field, into `values`. */
function walk(fields: Fields, from: Reader, values: Values): Values {
  const outer = from.siblings;
  from.siblings = values;
  for (const name in fields) values[name] = from.child(name, fields[name]);
  from.siblings = outer;
  return values;
}

/** For fewer fields than this, a call of the compiled parser costs more than it saves. */
const SHORTEST_HEAD = 4;

/** The fields of fixed size at the start are compiled where that can be done, and the rest interpreted. */
function decoderOf(fields: Fields): (from: Reader) => Values {
  const entries = Object.entries(fields);
  const cut = entries.findIndex(([, { bits }]) => bits === undefined);
  const head = cut < 0 ? fields : Object.fromEntries(entries.slice(0, cut));
  const compiled = cut < 0 || cut >= SHORTEST_HEAD ? compileDecoder(head, widthOf(head) ?? 0) : undefined;
  if (compiled === undefined) return (from) => walk(fields, from, {});
  const tail = Object.fromEntries(entries.slice(cut));
  return cut < 0 ? compiled : (from) => walk(tail, from, compiled(from));
}

/** Fills in each count that was left out, and refuses one that disagrees with what it counts. */
function withCounts(fields: Fields, values: Values): Values {
  const completed = { ...values };
  for (const [name, { counter, default: fallback }] of Object.entries(fields)) {
    if (counter === undefined) continue;
    const [given, needed] = [completed[counter.name], counter.valueFor(values[name] ?? fallback)];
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

/** A field that is read again once it is written, so that later ones see it however it was spelt. */
function remembered(name: string, field: Field): Pick<Field, "write"> {
  return {
    write(to, value): void {
      const start = to.bit;
      field.write(to, value);
      to.siblings[name] = field.read(new Reader(to.bytes, start, to.bit, to.charset, to.options));
    },
  };
}

/** Refuses what is no object, or has a key that is not one of `names`. */
export function checkKeys(value: unknown, names: readonly string[]): asserts value is Values {
  if (!isObject(value)) refuse(value, `an object with the keys ${names.join(", ")}`);
  let place = 0;
  for (const key in value) {
    // Keys nearly always come in the order of the fields.
    if (key !== names[place++] && !names.includes(key))
      throw new EncodeError(`unknown key "${key}"${suggestion(key, names)}`);
  }
}

/** To store an empty list in place of a macro call would lose it in silence. */
function checkCalls(fields: Fields, values: Values): void {
  for (const [name, { shape }] of Object.entries(fields)) {
    if (shape.kind !== "keywordCall" || values[shape.list] !== undefined) continue;
    if (![undefined, "", shape.operation].includes(values[name] as string))
      throw new EncodeError(`this layout does not assemble a macro call; give "${shape.list}"`, [name]);
  }
}

function encoderOf(fields: Fields): (to: Writer, value: unknown) => void {
  const names = Object.keys(fields);
  const hasCounts = Object.values(fields).some(({ counter }) => counter !== undefined);
  const consulted = Object.values(fields).flatMap((field) => (field.counter ? [] : (consultedBy(field) ?? names)));
  const parts = Object.entries(fields).map(([name, field]) => {
    const isWanted = consulted.includes(name) && field.bits !== undefined && consultedBy(field)?.length === 0;
    return [name, isWanted ? remembered(name, field) : field] as const;
  });
  const encode = structEncoder(Object.fromEntries(parts));
  return (to, value) => {
    checkKeys(value, names);
    if (!hasCounts && consulted.length === 0) return encode(to, value);
    checkCalls(fields, value);
    const outer = to.siblings;
    to.siblings = {};
    encode(to, hasCounts ? withCounts(fields, value) : value);
    to.siblings = outer;
  };
}

/** Fields laid end to end, the first in the most significant bits. */
export function group<F extends Fields>(
  meaning: string,
  evidence: Evidence,
  fields: F,
): Field<ValuesOf<F>, InputsOf<F>> {
  checkFields(`the fields of "${meaning}"`, fields);
  // Made on first use, so that declaring a layout costs a command nothing.
  let decode: ReturnType<typeof decoderOf> | undefined;
  let encode: ReturnType<typeof encoderOf> | undefined;
  return declared<ValuesOf<F>, InputsOf<F>>({
    meaning,
    evidence,
    bits: widthOf(fields),
    shape: { kind: "group", fields },
    schema: () => objectSchema(fields),
    read(from) {
      if ((from.bit & 7) !== 0 || from.trace !== undefined) return walk(fields, from, {}) as ValuesOf<F>;
      return (decode ??= decoderOf(fields))(from) as ValuesOf<F>;
    },
    write: (to, value = {}) => (encode ??= encoderOf(fields))(to, value),
  });
}
