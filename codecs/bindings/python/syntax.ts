// Python's literals and calls, laid out as its formatters would.
import { isObject } from "../../json.ts";

const LINE_WIDTH = 100;

export const KEYWORDS: ReadonlySet<string> = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** Source text, or parts between brackets, which take a line each if they do not fit on one. */
export type Expression =
  string | { readonly open: string; readonly parts: readonly Expression[]; readonly close: string };

function escapedText(text: string): string {
  const digits = (character: string, length: number): string =>
    (character.codePointAt(0) ?? 0).toString(16).padStart(length, "0");
  return text.replaceAll("\\", "\\\\").replace(/[^ -~]/gu, (character) => {
    const point = character.codePointAt(0) ?? 0;
    return point < 0x100
      ? `\\x${digits(character, 2)}`
      : point < 0x10000
        ? `\\u${digits(character, 4)}`
        : `\\U${digits(character, 8)}`;
  });
}

export function quoted(text: string): string {
  return `"${escapedText(text).replaceAll('"', '\\"')}"`;
}

export function listOf(parts: readonly Expression[]): Expression {
  return { open: "[", parts, close: "]" };
}

/** Puts text in front, such as a keyword's name. */
export function after(lead: string, value: Expression): Expression {
  return typeof value === "string" ? lead + value : { ...value, open: lead + value.open };
}

export function dictOf(entries: readonly (readonly [string, Expression])[]): Expression {
  return { open: "{", parts: entries.map(([key, value]) => after(`${quoted(key)}: `, value)), close: "}" };
}

export function literal(value: unknown): Expression {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return listOf(value.map(literal));
  if (isObject(value)) return dictOf(Object.entries(value).map(([key, part]) => [key, literal(part)]));
  if (typeof value === "boolean") return value ? "True" : "False";
  return typeof value === "number" ? String(value) : "None";
}

/** Keywords whose value is undefined are left out. */
export function call(
  name: string,
  parts: readonly Expression[] = [],
  keywords: Readonly<Record<string, Expression | undefined>> = {},
): Expression {
  const named = Object.entries(keywords).flatMap(([key, value]) =>
    value === undefined ? [] : [after(`${key}=`, value)],
  );
  return { open: `${name}(`, parts: [...parts, ...named], close: ")" };
}

export function flat(value: Expression): string {
  return typeof value === "string" ? value : value.open + value.parts.map(flat).join(", ") + value.close;
}

export function linesOf(value: Expression, margin: string = "", end: string = ""): string[] {
  const line = margin + flat(value) + end;
  if (typeof value === "string" || line.length <= LINE_WIDTH || value.parts.length === 0) return [line];
  const inner = `${margin}    `;
  const together = inner + value.parts.map(flat).join(", ");
  const isOneLine = together.length <= LINE_WIDTH && value.open.endsWith("(");
  const body = isOneLine ? [together] : value.parts.flatMap((part) => linesOf(part, inner, ","));
  return [margin + value.open, ...body, margin + value.close + end];
}

function wrapped(text: string, margin: string, hanging: string): string[] {
  const lines = [margin];
  for (const word of text.split(" ").filter(Boolean)) {
    const last = lines[lines.length - 1];
    if (last.trim() === "") lines[lines.length - 1] += word;
    else if (last.length + word.length < LINE_WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(margin + hanging + word);
  }
  return lines;
}

/** Paragraphs, and then a list of attributes. */
export function docstring(margin: string, paragraphs: readonly string[], attributes: readonly string[] = []): string[] {
  const safe = (text: string): string => escapedText(text).replace(/"(?="|$)/g, '\\"');
  const [first, ...others] = paragraphs.map(safe);
  const lines = [
    ...wrapped(`"""${first.replace(/^"/, '\\"')}`, margin, ""),
    ...others.flatMap((paragraph) => ["", ...wrapped(paragraph, margin, "")]),
    ...(attributes.length === 0 ? [] : ["", `${margin}Attributes:`]),
    ...attributes.flatMap((attribute) => wrapped(safe(attribute), `${margin}    `, "    ")),
  ];
  return lines.length === 1 ? [`${lines[0]}"""`] : [...lines, `${margin}"""`];
}
