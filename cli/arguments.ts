// A command's flags as yargs declarations, from which yargs reads the command line and writes the help.
import type { Argv, Options } from "yargs";
import yargs from "yargs/yargs";
import { UsageError } from "../codecs/errors.ts";
import { findByName, suggestion } from "../codecs/nearest.ts";
import { optionFlag } from "../codecs/options.ts";
import type { Command, Flag, Flags, FlagValues } from "./command.ts";

export interface Arguments {
  readonly operands: string[];
  readonly flags: FlagValues<Flags>;
}

/** Names, keys and paths must arrive as they were typed. */
const AS_TYPED = {
  "boolean-negation": false,
  "camel-case-expansion": false,
  "dot-notation": false,
  "nargs-eats-options": true,
  "parse-numbers": false,
  "parse-positional-numbers": false,
};

export const longName = (key: string): string => optionFlag(key).slice(2);

const dashed = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

function valueOf(spelling: string, { type, choices, minimum = 0 }: Flag, text: string): string | number {
  if (choices !== undefined) return findByName(`${spelling} choice`, text, choices, String);
  if (type !== "integer") return text;
  if (/^(\d+|0x[\da-f]+|0o[0-7]+)$/i.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= minimum)
    return Number(text);
  throw new UsageError(`${spelling} takes a whole number from ${minimum}, not "${text}"`);
}

function coerced(spelling: string, flag: Flag, given: string | string[]): unknown {
  const values = [given].flat().map((text) => valueOf(spelling, flag, text));
  if (flag.type === "strings") return values;
  if (new Set(values).size > 1) throw new UsageError(`${spelling} is given twice`);
  return values[0];
}

function optionOf(key: string, flag: Flag, words: readonly string[]): Options {
  const { type, describe, alias, required: demandOption, choices } = flag;
  const common = { describe, alias, demandOption, choices };
  if (type === "boolean") return { ...common, type, nargs: 0 };
  const spelling = words.includes(`-${alias}`) ? `-${alias}` : optionFlag(key);
  return { ...common, type: "string", nargs: 1, coerce: (given) => coerced(spelling, flag, given) };
}

/** `words` are those of the command line, so that a complaint spells a flag as its user did. */
export function parserFor(flags: Flags, words: readonly string[] = []): Argv {
  const options = Object.entries(flags).map(([key, flag]) => [longName(key), optionOf(key, flag, words)] as const);
  return yargs([])
    .scriptName("platter")
    .locale("en")
    .version(false)
    .exitProcess(false)
    .parserConfiguration(AS_TYPED)
    .options(Object.fromEntries(options));
}

/** `--csv` is the value of another flag, and no slip of the finger. */
function flagMeant(spelling: string, flags: Flags): string {
  const word = spelling.slice(2).toLowerCase();
  const owner = Object.keys(flags).find((key) => flags[key].choices?.includes(word));
  return owner === undefined
    ? suggestion(spelling, Object.keys(flags).map(optionFlag))
    : `; did you mean ${optionFlag(owner)} ${word}?`;
}

/** Refuses a flag that is not known, for which yargs suggests nothing, and parts `-ofile`, which it takes for five. */
function vetted(name: string, flags: Flags, args: readonly string[]): string[] {
  const flagSpelt = (word: string | undefined): Flag | undefined =>
    Object.entries(flags).find(([key, { alias }]) => word === optionFlag(key) || (alias && word === `-${alias}`))?.[1];
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.flatMap((word, at) => {
    if (at >= end || !/^-./s.test(word)) return word;
    if ((flagSpelt(args[at - 1])?.type ?? "boolean") !== "boolean") {
      if (/^--[a-z]/.test(word)) throw new UsageError(`${args[at - 1]} needs a value`);
      return word;
    }
    const spelling = word.startsWith("--") ? word.replace(/=.*/s, "") : word.slice(0, 2);
    if (flagSpelt(spelling) === undefined)
      throw new UsageError(`${name} has no flag ${spelling}${flagMeant(spelling, flags)}`);
    return /^-\w[^=]/.test(word) ? [spelling, word.slice(2)] : word;
  });
}

/** yargs's complaint, in the words that the other messages use. */
function reworded(name: string, flags: Flags, message: string): string {
  const [, fault, subject = ""] =
    /^(Not enough arguments|Argument unexpected|Missing required).*?: ([\w-]+)/.exec(message) ?? [];
  if (fault === undefined) return message;
  if (fault === "Not enough arguments") return `${dashed(subject)} needs a value`;
  if (fault === "Argument unexpected") return `${dashed(subject)} takes no value`;
  return `${name} needs ${dashed(flags[subject]?.alias ?? subject)}; see platter ${name} --help`;
}

function checkOperandCount(name: string, pattern: string, operands: readonly unknown[]): void {
  const words = pattern.split(" ").filter((word) => word !== "");
  const missing = words.filter((word) => !word.startsWith("["))[operands.length];
  if (missing !== undefined) throw new UsageError(`${name} needs ${missing}; see platter ${name} --help`);
  if (!pattern.includes("...") && operands.length > words.length) {
    throw new UsageError(
      `${name} takes ${pattern || "only flags"}, so "${String(operands[words.length])}" is one too many`,
    );
  }
}

/** The flags that a command line may have or must have. yargs takes longer to learn a flag than to read a line. */
function flagsConcerned(flags: Flags, words: readonly string[]): Flags {
  const isMet = (spelling: string): boolean => words.some((word) => word.startsWith(spelling));
  return Object.fromEntries(
    Object.entries(flags).filter(
      ([key, { alias, required }]) => required || isMet(optionFlag(key)) || (alias && isMet(`-${alias}`)),
    ),
  );
}

export function parseArguments(name: string, { flags, operands }: Command, args: readonly string[]): Arguments {
  const words = vetted(name, flags, args);
  const parsed = parserFor(flagsConcerned(flags, words), words)
    .help(false)
    .middleware(({ _: given, "--": rest = [] }) => checkOperandCount(name, operands, [given, rest].flat()), true)
    .fail((message) => {
      throw new UsageError(reworded(name, flags, message));
    })
    .parseSync(words);
  const values = Object.entries(flags).map(([key, { type }]) => [
    key,
    parsed[longName(key)] ?? (type === "boolean" ? false : type === "strings" ? [] : undefined),
  ]);
  return { operands: parsed._.map(String), flags: Object.fromEntries(values) as FlagValues<Flags> };
}
