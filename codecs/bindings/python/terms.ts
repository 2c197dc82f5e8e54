// Lengths, conditions, conversions and keyword tables, in the kit's Python.
import { valuesOf } from "../../conditions.ts";
import type { Conditions, Conversion, Count, KeywordCodes, OperandForm, SizeOption } from "../../terms.ts";
import { after, call, listOf, literal, quoted, type Expression } from "./syntax.ts";

const orNothing = (value: number | undefined): string | undefined => (value ? String(value) : undefined);

export function countExpression(count: Count | SizeOption): Expression {
  if (typeof count === "number") return String(count);
  if ("leaving" in count) return call("kit.Leaving", count.leaving === 0 ? [] : [String(count.leaving)]);
  if ("from" in count) return call("kit.FromField", [quoted(count.from)], { plus: orNothing(count.plus) });
  const fallback = "default" in count ? count.default?.toString() : undefined;
  return call("kit.FromOption", [quoted(count.option)], { plus: orNothing(count.plus), default: fallback });
}

export function conditionsExpression(conditions: Conditions): Expression {
  return listOf(
    conditions.map((condition) => {
      const [kind, subject] = "option" in condition ? ["option", condition.option] : ["field", condition.field];
      return call(`kit.${kind}_is${"is" in condition ? "" : "_not"}`, [subject, ...valuesOf(condition)].map(literal));
    }),
  );
}

/** The kit's class, and the type of what it shows in Python beside that of the stored value. */
const CONVERSIONS: Readonly<Record<Conversion["name"], readonly [kind: string, type: string]>> = {
  digits: ["Digits", "int"],
  date: ["Date", "datetime.date"],
  "null-if-zero": ["NullIfZero", "None"],
  octal: ["Octal", "int"],
  "word-views": ["WordViews", "dict[str, str]"],
  "system-ten-address": ["SystemTenAddress", "int"],
  "system-ten-partition": ["SystemTenPartition", "int"],
  "system-ten-instruction": ["SystemTenInstruction", "dict[str, int | str]"],
  "system-ten-signed": ["SystemTenSigned", "dict[str, int]"],
  "punched-card": ["PunchedCard", "dict[str, str]"],
};

export function conversionOf(conversion: Conversion, base: Expression): { expression: Expression; type: string } {
  const [kind, type] = CONVERSIONS[conversion.name];
  const firstYear = "firstYear" in conversion && conversion.firstYear !== 1950 ? conversion.firstYear : undefined;
  const parts = "form" in conversion ? [base, quoted(conversion.form)] : [base];
  return { expression: call(`kit.${kind}`, parts, { first_year: orNothing(firstYear) }), type };
}

function formExpression(form: OperandForm): Expression {
  if ("stored" in form) return call("kit.Name", [quoted(form.name), String(form.stored)]);
  if (!("parts" in form))
    return call("kit.Number", [form.minimum, form.maximum].map(String), { in_hex: form.hex ? "True" : undefined });
  const parts = form.parts.map((part) => {
    const details =
      "bits" in part
        ? { bits: String(part.bits), least: orNothing(part.minimum), most: String(part.maximum) }
        : { spellings: literal([part.off, part.on]) };
    return call("kit.Part", [quoted(part.name)], { shift: String(part.shift), ...details });
  });
  return call("kit.Parts", [quoted(form.text), listOf(parts)], { plus: orNothing(form.plus) });
}

export function tableAssignment(name: string, { end, codes }: KeywordCodes): Expression {
  const keywords = codes.map(({ code, keyword, size, values }) =>
    call("kit.Keyword", [
      `0x${code.toUpperCase()}`,
      quoted(keyword),
      String(size),
      ...(values ? [listOf(values.map(formExpression))] : []),
    ]),
  );
  return after(
    `${name} = `,
    call("kit.KeywordTable", [], { end: `0x${end.toUpperCase()}`, keywords: listOf(keywords) }),
  );
}
