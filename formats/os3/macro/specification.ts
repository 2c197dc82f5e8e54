import { InputError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { MOST_KEYS } from "../layouts/miram-label.ts";
import type { Specified } from "./entries.ts";
import { evaluate, type Symbols } from "./expressions.ts";
import { keywordNames, operandOf, sectionOf, SECTIONS, type Keyword, type RibValues } from "./keywords.ts";
import { address, sublist, type KeySpecification } from "./operands.ts";

/** A number, or symbols and numbers joined by +, -, * and /. */
export type Expression = number | string;

type Spelling<Value> = Value extends number
  ? Expression
  : Value extends "YES"
    ? Value | boolean
    : Value extends KeySpecification
      ? Pick<Value, "size"> & Partial<Value>
      : Value;

/** A RIB by keyword. `{ indirect: "TAG" }` is the macro's `.TAG`. */
export type RibSpecification = {
  readonly [K in Exclude<Keyword, "BASE">]?: Spelling<NonNullable<RibValues[K]>> | { readonly indirect: Expression };
} & { readonly BASE?: { readonly register: number; readonly tag?: Expression } };

export function keywordNamed(typed: string): Keyword {
  const name = typed.toUpperCase();
  const keyword = keywordNames.find((known) => known === name);
  if (keyword !== undefined) return keyword;
  if (/^KEY\d+$/.test(name)) {
    throw new InputError(`${name}: a file has at most ${MOST_KEYS} keys, KEY1 to KEY5 (section ${SECTIONS.disk})`);
  }
  throw new InputError(`${typed} is not a RIB keyword${suggestion(name, keywordNames)}`);
}

function trait(value: unknown, name: string): unknown {
  return typeof value === "boolean" ? (value ? name : `N${name}`) : value;
}

function objectText(keyword: Keyword, given: Record<string, unknown>): string {
  const { indirect, register, tag = 0, size, location, duplicates, changeable } = given;
  const isKey = keyword.startsWith("KEY");
  const direct = isKey
    ? ["size", "location", "duplicates", "changeable"]
    : ["register", ...(keyword === "BASE" ? ["tag"] : [])];
  const allowed = indirect === undefined ? direct : ["indirect"];
  const stray = Object.keys(given).find((name) => !allowed.includes(name));
  if (stray !== undefined)
    throw new InputError(`${keyword}: unknown key "${stray}"${suggestion(stray, [...allowed, "indirect"])}`);
  if (indirect !== undefined) return `.${operandText(keyword, indirect)}`;
  if (isKey) return operandText(keyword, [size, location, trait(duplicates, "DUP"), trait(changeable, "CHG")]);
  return operandText(keyword, keyword === "BASE" ? [register, tag] : [register]);
}

/** A value from JSON or from a program, as the macro call would spell it. So all are checked in one place. */
export function operandText(keyword: Keyword, given: unknown): string {
  if (typeof given === "boolean") return (keyword === "UCS" ? ["OFF", "ON"] : ["NO", "YES"])[Number(given)];
  if (Array.isArray(given)) return `(${given.map((item) => operandText(keyword, item)).join(",")})`;
  if (isObject(given)) return objectText(keyword, given);
  return String(given ?? "")
    .replace(/\s/g, "")
    .toUpperCase();
}

function displacement(text: string, symbols: Symbols, origin: number): number {
  const place = address.parse(text, symbols);
  if (place >= origin) return place - origin;
  throw new InputError(`the address lies ${origin - place} bytes before the tag of BASE`);
}

/** Runs `read`, and puts the operand and the manual's section into any refusal. */
function inOperand<Result>(keyword: Keyword, text: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${keyword}=${text}: ${error.message} (${sectionOf(keyword)})`)
      : error;
  }
}

/** One operand. `origin` is the tag of BASE, from which addresses then count. */
export function specified(keyword: Keyword, text: string, symbols: Symbols, origin: number = 0): Specified {
  const operand = operandOf(keyword);
  return inOperand(keyword, text, () => {
    if (text.startsWith(".") && keyword !== "BASE")
      return { keyword, indirect: displacement(text.slice(1), symbols, origin) };
    // A plain 0 takes an address back (section 4.1.1.2.4), whatever the base.
    if (operand === address) return { keyword, value: text === "0" ? 0 : displacement(text, symbols, origin) };
    return { keyword, value: operand.parse(text, symbols) };
  });
}

/** All the operands of a call, in the order in which a RIB has them. */
export function specifiedInOrder(operands: Iterable<readonly [string, unknown]>, symbols: Symbols): Specified[] {
  const texts = new Map<Keyword, string>();
  for (const [name, given] of operands) {
    if (given === undefined) continue;
    const keyword = keywordNamed(name);
    if (texts.has(keyword)) throw new InputError(`${keyword} is given twice`);
    texts.set(keyword, operandText(keyword, given));
  }
  const base = texts.get("BASE") ?? "";
  const origin = inOperand("BASE", base, () => evaluate(sublist(base)[1] ?? "0", symbols));
  return keywordNames.flatMap((keyword) => {
    const text = texts.get(keyword);
    return text === undefined ? [] : [specified(keyword, text, symbols, origin)];
  });
}
