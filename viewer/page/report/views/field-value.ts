import { isObject } from "../../../../codecs/json.ts";
import { counted, visible } from "../../kit/text.ts";
import type { ShownField } from "../data/structure.ts";

const LONGEST = 300;

function plainly(value: unknown): string {
  if (typeof value === "string") return visible(value);
  if (Array.isArray(value)) return value.map(plainly).join(", ");
  if (!isObject(value)) return String(value ?? "");
  if (Object.keys(value).join() === "code,name")
    return [plainly(value.code), plainly(value.name)].filter(Boolean).join(": ");
  return Object.entries(value)
    .map(([key, member]) => `${key} ${plainly(member)}`)
    .join(", ");
}

/** A field's value in a line. A group's is in its parts. */
export function valueText({ value, isGroup }: ShownField): string {
  if (Array.isArray(value) && (isGroup || value.length === 0)) return counted(value.length, "item");
  if (isGroup && isObject(value)) return "";
  const text = plainly(value);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
