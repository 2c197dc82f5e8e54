import { fieldRows, gradeText, placeText, widthText, type FieldRow } from "../../codecs/describe.ts";
import { LEVELS } from "../../codecs/evidence.ts";
import type { Layout } from "../../codecs/layout.ts";
import { optionFlag } from "../../codecs/options.ts";
import { catalogue } from "../../formats/registry.ts";
import { cellText, markdownTable, page } from "./markdown.ts";

function meaningOf({ meaning, names = new Map() }: FieldRow): string {
  const codes = [...names].map(([code, name]) => `${JSON.stringify(code)} ${name}`);
  return cellText(codes.length === 0 ? meaning : `${meaning}: ${codes.join("; ")}`);
}

function section(layout: Layout): string {
  const { name, title, evidence, declaration } = layout;
  const rows = fieldRows(layout);
  const bases = [...new Set([evidence.basis, ...rows.map(({ basis }) => basis)])];
  const options = Object.entries(declaration.options ?? {}).map(
    ([option, { meaning }]) => `- \`${optionFlag(option)}\`: ${cellText(meaning)}`,
  );
  const table = markdownTable(
    [declaration.words === undefined ? "Offset" : "Word", "Size", "Field", "Type", "Meaning", "Evidence"],
    rows.map((row) => [
      placeText(layout, row.bit),
      widthText(layout, row.bits),
      `\`${row.path}\``,
      cellText(row.type),
      meaningOf(row),
      `${row.evidence} (${bases.indexOf(row.basis) + 1})`,
    ]),
  );
  const links = `[Schema](../../schemas/${name}.schema.json), [sample](../../samples/structures/${name}.json).`;
  const opening = `${cellText(title)}. Size: ${widthText(layout, layout.root.bits)}. Evidence: ${gradeText(layout)}. Source: note 1. ${links}`;
  const notes = bases.map((basis, index) => `${index + 1}. ${cellText(basis)}`);
  return [`## ${name}`, opening, options.join("\n"), table, notes.join("\n")]
    .filter((block) => block !== "")
    .join("\n\n");
}

function familyRow(family: string, layouts: readonly Layout[]): string[] {
  return [
    `[${family}](${family}.md)`,
    String(layouts.length),
    ...LEVELS.map((level) => String(layouts.reduce((sum, layout) => sum + layout.evidenceCounts[level], 0))),
  ];
}

/** The format reference: a page for each family of structures, and their index. */
export function structurePages(): Record<string, string> {
  const names = [...new Set(catalogue.map(({ name }) => name.split(".")[0]))];
  const families = names.map(
    (family) => [family, catalogue.filter(({ name }) => name.startsWith(`${family}.`))] as const,
  );
  const index = page(
    "Format reference",
    "Every structure that `platter decode --as` reads, and how many of its fields rest on each kind of evidence.",
    markdownTable(
      ["Family", "Structures", ...LEVELS],
      families.map(([family, layouts]) => familyRow(family, layouts)),
    ),
    "A field is *documented* if a manual gives its place and size, *observed* if it was seen on real media or in a program that reads them, *inferred* if it was reasoned from those, and *provisional* if it is Platter's own choice. A structure has the level of its weakest field. [Evidence](../evidence.md) has the rules.",
    "Offsets count from 0. `12.3` is bit 3 of byte (or word) 12, and bit 0 is the most significant. In a field's name, `[]` marks the items of an array and `(name)` a variant.",
    "See also the [commands](commands.md) and the [rules](rules.md) of `platter validate`.",
  );
  return {
    "README.md": index,
    ...Object.fromEntries(
      families.map(([family, layouts]) => [`${family}.md`, page(`Structures: ${family}`, ...layouts.map(section))]),
    ),
  };
}
