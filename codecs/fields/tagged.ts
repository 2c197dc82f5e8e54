import type { LayoutOptions } from "../cursor.ts";
import { EncodeError, refuse } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import type { Field, Fields, InputsOf, ValuesOf } from "../field.ts";
import { isObject } from "../json.ts";
import { suggestion } from "../nearest.ts";
import { group, objectSchema, widthOf } from "./group.ts";
import {
  missingOptionNote,
  readUnexplained,
  UNEXPLAINED_SCHEMA,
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

/** A union. Decoding names the variant, so encoding needs no options; bytes that no variant explains stay raw. */
export function tagged<V extends Variants>(
  meaning: string,
  evidence: Evidence,
  choice: Choice<NoInfer<keyof V & string>>,
  variants: V,
): Field<VariantValue<V> | Unexplained, VariantInput<V> | Unexplained> {
  const { size, needs = [] } = choice;
  const groups = new Map(Object.entries(variants).map(([name, fields]) => [name, group(meaning, evidence, fields)]));
  for (const [name, fields] of Object.entries(variants)) {
    if (size !== undefined && widthOf(fields) !== size * 8)
      throw new RangeError(`variant ${name} is not ${size} bytes`);
  }

  function variantOf(named: unknown, values: Record<string, unknown>): Field {
    const keys = Object.keys(values);
    const fitting = Object.keys(variants).filter((name) => keys.every((key) => Object.hasOwn(variants[name], key)));
    const chosen = groups.get(String(named ?? (fitting.length === 1 || keys.length === 0 ? fitting[0] : "")));
    if (chosen !== undefined) return chosen;
    if (named === undefined) throw new EncodeError(`needs a "variant": one of ${[...groups.keys()].join(", ")}`);
    throw new EncodeError(`${JSON.stringify(named)} is unknown${suggestion(String(named), groups.keys())}`, [
      "variant",
    ]);
  }

  return {
    meaning,
    evidence,
    bits: size === undefined ? undefined : size * 8,
    shape: { kind: "tagged", variants },
    schema: () => ({
      anyOf: [
        ...Object.entries(variants).map(([name, fields]) => objectSchema(fields, { variant: { const: name } })),
        UNEXPLAINED_SCHEMA,
      ],
    }),
    read(from) {
      const variant = choice.choose(from.siblings, from.options);
      const chosen = variant === undefined ? undefined : groups.get(variant);
      if (chosen !== undefined) return { variant, ...chosen.read(from) } as VariantValue<V>;
      const missing = needs.filter((option) => from.options[option] === undefined);
      return readUnexplained(
        from,
        size ?? 0,
        missing.length > 0 ? missingOptionNote(missing) : "no known variant applies",
      );
    },
    write(to, value: unknown) {
      if (value === undefined && size !== undefined) return void to.take(size * 8);
      const given = value === undefined ? {} : value;
      if (!isObject(given)) refuse(given, `an object with a "variant"`);
      if ("raw" in given) return writeUnexplained(to, given, size);
      const { variant, ...values } = given;
      return variantOf(variant, values).write(to, values);
    },
  };
}
