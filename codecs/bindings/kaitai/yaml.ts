import { isObject } from "../../json.ts";

export type Node = Record<string, unknown>;

/** YAML 1.1 reads these as true, false or null. */
const NOT_TEXT = /^(y|n|yes|no|on|off|true|false|null)$/;

const keyText = (key: string): string => (NOT_TEXT.test(key) || key.includes(":") ? JSON.stringify(key) : key);

/** Block-style YAML of mappings, lists of mappings and scalars. Empty and undefined members are left out. */
export function yaml(node: Node, margin: string = ""): string {
  const entries = Object.entries(node).filter(
    ([, value]) => value !== undefined && !(isObject(value) && Object.keys(value).length === 0),
  );
  const member = (value: unknown): string => {
    if (Array.isArray(value))
      return value.length === 0
        ? " []\n"
        : `\n${value.map((item) => `${margin}  - ${yaml(item, `${margin}    `).trimStart()}`).join("")}`;
    if (isObject(value)) return `\n${yaml(value, `${margin}  `)}`;
    const isPlain = typeof value !== "string" || (/^[a-z][\w-]*$/.test(String(value)) && !NOT_TEXT.test(String(value)));
    return ` ${isPlain ? String(value) : JSON.stringify(value)}\n`;
  };
  return entries.map(([key, value]) => `${margin}${keyText(key)}:${member(value)}`).join("");
}
