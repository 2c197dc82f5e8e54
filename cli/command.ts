import type { Terminal } from "./terminal.ts";

/** 0: done, perhaps with warnings. 1: the input has errors. 2: could not run. */
export type ExitCode = 0 | 1 | 2;

export interface Flag {
  /** `strings` may be given many times. `integer` takes decimal or 0x hex, from `minimum` (0 by default). */
  readonly type: "string" | "strings" | "boolean" | "integer";
  readonly describe: string;
  readonly alias?: string;
  readonly required?: boolean;
  readonly minimum?: number;
  /** Matched in any letter case. */
  readonly choices?: readonly string[];
  /** For a flag that only some systems or structures have: their names. The help lists it under them. */
  readonly owners?: readonly string[];
}

/** Keyed in camel case: `recordLength` is `--record-length`. */
export type Flags = Readonly<Record<string, Flag>>;

type FlagValue<F extends Flag> = F extends { choices: readonly (infer Choice)[] }
  ? Choice
  : { string: string; strings: string[]; boolean: boolean; integer: number }[F["type"]];

export type FlagValues<F extends Flags> = {
  readonly [Name in keyof F]: F[Name] extends { required: true } | { type: "boolean" | "strings" }
    ? FlagValue<F[Name]>
    : FlagValue<F[Name]> | undefined;
};

export interface Command<F extends Flags = Flags> {
  /** As the help shows them, and as they are counted: `IMAGE...`, `FILE`, `[NAME]`, or nothing. */
  readonly operands: string;
  readonly flags: F;
  /** Flags that come from a file that the command line names. */
  moreFlags?(args: readonly string[], terminal: Terminal): Flags;
  /** Each a command line without `platter`, and what it does. */
  readonly examples: readonly (readonly [line: string, purpose: string])[];
  run(operands: readonly string[], flags: FlagValues<F>, terminal: Terminal): ExitCode | Promise<ExitCode>;
}

/** Gives `run` the types of its flags. */
export function command<const F extends Flags>(definition: Command<F>): Command<F> {
  return definition;
}

export interface CommandEntry {
  /** One word, or a group and a word. */
  readonly name: string;
  readonly summary: string;
  /** A command's code is loaded only when it runs. */
  load(): Promise<{ default: Command }>;
}
