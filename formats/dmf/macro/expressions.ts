import { InputError, UsageError } from "../../../codecs/errors.ts";
import { nearest } from "../../../codecs/nearest.ts";
import {
  addressOf,
  HIGHEST_LOCATION,
  isCommon,
  locationOf,
  type Address,
} from "../../../codecs/notations/system-ten.ts";

/** Labels and their values, in any letter case. */
export type Symbols = Readonly<Record<string, Address>>;

/** Decimal, with a C for common as the assembler lists it, or hex from 0x. */
export function parseValue(text: string): Address | undefined {
  if (/^\d{1,4}C$/i.test(text)) return addressOf(parseInt(text, 10), true);
  return /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : undefined;
}

/** Labels from lists of NAME=LOCATION. */
export function parseSymbols(definitions: readonly string[]): Symbols {
  const symbols = new Map<string, Address>();
  for (const definition of definitions.flatMap((list) => list.split(","))) {
    const [, name, text = ""] = /^\s*([^\s=]+)\s*=\s*(\S+)\s*$/.exec(definition.toUpperCase()) ?? [];
    const value = parseValue(text);
    if (value === undefined) {
      throw new UsageError(`--symbol takes NAME=LOCATION, such as WKAREA=1364 or KEY=0300C, not "${definition}"`);
    }
    if ((symbols.get(name) ?? value) !== value) throw new UsageError(`--symbol gives ${name} two values`);
    symbols.set(name, value);
  }
  return Object.fromEntries(symbols);
}

export function parseLocation(text: string | undefined): Address | undefined {
  const location = text === undefined ? undefined : parseValue(text);
  if (text !== undefined && location === undefined)
    throw new UsageError(`--location takes a location such as 1080, not "${text}"`);
  return location;
}

function valueOf(term: string, symbols: Symbols, operand: string): Address {
  const value = parseValue(term) ?? Object.entries(symbols).find(([name]) => name.toUpperCase() === term)?.[1];
  if (value !== undefined) return value;
  if (!/^[A-Z_@#$][\w@#$]*$/.test(term)) {
    throw new InputError(`${operand}: an expression is numbers and symbols joined by +, - and *`);
  }
  const close = nearest(term, Object.keys(symbols));
  const advice = close === undefined ? `give it with --symbol ${term}=ADDRESS` : `did you mean "${close}"?`;
  throw new InputError(`${operand}: the symbol ${term} is not defined; ${advice}`);
}

/** The value of an expression, which is in common if one more address in common is added than is taken away. */
export function evaluate(expression: string, symbols: Symbols, operand: string): Address {
  let [total, inCommon] = [0, 0];
  for (const signed of expression
    .toUpperCase()
    .replace(/\s+/g, "")
    .split(/(?=[-+])/)) {
    const sign = signed.startsWith("-") ? -1 : 1;
    const factors = signed
      .replace(/^[-+]/, "")
      .split("*")
      .map((term) => valueOf(term, symbols, operand));
    total += sign * factors.reduce<number>((product, factor) => product * locationOf(factor), 1);
    inCommon += sign * factors.filter(isCommon).length;
  }
  if (inCommon !== 0 && inCommon !== 1) throw new InputError(`${operand} is neither in the partition nor in common`);
  if (Number.isInteger(total) && total >= 0 && total <= HIGHEST_LOCATION) return addressOf(total, inCommon === 1);
  throw new InputError(`${operand} comes to ${total}, and must be from 0 to ${HIGHEST_LOCATION}`);
}
