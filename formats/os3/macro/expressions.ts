import { InputError, UsageError } from "../../../codecs/errors.ts";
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

/** Numbers and symbols joined by + and -, as in `BUFF+X'100'`. */
export function evaluate(expression: string, symbols: Symbols): number {
  if (expression === "") throw new InputError("a value is missing");
  let total = 0;
  for (const term of expression.split(/(?=[+-])/)) {
    total += (term.startsWith("-") ? -1 : 1) * termValue(term.replace(/^[+-]/, ""), symbols);
  }
  return total;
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
