// Counts and conditions in Kaitai's expression language.
import { valuesOf } from "../../conditions.ts";
import { partsOf, storedField, type Field } from "../../field.ts";
import type { Layout } from "../../layout.ts";
import type { Condition, Conditions, Count } from "../../terms.ts";
import {
  codesOfValue,
  Inexpressible,
  numberedOptions,
  optionNumber,
  snakeCase,
  type NumberedOption,
} from "../target.ts";

/** An attribute that later ones can refer to. */
export interface Attribute {
  readonly field: Field;
  /** Its id, and any steps from there to its value. */
  readonly access: string;
  readonly isEnum?: boolean;
  readonly isString?: boolean;
  /** An integer that is worked out from parts. */
  readonly isComputed?: boolean;
  /** For a run of codes: the steps from one to its value. */
  readonly codeSteps?: string;
  /** For a group. */
  readonly members?: Attributes;
}

export type Attributes = ReadonlyMap<string, Attribute>;

/** Earlier attributes, and the way to them: `_parent.` from a type within theirs, or `_.` to an item. */
export interface Earlier {
  readonly attributes: Attributes;
  readonly way: string;
}

function integerOf({ field, access, isEnum, isComputed }: Attribute, way: string): string {
  return `${way}${access}${isEnum || (field.bits === 1 && !isComputed) ? ".to_i" : ""}`;
}

export class Expressions {
  readonly options: readonly (NumberedOption & { readonly id: string })[];

  constructor(
    private readonly layout: Layout,
    idFor: (name: string) => string,
  ) {
    this.options = numberedOptions(layout).map((option) => ({
      ...option,
      id: idFor(`option_${snakeCase(option.name)}`),
    }));
  }

  /** -1 where it is not given. */
  option(name: string): string {
    const id = this.options.find((option) => option.name === name)?.id;
    return id === undefined ? "-1" : `_root.${id}`;
  }

  number(key: string, { attributes, way }: Earlier): string {
    const attribute = attributes.get(key) as Attribute;
    const { shape } = storedField(attribute.field);
    if (shape.kind === "integer") return integerOf(attribute, way);
    if (shape.kind !== "text" || typeof shape.length !== "number")
      throw new Inexpressible(`${key} is made a count by code`);
    if (attribute.isString) return `${way}${attribute.access}.to_i`;
    const [zero, length] = [(shape.charset ?? this.layout.charset).codeAt("0", 0), shape.length];
    const digits = Array.from(
      { length },
      (_, at) =>
        `(${way}${attribute.access}[${at}]${attribute.codeSteps ?? ""} - ${zero}) * ${10 ** (length - at - 1)}`,
    );
    return `(${digits.join(" + ")})`;
  }

  /** A count that is not `leaving`. */
  count(count: Exclude<Count, { leaving: number }>, earlier: Earlier): number | string {
    if (typeof count === "number") return count;
    const [value, plus] = [
      "from" in count ? this.number(count.from, earlier) : this.option(count.option),
      count.plus ?? 0,
    ];
    const counter = "from" in count ? earlier.attributes.get(count.from)?.field.shape : undefined;
    const mayBeNegative = plus < 0 || (counter?.kind === "integer" && counter.signed);
    const sum = plus === 0 ? value : `${value} ${plus < 0 ? "-" : "+"} ${Math.abs(plus)}`;
    return mayBeNegative ? `${value} > ${-plus} ? ${sum} : 0` : sum;
  }

  /** A field's width once the options are known; undefined if the data decides it. */
  width(field: Field): string | undefined {
    const { bits, shape } = storedField(field);
    if (bits !== undefined) return String(bits);
    const count =
      "length" in shape ? shape.length : "count" in shape ? shape.count : shape.kind === "group" ? 1 : undefined;
    const parts =
      "length" in shape
        ? [String(shape.kind === "text" ? (shape.charset?.bits ?? 8) : 8)]
        : partsOf(field).map((part) => this.width(part));
    if (count === undefined || (typeof count === "object" && !("option" in count)) || parts.includes(undefined))
      return undefined;
    return `(${count === 1 ? "" : `(${this.count(count, { attributes: new Map(), way: "" })}) * `}(${parts.join(" + ")}))`;
  }

  /** `item` is what the empty path means. */
  test(conditions: Conditions, earlier: Earlier, item?: Attribute): string {
    const tests = conditions.map((condition) => {
      const each = "option" in condition ? this.#optionTests(condition) : this.#fieldTests(condition, earlier, item);
      const any = each.length === 0 ? "false" : each.length === 1 ? each[0] : `(${each.join(" or ")})`;
      return "is" in condition ? any : `not (${any})`;
    });
    return tests.join(" and ") || "true";
  }

  #optionTests(condition: Extract<Condition, { option: string }>): string[] {
    const option = this.options.find(({ name }) => name === condition.option) as NumberedOption;
    return valuesOf(condition)
      .flatMap((value) => optionNumber(option, value) ?? [])
      .map((number) => `${this.option(option.name)} == ${number}`);
  }

  #fieldTests(
    condition: Extract<Condition, { field: unknown }>,
    { attributes, way: start }: Earlier,
    item?: Attribute,
  ): string[] {
    let [attribute, way] = [item, start];
    for (const key of [condition.field].flat()) {
      if (attribute !== undefined) way += `${attribute.access}.`;
      attribute = (attribute?.members ?? attributes).get(key);
    }
    const found = attribute as Attribute;
    const [{ shape }, subject] = [storedField(found.field), way + found.access];
    return valuesOf(condition).flatMap((value) => {
      if (shape.kind === "flag") return `${subject} == ${value}`;
      if (shape.kind === "integer") return Number.isSafeInteger(value) ? `${integerOf(found, way)} == ${value}` : [];
      const codes = codesOfValue(found.field, value, this.layout.charset);
      if (codes === undefined) return [];
      if (!found.isString)
        return `(${codes.map((code, at) => `${subject}[${at}]${found.codeSteps ?? ""} == ${code}`).join(" and ") || "true"})`;
      const spelt = codes.map((code) =>
        /[\w ]/.test(String.fromCharCode(code))
          ? String.fromCharCode(code)
          : `\\u${code.toString(16).padStart(4, "0")}`,
      );
      return `${subject} == "${spelt.join("")}"`;
    });
  }
}
