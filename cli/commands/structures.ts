import { declarationOf } from "../../codecs/declarations/export.ts";
import { fieldRows, placeText, widthText } from "../../codecs/describe.ts";
import { countsText } from "../../codecs/evidence.ts";
import type { Layout } from "../../codecs/layout.ts";
import { optionFlag } from "../../codecs/options.ts";
import { layoutNamed } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { jsonFlag, linesText, printJson } from "../output.ts";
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
    linesText([
      `${name}: ${title}, ${widthText(layout, layout.root.bits)}`,
      `${evidence.level}: its fields are ${countsText(evidenceCounts)}. Source: ${evidence.basis}`,
    ]),
    tableText(
      [declaration.words === undefined ? "Offset" : "Word", "Size", "Field", "Type", "Evidence", "Meaning"],
      rows,
    ),
    linesText(codes),
    linesText(options),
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
    json: jsonFlag,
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
    if (flags.declaration) printJson(one ? declarationOf(one) : family.map(declarationOf), terminal);
    else if (flags.json) printJson(one ? layoutJson(one) : { structures: family.map(summaryOf) }, terminal);
    else terminal.write(one ? layoutText(one) : catalogueText(family));
    return 0;
  },
});
