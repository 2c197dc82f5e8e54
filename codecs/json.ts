export type Json = null | boolean | number | string | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function hasOnlyKeys(value: object, keys: readonly string[]): boolean {
  return Object.keys(value).every((key) => keys.includes(key));
}

/** The JSON Schema of an object that has no keys but these. */
export function closedObject(properties: JsonObject, required?: readonly string[]): JsonObject {
  return { type: "object", properties, required, additionalProperties: false };
}

const UNSEEN = /[\u007f-\u00a0\u00ad\u200b-\u200f\u2028-\u202e\u2066-\u2069\ue000-\uf8ff\ufeff]/g;

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON in which nothing from an image is invisible or can act on a terminal. */
export function jsonText(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSEEN, escape);
}

/** Text that is safe on a terminal: control and invisible characters become `\uXXXX`. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex -- control characters are what this removes
  return text.replace(/[\u0000-\u001f]/g, escape).replace(UNSEEN, escape);
}

const LINE_WIDTH = 110;

/** Indented JSON in which whatever fits on a line takes one. `margin` is the indentation of the value's own line. */
export function prettyJson(value: unknown, margin: string = ""): string {
  if (typeof value !== "object" || value === null) return jsonText(value ?? null);
  const inner = `${margin}  `;
  const members = Array.isArray(value)
    ? value.map((item) => prettyJson(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${jsonText(key)}: ${prettyJson(item, inner)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const line = members.join(", ");
  const isPlainList = Array.isArray(value) && value.every((item) => typeof item === "number");
  if (isPlainList || (margin.length + line.length <= LINE_WIDTH && !line.includes("\n"))) return open + line + close;
  return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${margin}${close}`;
}
