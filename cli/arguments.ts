import { parseArgs } from "node:util";
import { UsageError } from "../codecs/errors.ts";
import { optionFlag } from "../codecs/fields/unexplained.ts";
import { findByName, suggestion } from "../codecs/nearest.ts";
import type { Command, Flag, Flags, FlagValues } from "./command.ts";

export interface Arguments {
  readonly operands: string[];
  readonly flags: FlagValues<Flags>;
}

function valueOf(
  spelling: string,
  { type, choices, minimum = 0 }: Flag,
  text: string | undefined,
): string | number | boolean {
  if (type === "boolean") {
    if (text !== undefined) throw new UsageError(`${spelling} takes no value`);
    return true;
  }
  if (text === undefined) throw new UsageError(`${spelling} needs a value`);
  if (choices !== undefined) return findByName(`${spelling} choice`, text, choices, String);
  if (type !== "integer") return text;
  if (/^(\d+|0x[\da-f]+|0o[0-7]+)$/i.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= minimum)
    return Number(text);
  throw new UsageError(`${spelling} takes a whole number from ${minimum}, not "${text}"`);
}

function checkOperandCount(name: string, pattern: string, operands: readonly string[]): void {
  const words = pattern.split(" ").filter((word) => word !== "");
  const missing = words.filter((word) => !word.startsWith("["))[operands.length];
  if (missing !== undefined) throw new UsageError(`${name} needs ${missing}; see platter ${name} --help`);
  if (!pattern.includes("...") && operands.length > words.length) {
    throw new UsageError(`${name} takes ${pattern || "only flags"}, so "${operands[words.length]}" is one too many`);
  }
}

/** Reads a command's arguments. yargs, which writes the help, takes longer to load than most commands take to run. */
export function parseArguments(
  name: string,
  { flags, operands: pattern }: Command,
  args: readonly string[],
): Arguments {
  const keys = new Map(Object.keys(flags).map((key) => [optionFlag(key).slice(2), key]));
  const options = Object.fromEntries(
    [...keys].map(([long, key]) => {
      const { type, alias } = flags[key];
      return [
        long,
        {
          type: type === "boolean" ? ("boolean" as const) : ("string" as const),
          ...(alias !== undefined && { short: alias }),
        },
      ];
    }),
  );
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const key = keys.get(token.name);
    if (key === undefined)
      throw new UsageError(
        `${name} has no flag ${token.rawName}${suggestion(token.rawName, Object.keys(flags).map(optionFlag))}`,
      );
    const isNextFlag = token.inlineValue === false && /^--[a-z]/.test(token.value);
    const value = valueOf(token.rawName, flags[key], isNextFlag ? undefined : token.value);
    if (flags[key].type === "strings") values[key] = [...((values[key] ?? []) as string[]), value];
    else if (values[key] === undefined || values[key] === value) values[key] = value;
    else throw new UsageError(`${token.rawName} is given twice`);
  }
  checkOperandCount(name, pattern, positionals);
  for (const [key, { type, required, alias }] of Object.entries(flags)) {
    if (required === true && values[key] === undefined) {
      throw new UsageError(
        `${name} needs ${alias === undefined ? optionFlag(key) : `-${alias}`}; see platter ${name} --help`,
      );
    }
    values[key] ??= type === "boolean" ? false : type === "strings" ? [] : undefined;
  }
  return { operands: positionals, flags: values as FlagValues<Flags> };
}
