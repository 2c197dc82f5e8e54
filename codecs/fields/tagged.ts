import { unionEncoder } from "../adapters/restructure.ts";
import { refuseArgument } from "../arguments.ts";
import { chosenVariant, possibleVariants } from "../conditions.ts";
import type { LayoutOptions, Writer } from "../cursor.ts";
import { EncodeError, refuse, Unsound } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field, type Fields, type InputsOf, type ValuesOf } from "../field.ts";
import { isObject, type JsonObject } from "../json.ts";
import { suggestion } from "../nearest.ts";
import type { Case } from "../terms.ts";
import { group, objectSchema } from "./group.ts";
import { keysOfVariant } from "./tag-rules.ts";
import {
  missingOptionNote,
  readUnexplained,
  unexplainedSchema,
  writeUnexplained,
  type Unexplained,
} from "./unexplained.ts";

type Variants = Readonly<Record<string, Fields>>;
export type VariantValue<V extends Variants> = { [Name in keyof V]: { variant: Name } & ValuesOf<V[Name]> }[keyof V];
export type VariantInput<V extends Variants> = { [Name in keyof V]: { variant?: Name } & InputsOf<V[Name]> }[keyof V];

export interface Choice<Name> {
  /** The size in bytes of every variant. Without it variants may differ in size, and `choose` must always answer. */
  readonly size?: number;
  /** Picks the variant from the earlier fields of the same group, and the options. */
  choose(earlier: Readonly<Record<string, unknown>>, options: LayoutOptions): Name | undefined;
  /** The options that `choose` consults, named in the note when it has no answer. */
  readonly needs?: readonly string[];
}

/** A choice as data. */
export interface CaseTable<Name extends string> extends Omit<Choice<Name>, "choose"> {
  readonly cases: readonly Case<Name>[];
}

const NOT_KNOWN = Symbol("not known");

/** What a user's `choose` could answer: anything, if it looks at a field or an option that the encoder lacks. */
function possibleChoices({ choose }: Choice<string>, to: Writer, all: readonly string[]): readonly string[] {
  const watched = <Values extends object>(values: Values): Values =>
    new Proxy(values, {
      get(target, key): unknown {
        if (Reflect.get(target, key) === undefined) throw NOT_KNOWN;
        return Reflect.get(target, key);
      },
    });
  try {
    const chosen = choose(watched(to.siblings), watched(to.options));
    return all.filter((name) => name === chosen);
  } catch (error) {
    if (error !== NOT_KNOWN) throw error;
    return all;
  }
}

function unionSchema(variants: Variants, size: number | undefined): JsonObject {
  const each = Object.entries(variants).map(([name, fields]) => objectSchema(fields, { variant: { const: name } }));
  const isClear = [
    ...[{ required: ["variant"] }, { required: ["raw"] }, { maxProperties: 0 }],
    { oneOf: Object.values(variants).map(keysOfVariant) },
  ];
  return { type: "object", anyOf: [...each, unexplainedSchema(size)], allOf: [{ anyOf: isClear }] };
}

/**
 * A union. Decoding names the variant, so encoding needs no options; bytes that no variant explains stay raw.
 * Encoding refuses a variant that decoding could not choose again.
 */
export function tagged<V extends Variants>(
  meaning: string,
  evidence: Evidence,
  choice: Choice<NoInfer<keyof V & string>> | CaseTable<NoInfer<keyof V & string>>,
  variants: V,
): Field<VariantValue<V> | Unexplained, VariantInput<V> | Unexplained> {
  if (!isObject(choice as unknown) || !("cases" in choice || "choose" in choice))
    refuseArgument(`the choice of "${meaning}"`, `an object with "cases" or "choose"`, choice);
  if (!isObject(variants)) refuseArgument(`the variants of "${meaning}"`, "an object", variants);
  const { size, needs = [] } = choice;
  const names = Object.keys(variants);
  const groups = names.map((name) => group(meaning, evidence, variants[name]));
  const encode = unionEncoder(groups);
  const misfit = names.find((_, at) => size !== undefined && groups[at].bits !== size * 8);
  if (misfit !== undefined) throw new Unsound(`variant ${misfit} is not ${size} bytes`);

  function variantOf(named: unknown, keys: readonly string[]): string {
    if (names.includes(named as string)) return named as string;
    if (named !== undefined)
      throw new EncodeError(`${JSON.stringify(named)} is unknown${suggestion(String(named), names)}`, ["variant"]);
    const fitting = names.filter((name) => keys.every((key) => Object.hasOwn(variants[name], key)));
    if (fitting.length === 1) return fitting[0];
    throw new EncodeError(`needs a "variant": one of ${names.join(", ")}`);
  }

  return declared<VariantValue<V> | Unexplained, VariantInput<V> | Unexplained>({
    meaning,
    evidence,
    bits: size === undefined ? undefined : size * 8,
    shape: { kind: "tagged", variants, needs, cases: "cases" in choice ? choice.cases : undefined },
    schema: () => unionSchema(variants, size),
    read(from) {
      const { siblings, options } = from;
      const variant =
        "cases" in choice ? chosenVariant(choice.cases, siblings, options) : choice.choose(siblings, options);
      const chosen = groups[names.indexOf(variant as string)];
      if (chosen !== undefined) return { variant, ...chosen.read(from) } as VariantValue<V>;
      const missing = needs.filter((option) => options[option] === undefined);
      const note = missing.length > 0 ? missingOptionNote(missing) : "no known variant applies";
      return readUnexplained(from, size ?? 0, note);
    },
    write(to, value: unknown) {
      if (value === undefined && size !== undefined) return void to.take(size * 8);
      const given = value === undefined ? {} : value;
      if (!isObject(given)) refuse(given, `an object with a "variant"`);
      if ("raw" in given) return writeUnexplained(to, given, size);
      const { variant: named, ...values } = given;
      const keys = Object.keys(values);
      const possible =
        "cases" in choice
          ? possibleVariants(choice.cases, to.siblings, to.options)
          : possibleChoices(choice, to, names);
      const variant =
        named === undefined && keys.length === 0
          ? names.find((name) => possible.includes(name))
          : variantOf(named, keys);
      if (variant === undefined) return void to.take((size ?? 0) * 8);
      if (possible.includes(variant)) return encode(to, names.indexOf(variant), values);
      const others = possible.length === 0 ? `none, so give "raw"` : possible.map((name) => `"${name}"`).join(" or ");
      throw new EncodeError(`is the variant "${variant}", but the earlier fields and the options choose ${others}`);
    },
  });
}
