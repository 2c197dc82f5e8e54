// Packs modules into one file for cli/bin/packed-modules.ts, which runs each when one of its exports is first used.
import { createRequire, isBuiltin } from "node:module";
import { posix, relative, resolve } from "node:path";
import { isOwn, type PackIndex } from "../../../cli/bin/packed-modules.ts";
import { compileLibrary, compileOwn, shortened } from "./compile.ts";

/** Left to Node, and read only by the commands that write these pages. */
const BUILT_PAGES: Readonly<Record<string, string>> = {
  "#page-assets": "../viewer/page-assets.cjs",
  "#workbench-page": "../viewer/workbench-page.cjs",
};

/** A call in code. One that follows a single quote is text: ajv has such for the code that it writes. */
const REQUIRE = /(?<![\w.'])require\("([^"]+)"\)/g;

/** yargs loads these functions as it starts, and needs them only for the help. */
const FOR_HELP = ["cliui", "string-width"];

/** yargs takes two functions from `assert` as it starts, and that is slow to load. */
const ASSERT_STAND_IN = `({
  strictEqual: (a, b, why) => Object.is(a, b) || require("node:assert").strictEqual(a, b, why),
  notStrictEqual: (a, b, why) => Object.is(a, b) && require("node:assert").notStrictEqual(a, b, why),
})`;

/** The file that an import means, from the project's folder; undefined if it is left to Node. */
function fileOf(path: string, importer: string): string | undefined {
  if (isBuiltin(path) || path in BUILT_PAGES) return undefined;
  if (isOwn(path)) return posix.join(posix.dirname(importer), path);
  const file = relative(".", createRequire(resolve(importer)).resolve(path)).replaceAll("\\", "/");
  return file.replace(/^.*?node_modules\//, "node_modules/");
}

/** What takes the place of a `require`. A library's own imports stay eager, since they may have effects. */
function importOf(path: string, importer: string, names: readonly string[]): string {
  const file = fileOf(path, importer);
  const lazy = `__import(${file === undefined ? JSON.stringify(BUILT_PAGES[path] ?? path) : names.indexOf(file)})`;
  if (isOwn(importer)) return lazy;
  const isOfYargs = importer.startsWith("node_modules/yargs/");
  if (isOfYargs && path === "assert") return ASSERT_STAND_IN;
  return isOfYargs && FOR_HELP.includes(path) ? `((...all)=>__toESM(${lazy})(...all))` : `__toESM(${lazy})`;
}

/** ASCII is the quickest to read. esbuild escapes other characters in strings, but not in regular expressions. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The code of these files and of all that they import, by file. */
async function compileAll(entries: readonly string[]): Promise<Map<string, string>> {
  const modules = new Map<string, string>();
  async function add(file: string | undefined): Promise<void> {
    if (file === undefined || modules.has(file)) return;
    modules.set(file, "");
    const code = await (isOwn(file) ? compileOwn(file) : compileLibrary(file));
    modules.set(file, code);
    await Promise.all([...code.matchAll(REQUIRE)].map(([, path]) => add(fileOf(path, file))));
  }
  await Promise.all(entries.map(add));
  return modules;
}

export interface Pack {
  readonly text: string;
  readonly files: readonly string[];
}

export async function packOf(entries: readonly string[]): Promise<Pack> {
  const modules = await compileAll(entries);
  const names = [...modules.keys()].sort();
  const linked = (name: string): string =>
    (modules.get(name) ?? "").replace(REQUIRE, (_, path: string) => importOf(path, name, names));
  const codes = (await Promise.all(names.map(linked).map(shortened))).map(inAscii);
  const bounds = [0];
  for (const { length } of codes) bounds.push(bounds[bounds.length - 1] + length);
  const index = JSON.stringify({ names, bounds } satisfies PackIndex);
  return { text: `${index.length}\n${index}${codes.join("")}`, files: names };
}
