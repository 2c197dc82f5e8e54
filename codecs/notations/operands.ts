// The data of a keyword: as the number that is stored, as a value, and as a macro call spells it.
import { closedObject, hasOnlyKeys, isObject, type JsonObject } from "../json.ts";
import { isWithin } from "../ranges.ts";
import type { OperandForm, OperandPart } from "../terms.ts";

export type OperandValue = string | number | Readonly<Record<string, number | boolean>>;

function partOf(stored: number, part: OperandPart): number | boolean {
  const value = Math.floor(stored / 2 ** part.shift) % 2 ** ("bits" in part ? part.bits : 1);
  return "bits" in part ? value : value === 1;
}

/** A part that is left out is zero, or off. */
function storedPart(part: OperandPart, given: unknown): number {
  const value = given === undefined ? ("bits" in part ? 0 : false) : given;
  const fits = "bits" in part ? isWithin(value as number, part.minimum, part.maximum) : typeof value === "boolean";
  return fits ? Number(value) * 2 ** part.shift : NaN;
}

/** `NaN` if the value is not of this form. */
function storedIn(form: OperandForm, value: unknown): number {
  if ("stored" in form) return value === form.name ? form.stored : NaN;
  if (!("parts" in form)) return isWithin(value as number, form.minimum, form.maximum) ? (value as number) : NaN;
  const names = form.parts.map(({ name }) => name);
  if (!isObject(value) || !hasOnlyKeys(value, names)) return NaN;
  return form.parts.reduce((sum, part) => sum + storedPart(part, value[part.name]), form.plus ?? 0);
}

function formOf(forms: readonly OperandForm[], value: unknown): OperandForm | undefined {
  return forms.find((form) => !Number.isNaN(storedIn(form, value)));
}

/** Undefined if the value has none of the forms. */
export function storeOperand(forms: readonly OperandForm[], value: unknown): number | undefined {
  const form = formOf(forms, value);
  return form && storedIn(form, value);
}

/** Undefined unless a value would be stored as exactly this number. */
export function loadOperand(forms: readonly OperandForm[], stored: number): OperandValue | undefined {
  const valueIn = (form: OperandForm): OperandValue => {
    if (!("parts" in form)) return "stored" in form ? form.name : stored;
    return Object.fromEntries(form.parts.map((part) => [part.name, partOf(stored - (form.plus ?? 0), part)]));
  };
  return forms.map(valueIn).find((value) => storeOperand(forms, value) === stored);
}

export function hexText(value: number, size: number): string {
  return `X'${value
    .toString(16)
    .toUpperCase()
    .padStart(size * 2, "0")}'`;
}

/** `size` is that of the data, in bytes. */
export function spelling(forms: readonly OperandForm[], value: unknown, size: number): string {
  const form = formOf(forms, value);
  if (form === undefined || "stored" in form) return String(value);
  if (!("parts" in form)) return form.hex === true ? hexText(value as number, size) : String(value);
  return form.text.replace(/\{([^{}]*)\}/g, (whole, name: string) => {
    const [part, given] = [form.parts.find((known) => known.name === name), (value as Record<string, unknown>)[name]];
    return part === undefined ? whole : "bits" in part ? String(given ?? 0) : given === true ? part.on : part.off;
  });
}

export function operandSchema(forms: readonly OperandForm[]): JsonObject {
  const range = ({ minimum, maximum }: { minimum: number; maximum: number }): JsonObject => ({
    type: "integer",
    minimum,
    maximum,
  });
  const each = forms.map((form) => {
    if (!("parts" in form)) return "stored" in form ? { const: form.name } : range(form);
    const parts = form.parts.map((part) => [part.name, "bits" in part ? range(part) : { type: "boolean" }]);
    const required = form.parts.filter((part) => "bits" in part && part.minimum > 0).map(({ name }) => name);
    return closedObject(Object.fromEntries(parts), required);
  });
  return { anyOf: each };
}

/** What the forms take, for refusals. */
export function allowedText(forms: readonly OperandForm[]): string {
  const texts = forms.map((form) => {
    if (!("parts" in form)) return "stored" in form ? `"${form.name}"` : `from ${form.minimum} to ${form.maximum}`;
    const parts = form.parts.map(
      (part) => `"${part.name}": ${"bits" in part ? `${part.minimum} to ${part.maximum}` : "true or false"}`,
    );
    return `{${parts.join(", ")}}`;
  });
  return texts.join(" or ");
}
