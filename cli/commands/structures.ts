import { fieldRows, placeText, widthText } from "../../codecs/describe.ts";
import { prettyJson } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import { optionFlag } from "../../codecs/options.ts";
import { catalogue, structureNamed } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { tableText } from "../table.ts";

function summaryOf({ name, title, size, evidence }: Layout): object {
  return { name, title, size: Number.isNaN(size) ? null : size, evidence: evidence.level, basis: evidence.basis };
}

function catalogueText(layouts: readonly Layout[]): string {
  const rows = layouts.map((layout) => [
    layout.name,
    widthText(layout, layout.root.bits),
    layout.evidence.level,
    layout.title,
  ]);
  return tableText(["Structure", "Size", "Evidence", "What it is"], rows);
}

function layoutText(layout: Layout): string {
  const { name, title, evidence, declaration } = layout;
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
      : [`${path}: ${[...names].map(([code, meaning]) => `${JSON.stringify(code)} ${meaning}`).join(", ")}\n`],
  );
  const options = Object.entries(declaration.options ?? {}).map(
    ([option, { meaning }]) => `${optionFlag(option)}: ${meaning}\n`,
  );
  return [
    `${name}: ${title}, ${widthText(layout, layout.root.bits)}\n${evidence.level}: ${evidence.basis}\n`,
    tableText(
      [declaration.words === undefined ? "Offset" : "Word", "Size", "Field", "Type", "Evidence", "Meaning"],
      rows,
    ),
    codes.join(""),
    options.join(""),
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
  flags: { json: { type: "boolean", describe: "Print JSON" } },
  examples: [
    ["structures toss.vtoc-record", "One layout as a table"],
    ["structures os3", "The structures of one system"],
  ],
  run([name], { json }, terminal): ExitCode {
    const listed = catalogue.filter((layout) => name === undefined || layout.name.startsWith(`${name.toLowerCase()}.`));
    if (listed.length > 0)
      terminal.write(json ? `${prettyJson({ structures: listed.map(summaryOf) })}\n` : catalogueText(listed));
    else terminal.write(json ? `${prettyJson(layoutJson(structureNamed(name)))}\n` : layoutText(structureNamed(name)));
    return 0;
  },
});
