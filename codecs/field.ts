import type { Charset } from "./charset.ts";
import type { Reader, Writer } from "./cursor.ts";
import type { Evidence } from "./evidence.ts";
import type { JsonObject } from "./json.ts";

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
}

export type Fields = Readonly<Record<string, Field>>;
export type ValueOf<F> = F extends { read(from: Reader): infer Value } ? Value : never;
export type InputOf<F> = F extends { write(to: Writer, value: infer Input): void } ? Exclude<Input, undefined> : never;
export type ValuesOf<F extends Fields> = { -readonly [Name in keyof F]: ValueOf<F[Name]> };
export type InputsOf<F extends Fields> = { readonly [Name in keyof F]?: InputOf<F[Name]> };

/** A fixed count; an earlier field's value plus a constant; or all the room there is but `leaving` bytes. */
export type Count = number | { readonly from: string; readonly plus?: number } | { readonly leaving: number };

/** What a field is made of, as data for the writers of bindings and reference pages. */
export type Shape =
  | { readonly kind: "integer"; readonly signed: boolean; readonly littleEndian: boolean }
  | { readonly kind: "flag" }
  | { readonly kind: "text"; readonly length: Count; readonly charset: Charset | undefined }
  | { readonly kind: "bytes"; readonly length: Count }
  | { readonly kind: "enumeration"; readonly base: Field; readonly names: ReadonlyMap<number | string, string> }
  | { readonly kind: "interpreted"; readonly base: Field; readonly label: string }
  | { readonly kind: "group"; readonly fields: Fields; readonly charset?: Charset }
  | { readonly kind: "area"; readonly length: Count; readonly fields: Fields }
  | { readonly kind: "tagged"; readonly variants: Readonly<Record<string, Fields>> }
  | { readonly kind: "array"; readonly item: Field; readonly count: Count }
  | { readonly kind: "list"; readonly item: Field; readonly prefix: Field }
  | { readonly kind: "repeat"; readonly item: Field; readonly endsByValue: boolean }
  | { readonly kind: "custom"; readonly label: string };

/** The same field with another default, which encoding stores when the value is left out. */
export function withDefault<Value, Input>(field: Field<Value, Input>, fallback: NoInfer<Input>): Field<Value, Input> {
  return {
    ...field,
    schema: () => ({ ...field.schema(), default: fallback as JsonObject[string] }),
    write: (to, value) => field.write(to, value === undefined ? fallback : value),
  };
}

/** A field's schema with its meaning and evidence. */
export function describedSchema(field: Field): JsonObject {
  return { description: `${field.meaning} (${field.evidence.level})`, ...field.schema() };
}
