import { declarationOf } from "../../codecs/declarations/export.ts";
import { fieldRows, placeText, widthText } from "../../codecs/describe.ts";
import { countsText } from "../../codecs/evidence.ts";
import { prettyJson, printable } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import { optionFlag } from "../../codecs/options.ts";
import { layoutNamed } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { knownLayouts, ownStructureFlags } from "../own-structures.ts";
import { tableText } from "../table.ts";

function summaryOf({ name, title, size, evidence: { level, basis }, evidenceCounts }: Layout): object {
  return { name, title, size: Number.isNaN(size) ? null : size, evidence: level, basis, evidenceCounts };
}

function catalogueText(layouts: readonly Layout[]): string {
  const rows = layouts.map((layout) => [
    layout.name,
    widthText(layout, layout.root.bits),
    layout.evidence.level,
    countsText(layout.evidenceCounts),
    layout.title,
  ]);
  return tableText(["Structure", "Size", "Evidence", "Fields", "What it is"], rows);
}

/** A declaration may be a stranger's, so its texts are made safe for the terminal. */
function lines(texts: readonly string[]): string {
  return texts.map((text) => `${printable(text)}\n`).join("");
}

function layoutText(layout: Layout): string {
  const { name, title, evidence, evidenceCounts, declaration } = layout;
  const fields = fieldRows(layout);
  const rows = fields.map((row) => [
    placeText(layout, row.bit),
    widthText(layout, row.bits),
    row.path,
    row.type,
    row.evidence,
    row.meaning,
  ]);
  const codes = fields.flatMap(({ path, names }) =>
    names === undefined
      ? []
      : `${path}: ${[...names].map(([code, meaning]) => `${JSON.stringify(code)} ${meaning}`).join(", ")}`,
  );
  const options = Object.entries(declaration.options ?? {}).map(
    ([option, { meaning }]) => `${optionFlag(option)}: ${meaning}`,
  );
  return [
    lines([
      `${name}: ${title}, ${widthText(layout, layout.root.bits)}`,
      `${evidence.level}: its fields are ${countsText(evidenceCounts)}. Source: ${evidence.basis}`,
    ]),
    tableText(
      [declaration.words === undefined ? "Offset" : "Word", "Size", "Field", "Type", "Evidence", "Meaning"],
      rows,
    ),
    lines(codes),
    lines(options),
  ]
    .filter((part) => part !== "")
    .join("\n");
}

function layoutJson(layout: Layout): object {
  const fields = fieldRows(layout).map(({ names, ...row }) => ({ ...row, names: names && Object.fromEntries(names) }));
  return { ...summaryOf(layout), fields };
}

export default command({
  operands: "[NAME]",
  flags: {
    json: { type: "boolean", describe: "Print JSON" },
    declaration: { type: "boolean", describe: "Print the layout itself, as JSON that --structures loads" },
    ...ownStructureFlags,
  },
  examples: [
    ["structures toss.vtoc-record", "One layout as a table"],
    ["structures os3", "The structures of one system"],
    ["structures toss.fsat-entry --declaration", "A declaration, to copy and change"],
  ],
  run([name], flags, terminal): ExitCode {
    const known = knownLayouts(flags, terminal);
    const nameOf = (layout: Layout): string => layout.name.toLowerCase();
    const family = known.filter((layout) => name === undefined || nameOf(layout).startsWith(`${name.toLowerCase()}.`));
    const isOne = family.length === 0 || known.some((layout) => nameOf(layout) === name?.toLowerCase());
    const one = isOne ? layoutNamed(name, known) : undefined;
    const print = (value: unknown): void => terminal.write(`${prettyJson(value)}\n`);
    if (flags.declaration) print(one ? declarationOf(one) : family.map(declarationOf));
    else if (flags.json) print(one ? layoutJson(one) : { structures: family.map(summaryOf) });
    else terminal.write(one ? layoutText(one) : catalogueText(family));
    return 0;
  },
});
