import type { LayoutOptions } from "./cursor.ts";
import { isObject } from "./json.ts";
import { optionFlag } from "./options.ts";
import type { Case, Condition, Conditions, Scalar } from "./terms.ts";

/** Undefined if it is not there. */
export function valueAt(values: unknown, path: string | readonly string[]): unknown {
  const step = (outer: unknown, name: string): unknown => (isObject(outer) ? outer[name] : undefined);
  const value = typeof path === "string" ? step(values, path) : path.reduce(step, values);
  return isObject(value) ? value.code : value;
}

function subjectOf(condition: Condition, values: unknown, options: LayoutOptions): unknown {
  return "option" in condition ? options[condition.option] : valueAt(values, condition.field);
}

/** The values that a condition lists, whether it wants them or not. */
export function valuesOf(condition: Condition): readonly Scalar[] {
  return "is" in condition ? condition.is : condition.isNot;
}

function accepts(condition: Condition, subject: unknown): boolean {
  return "is" in condition ? condition.is.includes(subject as Scalar) : !condition.isNot.includes(subject as Scalar);
}

export function holds(conditions: Conditions, values: unknown, options: LayoutOptions): boolean {
  return conditions.every((condition) => accepts(condition, subjectOf(condition, values, options) ?? null));
}

export function chosenVariant(cases: readonly Case[], values: unknown, options: LayoutOptions): string | undefined {
  return cases.find(({ when }) => holds(when, values, options))?.variant ?? undefined;
}

/** The variants that a table could choose, whatever the fields and options that are not known turn out to be. */
export function possibleVariants(cases: readonly Case[], values: unknown, options: LayoutOptions): string[] {
  const possible: string[] = [];
  for (const { when, variant } of cases) {
    let [mayHold, isSure] = [true, true];
    for (let at = 0; mayHold && at < when.length; at++) {
      const subject = subjectOf(when[at], values, options);
      if (subject === undefined) isSure = false;
      else mayHold = accepts(when[at], subject);
    }
    if (mayHold && variant !== null && !possible.includes(variant)) possible.push(variant);
    if (mayHold && isSure) break;
  }
  return possible;
}

/** For reference pages: `type is not "0"`. */
export function conditionsText(conditions: Conditions): string {
  const texts = conditions.map((condition) => {
    const subject = "option" in condition ? optionFlag(condition.option) : [condition.field].flat().join(".") || "it";
    const values = valuesOf(condition).map((value) => JSON.stringify(value));
    return `${subject} is ${"is" in condition ? "" : "not "}${values.join(" or ")}`;
  });
  return texts.join(" and ") || "there is room";
}
