import type { Argv } from "yargs";
import { systems } from "../formats/registry.ts";
import { longName, parserFor } from "./arguments.ts";
import type { Command, CommandEntry, Flag, Flags } from "./command.ts";
import { commands } from "./commands.ts";
import { copybookFlags } from "./copybook-flags.ts";
import { imageFlags } from "./images.ts";

function page(usage: string, flags: Flags = {}): Argv {
  const { columns = 120 } = process.stdout;
  const named = (type: Flag["type"]): string[] =>
    Object.keys(flags).flatMap((key) => (flags[key].type === type ? longName(key) : []));
  return parserFor(flags).number(named("integer")).array(named("strings")).wrap(Math.min(120, columns)).usage(usage);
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

const [COMMON, COPYBOOKS, DETECTION, SHARED] = [
  "Flags:",
  "Flags for a copybook:",
  "Flags for opening an image:",
  "Flags of several systems:",
];

/** A flag's heading, and its text without what the heading says. */
function placed(key: string, flag: Flag): [heading: string, describe: string] {
  const { describe, owners } = flag;
  if ((copybookFlags as Flags)[key] === flag)
    return [COPYBOOKS, describe.replace(/^Copybook: (.)/, (_, first: string) => first.toUpperCase())];
  if (owners === undefined) return [(imageFlags as Flags)[key] === flag ? DETECTION : COMMON, describe];
  // A structure's name starts with its system's.
  const [owner, ...others] = new Set(owners.map((name) => name.split(".")[0]));
  const system = systems.find(({ name }) => name === owner);
  if (system === undefined || others.length > 0) return [SHARED, describe];
  return [`Flags for ${system.title}:`, describe.replace(`${owner}: `, "")];
}

export function commandHelp({ name, summary }: CommandEntry, { operands, flags, examples }: Command): Promise<string> {
  const places = Object.entries(flags).map(([key, flag]) => [key, ...placed(key, flag)] as const);
  const shown = Object.fromEntries(places.map(([key, , describe]) => [key, { ...flags[key], describe }]));
  const help = page(`Usage: platter ${name} ${operands} [FLAG...]\n\n${summary}.`, shown);
  for (const heading of new Set([COMMON, COPYBOOKS, DETECTION, SHARED, ...places.map(([, own]) => own).sort()])) {
    const keys = places.flatMap(([key, own]) => (own === heading ? longName(key) : []));
    help.group(heading === COMMON ? [...keys, "help"] : keys, heading);
  }
  // Not yargs's own examples: it would wrap them, and they could not be pasted.
  const lines = examples.map(([line, purpose]) => `  # ${purpose}\n  platter ${line}`);
  return help.getHelp().then((text) => `${text}\n\nExamples:\n${lines.join("\n")}`);
}
