// "A variant must match its tag", in JSON Schema.
import { latin1 } from "../charsets.ts";
import { valueAt, valuesOf } from "../conditions.ts";
import { Reader, Writer } from "../cursor.ts";
import type { Field, Fields } from "../field.ts";
import type { JsonObject } from "../json.ts";
import { anyCase, escaped } from "../patterns.ts";
import type { Case, Conditions, Scalar } from "../terms.ts";
import { nameSchema } from "./enumeration.ts";

const objectWith = (name: string, schema: JsonObject, isRequired: boolean = true): JsonObject => ({
  type: "object",
  properties: { [name]: schema },
  required: isRequired ? [name] : undefined,
});

/** Every spelling of some stored values. */
function spellings({ shape }: Field, values: readonly Scalar[]): JsonObject {
  const anyOf = (patterns: readonly string[], end: string): JsonObject => ({
    type: "string",
    pattern: `^(?:${patterns.join("|")})${end}$`,
  });
  const texts = values.map(String);
  if (shape.kind === "text") {
    const pad = shape.pad === undefined ? " " : (shape.charset ?? latin1).decode([shape.pad]);
    return anyOf(texts.map(escaped), `${escaped(pad)}*`);
  }
  if (shape.kind === "bytes")
    return anyOf(
      texts.map((hex) => Array.from(hex, (digit) => `\\s*${anyCase([digit])}`).join("")),
      "\\s*",
    );
  if (shape.kind !== "enumeration") return { enum: values };
  const code = spellings(shape.base, values);
  const name = nameSchema(values.flatMap((value) => shape.names.get(value as number) ?? []));
  return { anyOf: [code, name, objectWith("code", code), objectWith("name", name)] };
}

/** What a field decodes to when encoding is given nothing for it. */
function defaultOf(field: Field): unknown {
  const to = new Writer(new Uint8Array(0), undefined, latin1, {});
  field.write(to, undefined);
  return field.read(new Reader(to.bytes, 0, to.bit, latin1, {}));
}

/** The inputs of a group in which the field at `path` has one of some values. */
function having(fields: Fields, [name, ...rest]: readonly string[], values: readonly Scalar[]): JsonObject {
  const field = fields[name];
  const inner = "fields" in field.shape ? having(field.shape.fields, rest, values) : spellings(field, values);
  return objectWith(name, inner, !values.includes(valueAt(defaultOf(field), rest) as Scalar));
}

/** Options are not known to a schema, so a test of one may hold. */
function fieldTests(fields: Fields, when: Conditions): JsonObject[] {
  return when.flatMap((condition): JsonObject[] => {
    if ("option" in condition) return [];
    const test = having(fields, [condition.field].flat(), valuesOf(condition));
    return ["is" in condition ? test : { not: test }];
  });
}

/** The tests under which each row of a variant chooses it. */
function waysTo(variant: string, cases: readonly Case[], fields: Fields): JsonObject[][] {
  const passed: JsonObject[] = [];
  return cases.flatMap(({ when, variant: chosen }) => {
    const tests = fieldTests(fields, when);
    const way = chosen === variant ? [[...tests, ...passed]] : [];
    if (tests.length === when.length) passed.push({ not: tests.length === 0 ? {} : { allOf: tests } });
    return way;
  });
}

/** An object that has only some of a variant's keys. */
export function keysOfVariant(fields: Fields): JsonObject {
  const names = Object.keys(fields);
  return names.length === 0 ? { maxProperties: 0 } : { propertyNames: { enum: names } };
}

/** A value that is of one variant, by its name or by its keys. */
export function isVariant(name: string, fields: Fields): JsonObject {
  const byKeys = { type: "object", minProperties: 1, ...keysOfVariant(fields) };
  return { anyOf: [objectWith("variant", { const: name }), byKeys] };
}

/** For each variant in a group, what the earlier fields must hold. */
export function tagRules(fields: Fields): JsonObject[] {
  return Object.entries(fields).flatMap(([name, { shape }]) => {
    if (shape.kind !== "tagged" || shape.cases === undefined) return [];
    const { cases } = shape;
    return Object.entries(shape.variants).flatMap(([variant, own]) => {
      const ways = waysTo(variant, cases, fields);
      if (ways.some((tests) => tests.length === 0)) return [];
      return {
        if: objectWith(name, isVariant(variant, own)),
        then: ways.length === 0 ? { not: {} } : { anyOf: ways.map((allOf) => ({ allOf })) },
      };
    });
  });
}
