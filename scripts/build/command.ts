// The command and its survey worker, as CommonJS scripts, which Node starts sooner than many modules.
import { build, type Metafile, type Plugin } from "esbuild";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { version } from "../../cli/version.ts";
import { licencesOf } from "./licences.ts";

const FOLDER = "dist/bin";

/** Slow to load and used by few runs, so each is loaded when one of its exports is first used. */
const DEFERRED = [
  "ajv",
  "@cfworker/json-schema",
  "csv-parse",
  "csv-parse/sync",
  "csv-stringify/sync",
  "fflate",
  "node:crypto",
  "node:os",
];

const DEFERRING = `"use strict";
const ownRequire = require;
require = (name) => {
  if (!${JSON.stringify(DEFERRED)}.includes(name)) return ownRequire(name);
  let loaded;
  return new Proxy({}, { get: (_, key) => (loaded ??= ownRequire(name))[key] });
};`;

/** Each is read only by the commands that write its pages. */
const BUILT_PAGES: Readonly<Record<string, string>> = {
  "#page-assets": "../viewer/page-assets.cjs",
  "#workbench-page": "../viewer/workbench-page.cjs",
};

/** What the package's `imports` give to Node. The scripts' folder has a package.json of its own, which hides them. */
const packageImports: Plugin = {
  name: "package-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /^#/ }, ({ path }) =>
      path === "#binding-runtimes" ? undefined : { path: BUILT_PAGES[path] ?? path.slice(1), external: true },
    );
  },
};

/** Stand-ins for two of Node's modules that are slow to load. yargs takes two functions from the first as it starts. */
const STAND_INS: Readonly<Record<string, string>> = {
  assert: `exports.strictEqual = (a, b, why) => Object.is(a, b) || require("node:assert").strictEqual(a, b, why);
    exports.notStrictEqual = (a, b, why) => Object.is(a, b) && require("node:assert").notStrictEqual(a, b, why);`,
  "node:module": "export const createRequire = () => ownRequire;",
};

const standIns: Plugin = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^(assert|node:module)$/ }, ({ path }) => ({ path, namespace: "stand-in" }));
    bundler.onLoad({ filter: /^/, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

/** ASCII is the quickest to read. esbuild escapes other characters in strings, but not in regular expressions. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

async function bundle(entry: string, name: string, minifyIdentifiers: boolean = false): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    target: "node20",
    external: DEFERRED,
    plugins: [packageImports, standIns],
    banner: { js: DEFERRING },
    // yargs asks for the width as it loads, and so makes Node set up a stream that nothing else uses.
    define: {
      "import.meta.url": "__filename",
      "import.meta.resolve": "undefined",
      "process.stdout.columns": "undefined",
    },
    minifyIdentifiers,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 160,
    metafile: true,
    write: false,
    tsconfigRaw: {},
  });
  writeFileSync(`${FOLDER}/${name}.js`, inAscii(outputFiles[0].text));
  return metafile;
}

export async function buildCommand(): Promise<void> {
  mkdirSync(FOLDER, { recursive: true });
  const [program] = await Promise.all([
    bundle("cli/bin/program.ts", "program"),
    bundle("cli/bin/reading.ts", "reading", true),
    bundle("cli/bin/platter.ts", "platter"),
    bundle("cli/survey/worker.ts", "survey-worker"),
  ]);
  chmodSync(`${FOLDER}/platter.js`, 0o755);
  const imports = { "#manifest": "./package.json", "#survey-worker": "./survey-worker.js" };
  const manifest = { type: "commonjs", version, imports };
  writeFileSync(`${FOLDER}/package.json`, `${JSON.stringify(manifest)}\n`);
  writeFileSync(
    `${FOLDER}/LICENSES.txt`,
    `The scripts in this folder contain these libraries.\n\n${licencesOf(program)}`,
  );
}
