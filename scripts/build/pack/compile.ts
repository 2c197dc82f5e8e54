// One source file as the body of a CommonJS module. Its imports are still calls of `require`, with their paths.
import { transform } from "esbuild";
import { readFileSync } from "node:fs";
import { withLazySystems } from "./lazy-systems.ts";

const COMPILING = {
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  tsconfigRaw: {},
} as const;

/** How esbuild opens a module: its helpers, and then a getter for each export. */
const OPENING = /^[^]*?(?:__export\(\w+,\{(.*?)\}\)[;,])?module\.exports=__toCommonJS\(\w+\)[;,]/;
/** The loader has only its own `__toESM` and `__lazyObject` to give. */
const OTHER_HELPER = /\b__(?!toESM|lazyObject)[a-z]\w+\(|\b__toESM=/;

/** The getters are slow to make and to call, so they become plain values. A re-export stays a getter, and so stays lazy. */
function withPlainExports(code: string): string {
  const [opening = "", getters] = OPENING.exec(code) ?? [];
  const exports = (getters?.split(",") ?? []).map((getter) => {
    const [name, value] = getter.split(":()=>");
    if (!value.includes(".")) return `exports.${name}=${value};`;
    return `Object.defineProperty(exports,"${name}",{enumerable:true,get:()=>${value}});`;
  });
  return `"use strict";${code.slice(opening.length)}${exports.join("")}`;
}

/** Shortens the names of imports and of local variables. The others stay, for stack traces. */
export async function shortened(code: string): Promise<string> {
  const imports = [...code.matchAll(/\b(import_\w+)=(?:__toESM\()?__import\(/g)].map(([, name]) => name);
  const renamed = code.replace(/\bimport_\w+/g, (name) =>
    imports.includes(name) ? `$${imports.indexOf(name)}` : name,
  );
  return (await transform(renamed, { ...COMPILING, minifyIdentifiers: true, lineLimit: 160 })).code;
}

export async function compileOwn(path: string): Promise<string> {
  const source = readFileSync(path, "utf8");
  const { code } = await transform(withLazySystems(path, source), {
    ...COMPILING,
    loader: "ts",
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename", "import.meta.resolve": "undefined" },
  });
  const body = withPlainExports(code);
  if (/^export (let|var) |^import "/m.test(source) || OTHER_HELPER.test(body))
    throw new Error(`${path} cannot be packed: it has \`export let\`, \`export *\` or an import of no names`);
  return body;
}

export async function compileLibrary(path: string): Promise<string> {
  const { code } = await transform(readFileSync(path, "utf8"), {
    ...COMPILING,
    loader: path.endsWith(".json") ? "json" : "js",
    format: "cjs",
    minifyIdentifiers: true,
    // yargs asks for the width as it loads, and so makes Node set up a stream that nothing else uses.
    define: { "process.stdout.columns": "undefined" },
  });
  return code;
}
