import { createRequire } from "node:module";
import type { Argv } from "yargs";
import { optionFlag } from "../codecs/fields/unexplained.ts";
import type { Command } from "./command.ts";
import { commands, type CommandEntry } from "./commands.ts";

// Its CommonJS build: the other one breaks lines in the middle of words.
const yargs = createRequire(import.meta.url)("yargs/yargs") as (args: readonly string[]) => Argv;

function page(usage: string): Argv {
  return yargs([])
    .scriptName("platter")
    .locale("en")
    .wrap(Math.min(120, process.stdout.columns ?? 120))
    .version(false)
    .usage(usage);
}

/** The list of commands, or of those whose names start with `group`. */
export async function overview(group: string = ""): Promise<string> {
  const help = page(
    "Usage: platter COMMAND [ARGUMENT...]\n\nRead, check, write and convert the disks, tapes and control blocks of five systems of 1972-83.",
  );
  const listed = commands.filter(({ name }) => name.startsWith(group));
  const width = Math.max(...listed.map(({ name }) => name.length)) + 2;
  const [example, purpose] = (await listed[0].load()).default.examples[0];
  help.usage(`\nCommands:\n${listed.map(({ name, summary }) => `  ${name.padEnd(width)}${summary}`).join("\n")}`);
  help.option("version", { type: "boolean", describe: "Show the version" }).example(`platter ${example}`, purpose);
  return help
    .epilogue("platter COMMAND --help says more. Exit codes: 0 done, 1 the input has errors, 2 could not run.")
    .getHelp();
}

export function commandHelp({ name, summary }: CommandEntry, { operands, flags, examples }: Command): Promise<string> {
  const help = page(`Usage: platter ${name} ${operands} [FLAG...]\n\n${summary}.`);
  for (const [key, { type, describe, alias, required, choices }] of Object.entries(flags)) {
    const kind = ({ string: "string", strings: "array", boolean: "boolean", integer: "number" } as const)[type];
    help.option(optionFlag(key).slice(2), { type: kind, describe, alias, demandOption: required, choices });
  }
  // Not yargs's own examples: it would wrap them, and they could not be pasted.
  const lines = examples.map(([line, purpose]) => `  # ${purpose}\n  platter ${line}`);
  return help.getHelp().then((text) => `${text}\n\nExamples:\n${lines.join("\n")}`);
}
