import { refuseArgument } from "../../../codecs/arguments.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import { nearest } from "../../../codecs/nearest.ts";

/** The values of a program's symbols. Names match in any letter case. */
export type Symbols = Readonly<Record<string, number>>;

const SYMBOL = /^[A-Z$#@?_][A-Z0-9$#@?_]*$/i;

function selfDefining(term: string): number | undefined {
  if (/^(\d+|0x[0-9a-f]+)$/i.test(term)) return Number(term);
  const [, radix, digits] = /^(?:(X)'([0-9A-F]+)')$/i.exec(term) ?? /^(B)'([01]+)'$/i.exec(term) ?? [];
  return radix === undefined ? undefined : parseInt(digits, radix.toUpperCase() === "X" ? 16 : 2);
}

function termValue(term: string, symbols: Symbols): number {
  const number = selfDefining(term);
  if (number !== undefined) return number;
  if (!SYMBOL.test(term)) throw new InputError(`"${term}" is neither a number nor a symbol`);
  const names = Object.keys(symbols);
  const name = names.find((known) => known.toUpperCase() === term.toUpperCase());
  if (name !== undefined) return symbols[name];
  const close = nearest(term, names);
  const hint = close === undefined ? "" : ` (${close} is)`;
  throw new InputError(`the symbol ${term} is not defined${hint}; give its value with --symbol ${term}=VALUE`);
}

function productValue(product: string, symbols: Symbols): number {
  const [first, ...others] = product.split(/(?=[*/])/);
  return others.reduce(
    (value, factor) => {
      const number = termValue(factor.slice(1), symbols);
      if (factor.startsWith("*")) return value * number;
      if (number === 0) throw new InputError(`${product} divides by zero`);
      return Math.trunc(value / number);
    },
    termValue(first, symbols),
  );
}

/** Numbers and symbols joined by +, -, * and /, as in `BUFF+2*X'100'`. A quotient loses its fraction. */
export function evaluate(expression: string, symbols: Symbols): number {
  if (expression === "") throw new InputError("a value is missing");
  let total = 0;
  for (const term of expression.split(/(?=[+-])/)) {
    total += (term.startsWith("-") ? -1 : 1) * productValue(term.replace(/^[+-]/, ""), symbols);
  }
  return total;
}

export function checkSymbols(symbols: unknown): asserts symbols is Symbols {
  if (!isObject(symbols)) refuseArgument("the symbols", "an object of numbers by name", symbols);
  for (const [name, value] of Object.entries(symbols))
    if (typeof value !== "number") refuseArgument(`the symbol ${name}`, "a number", value);
}

/** Reads definitions such as `BUFF=0x1000`. One string may hold several, with commas between. */
export function parseSymbols(definitions: readonly string[]): Symbols {
  const symbols: Record<string, number> = {};
  for (const definition of definitions.flatMap((list) => list.split(","))) {
    const [name, value = "", ...more] = definition.replace(/\s/g, "").toUpperCase().split("=");
    try {
      if (!SYMBOL.test(name) || more.length > 0) throw new InputError("the form is NAME=VALUE, such as BUFF=0x1000");
      const number = evaluate(value, symbols);
      if ((symbols[name] ?? number) !== number) throw new InputError(`${name} already has another value`);
      symbols[name] = number;
    } catch (error) {
      throw error instanceof InputError ? new UsageError(`--symbol ${definition}: ${error.message}`) : error;
    }
  }
  return symbols;
}
