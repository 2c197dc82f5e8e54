import type { CommandEntry, Flag, Flags } from "../../cli/command.ts";
import { commands } from "../../cli/commands.ts";
import { imageFlags } from "../../cli/images.ts";
import { optionFlag } from "../../codecs/options.ts";
import { cellText, markdownTable, page } from "./markdown.ts";

function flagRow(key: string, { type, alias, describe, required, choices }: Flag): string[] {
  const value =
    choices?.join(", ") ?? { string: "text", strings: "text, repeatable", boolean: "", integer: "number" }[type];
  return [
    `${alias === undefined ? "" : `\`-${alias}\`, `}\`${optionFlag(key)}\``,
    `${value}${required === true ? "; required" : ""}`,
    cellText(describe),
  ];
}

function flagTable(flags: Flags): string {
  const rows = Object.entries(flags).map(([key, flag]) => flagRow(key, flag));
  return rows.length === 0 ? "" : markdownTable(["Flag", "Value", "Meaning"], rows);
}

async function section({ name, summary, load }: CommandEntry): Promise<string[]> {
  const { operands, flags, examples } = (await load()).default;
  const common: Flags = imageFlags;
  const readsImages = Object.keys(common).every((key) => key in flags);
  const own = Object.entries(flags).filter(([key, flag]) => !readsImages || common[key] !== flag);
  return [
    `## ${name}`,
    `\`${`platter ${name} ${operands}`.trim()}\`: ${summary}.${readsImages ? " It takes the [image flags](#image-flags) too." : ""}`,
    flagTable(Object.fromEntries(own)),
    ["```text", ...examples.flatMap(([line, purpose]) => [`# ${purpose}`, `platter ${line}`]), "```"].join("\n"),
  ];
}

export async function commandsPage(): Promise<string> {
  const sections = (await Promise.all(commands.map(section))).flat();
  return page(
    "Commands and flags",
    "[The commands' guide](../commands.md) has the conventions that they share.",
    ...sections,
    "## Image flags",
    flagTable(imageFlags),
  );
}
