import { refuseArgument } from "./arguments.ts";
import type { Charset } from "./charset.ts";
import type { Reader, Writer } from "./cursor.ts";
import type { Evidence } from "./evidence.ts";
import { isObject, type JsonObject } from "./json.ts";
import type {
  BackLinking,
  Case,
  Conditions,
  Conversion,
  Count,
  FrontCoding,
  KeywordCodes,
  Needs,
  WordRecordRules,
} from "./terms.ts";

/**
 * One declared field. `Value` is what decoding gives, and is plain JSON. `Input` is what encoding takes: every
 * `Value`, and shorter spellings. Whatever `read` returns, `write` must turn back into the same bits.
 */
export interface Field<Value = unknown, Input = Value> {
  readonly meaning: string;
  readonly evidence: Evidence;
  /** The width, unless the data decides it. */
  readonly bits: number | undefined;
  readonly shape: Shape;
  /** The JSON Schema of `Input`. */
  schema(): JsonObject;
  read(from: Reader): Value;
  /** Checks the value, whatever its static type says, and stores it. `undefined` stores the default. */
  write(to: Writer, value: Input | undefined): void;
  /** For a field whose length is held by an earlier one: that field's name, and the value that it must have. */
  readonly counter?: { readonly name: string; valueFor(input: unknown): number };
  /** What `withDefault` gave it. */
  readonly default?: unknown;
  /** @internal For a field that respells another: the value for what that one read. */
  show?(stored: never): Value;
}

export type Fields = Readonly<Record<string, Field>>;
export type ValueOf<F> = F extends { read(from: Reader): infer Value } ? Value : never;
export type InputOf<F> = F extends { write(to: Writer, value: infer Input): void } ? Exclude<Input, undefined> : never;
export type ValuesOf<F extends Fields> = { -readonly [Name in keyof F]: ValueOf<F[Name]> };
export type InputsOf<F extends Fields> = { readonly [Name in keyof F]?: InputOf<F[Name]> };

/** What a field is made of. With its meaning, evidence and default, this is all that a declaration holds. */
export type Shape =
  | { readonly kind: "integer"; readonly signed: boolean; readonly littleEndian: boolean }
  | { readonly kind: "flag" }
  | { readonly kind: "text"; readonly length: Count; readonly charset: Charset | undefined; readonly pad?: number }
  | { readonly kind: "bytes"; readonly length: Count; readonly isContent?: boolean }
  | { readonly kind: "enumeration"; readonly base: Field; readonly names: ReadonlyMap<number | string, string> }
  | { readonly kind: "interpreted"; readonly base: Field; readonly label: string; readonly conversion?: Conversion }
  | { readonly kind: "group"; readonly fields: Fields; readonly charset?: Charset }
  | ({ readonly kind: "area"; readonly length: Count; readonly fields: Fields; readonly fill?: number } & Needs)
  | ({
      readonly kind: "tagged";
      readonly variants: Readonly<Record<string, Fields>>;
      readonly cases?: readonly Case[];
    } & Needs)
  | { readonly kind: "array"; readonly item: Field; readonly count: Count }
  | { readonly kind: "list"; readonly item: Field; readonly prefix: Field }
  | { readonly kind: "repeat"; readonly item: Field; readonly endsByValue: boolean; readonly until?: Conditions }
  | (SpecialShape & { readonly label: string });

/** The forms that few structures need. */
type SpecialShape =
  | { readonly kind: "optional"; readonly part: Field; readonly when: Conditions }
  | ({ readonly kind: "frontCoded"; readonly fields: Fields } & FrontCoding)
  | ({ readonly kind: "wordRecords"; readonly control: Field } & WordRecordRules<Charset>)
  | ({ readonly kind: "backLinked"; readonly fields: Fields } & BackLinking)
  | ({ readonly kind: "keywordList" } & KeywordCodes)
  | { readonly kind: "keywordListEnd"; readonly list: string }
  | { readonly kind: "keywordCall"; readonly list: string; readonly operation: string }
  | { readonly kind: "custom" };

const kitFunctions = new WeakSet<object>();

/** Marks a field as the kit's own: its shape says all that it does. */
export function declared<Value, Input>(field: Field<Value, Input>): Field<Value, Input> {
  kitFunctions.add(field.read).add(field.write);
  return field;
}

/** False for a field with a `read` or `write` of the user's, even if it was copied from one of the kit's. */
export function isDeclared({ read, write }: Field): boolean {
  return kitFunctions.has(read) && kitFunctions.has(write);
}

export function checkField(what: string, given: unknown): void {
  const { read, evidence } = (given ?? {}) as Partial<Field>;
  if (typeof read !== "function") refuseArgument(what, "a field, such as u8(meaning, evidence)", given);
  if (evidence?.level === undefined)
    refuseArgument(`the evidence of ${what}`, "such as documented(citation)", evidence);
}

export function checkFields(what: string, given: unknown): void {
  if (!isObject(given)) refuseArgument(what, "an object of fields by name", given);
  for (const name in given) checkField(`"${name}" in ${what}`, given[name]);
}

/** The same field with another default, which encoding stores when the value is left out. */
export function withDefault<Value, Input>(field: Field<Value, Input>, fallback: NoInfer<Input>): Field<Value, Input> {
  checkField("what withDefault is given", field);
  const defaulted: Field<Value, Input> = {
    ...field,
    default: fallback,
    schema: () => ({ ...field.schema(), default: fallback as JsonObject[string] }),
    write: (to, value) => field.write(to, value === undefined ? fallback : value),
  };
  return isDeclared(field) ? declared(defaulted) : defaulted;
}

/** The same fields where their place is less well known. The parts of a group or a list keep their own evidence. */
export function regraded<F extends Fields>(fields: F, evidence: Evidence): F {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, { ...field, evidence }])) as F;
}

/** A field's schema with its meaning and evidence. */
export function describedSchema(field: Field): JsonObject {
  return { description: `${field.meaning} (${field.evidence.level})`, ...field.schema() };
}

/** The stored field under its names and pleasant spellings. */
export function storedField(field: Field): Field {
  return "base" in field.shape ? storedField(field.shape.base) : field;
}

/** The fields that lie directly within one. */
export function partsOf({ shape }: Field): readonly Field[] {
  if ("fields" in shape) return Object.values(shape.fields);
  if ("variants" in shape) return Object.values(shape.variants).flatMap((fields) => Object.values(fields));
  if ("item" in shape) return "prefix" in shape ? [shape.prefix, shape.item] : [shape.item];
  if ("base" in shape) return [shape.base];
  if ("part" in shape) return [shape.part];
  return "control" in shape ? [shape.control] : [];
}

/** How many values a field holds, counting one item for a sequence whose length varies. */
export function weightOf(field: Field): number {
  const { shape } = field;
  const parts = partsOf(field).reduce((sum, part) => sum + weightOf(part), 0);
  return 1 + parts * (shape.kind === "array" && typeof shape.count === "number" ? shape.count : 1);
}

/** The names of the earlier fields of its group on which a field depends; undefined if only its code knows. */
export function consultedBy(field: Field): readonly string[] | undefined {
  const { shape } = field;
  if (!isDeclared(field)) return undefined;
  const tested = (conditions: Conditions): string[] =>
    conditions.flatMap((condition) => ("field" in condition ? [condition.field].flat().slice(0, 1) : []));
  if (shape.kind === "tagged") return shape.cases?.flatMap(({ when }) => tested(when));
  const count = "length" in shape ? shape.length : "count" in shape ? shape.count : 0;
  const own = [
    ...(typeof count === "object" && "from" in count ? [count.from] : []),
    ...("when" in shape ? tested(shape.when) : []),
    ...("words" in shape ? [shape.words] : "used" in shape ? [shape.used] : "list" in shape ? [shape.list] : []),
  ];
  const inner = "fields" in shape ? [] : partsOf(field).map(consultedBy);
  return inner.includes(undefined) ? undefined : [...own, ...inner.flatMap((names) => names ?? [])];
}
