// What these snapshots list is promised. Lines may be added (vitest -u), but none may go or narrow.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { commands } from "../../cli/commands.ts";
import { optionFlag } from "../../codecs/options.ts";
import { allRules } from "../../formats/api/validate.ts";
import { catalogue, systems } from "../../formats/registry.ts";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.entries<{ types?: string }>(manifest.exports).flatMap(([path, { types }]) =>
  types ? [{ name: `platter${path.slice(1)}`, types }] : [],
);
const printer = ts.createPrinter({ removeComments: true });

/** A declaration as it is published. A layout's long type is left to its schema, which is committed too. */
function declarationText(declaration: ts.Declaration) {
  const text = printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile());
  return text
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/^(\w+: Layout)<.*/s, "$1")
    .replace(/^(export )?(declare )?/, "");
}

const targetOf = (checker: ts.TypeChecker, symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** Our own top-level declarations that some symbols mention, and those that these mention in turn. */
function reachedFrom(checker: ts.TypeChecker, exported: ReadonlySet<ts.Symbol>) {
  const reached = new Set(exported);
  const isOurs = (node: ts.Declaration) =>
    !node.getSourceFile().fileName.includes("node_modules") &&
    ts.isSourceFile((ts.isVariableDeclaration(node) ? node.parent.parent : node).parent ?? node) &&
    !ts.isSourceFile(node);
  const visit = (node: ts.Node): void => {
    const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const target = named && targetOf(checker, named);
    if (target?.declarations?.some(isOurs)) reached.add(target);
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations!.forEach(visit);
  return [...reached].filter((symbol) => !exported.has(symbol));
}

it("the library's API is as released", async () => {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const named = new Set<ts.Symbol>();
  const sections = entries.map(({ name, types }) => {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)!)!)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const texts = exported.map((symbol) => {
      const target = targetOf(checker, symbol);
      named.add(target);
      return `${symbol.name === target.name ? "" : `(as ${symbol.name}) `}${target.declarations!.map(declarationText).join("\n")}`;
    });
    return `# ${name}\n\n${texts.join("\n")}\n`;
  });
  // Their names are not promised, since no program can import them, but their shapes are.
  const unnamed = reachedFrom(checker, named).map(({ declarations }) => declarations!.map(declarationText).join("\n"));
  expect(unnamed).toEqual(expect.arrayContaining([expect.stringMatching(/^interface LayoutDeclaration\b/)]));
  sections.push(`# Reachable from the exports\n\n${unnamed.sort().join("\n")}\n`);
  await expect(sections.join("\n")).toMatchFileSnapshot("snapshots/api.txt");
});

it("the commands, flags and names are as released", async () => {
  const lines = [];
  for (const { name, load } of commands) {
    const { operands, flags } = (await load()).default;
    lines.push(`platter ${name} ${operands}`.trim());
    for (const [key, { type, alias, required, choices }] of Object.entries(flags).sort(([a], [b]) =>
      a < b ? -1 : 1,
    )) {
      lines.push(
        `  ${[optionFlag(key), alias && `-${alias}`, choices?.join("|") ?? type, required && "required"].filter(Boolean).join(" ")}`,
      );
    }
  }
  const names = [
    ...systems.map(({ name }) => `system ${name}`),
    ...catalogue.map(({ name }) => `structure ${name}`),
    ...allRules().map(({ id }) => `rule ${id}`),
  ];
  await expect(`${[...lines, ...names.sort()].join("\n")}\n`).toMatchFileSnapshot("snapshots/commands.txt");
});
