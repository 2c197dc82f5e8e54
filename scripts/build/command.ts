// The command: a small starter, the program as one script, and its bytecode. All of it is for a quick start.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { BYTECODE_FILE, loadProgram, PROGRAM_FILE } from "../../cli/load-program.ts";
import type { Terminal } from "../../cli/terminal.ts";
import manifest from "../../package.json" with { type: "json" };

const FOLDER = resolve("dist/bin");
/** The libraries that nearly every run needs. The others are loaded from node_modules when they are wanted. */
const BUNDLED = ["binary-parser", "restructure"];
const COMMON: BuildOptions = { bundle: true, platform: "node", target: "node20", tsconfigRaw: {} };

/** V8 compiles a function when it is first called, so these runs decide what the bytecode covers. */
const REHEARSALS = [
  "ls samples/bank.img",
  "ls samples/os3-pack.img",
  "ls samples/dmf.img",
  "ls samples/p800-user.tap",
  "validate samples/bank.imd",
  "extract samples/bank.img --file POSTINGS --format raw",
  "extract samples/ibm-labels.aws --file STAFF --format text",
];

const ignore = (): void => undefined;
const silent: Terminal = {
  isInteractive: false,
  isClosed: false,
  write: ignore,
  say: ignore,
  readInput: () => new Uint8Array(0),
  progress: () => ({ update: ignore, stop: ignore }),
};

/** esbuild escapes other characters in strings, but not in regular expressions. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

async function bundleProgram(): Promise<void> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["cli/program.ts"],
    external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
    // Names stay, so that a stack trace can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 160,
    write: false,
    format: "iife",
    globalName: "program",
    banner: { js: '(function (require, filename) { "use strict";' },
    footer: { js: "return program; })" },
    define: { "import.meta.url": "filename" },
  });
  writeFileSync(resolve(FOLDER, PROGRAM_FILE), inAscii(outputFiles[0].text));
  const licences = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync(
    resolve(FOLDER, "LICENSES.txt"),
    [`${PROGRAM_FILE} contains these libraries.\n`, ...licences].join("\n"),
  );
}

async function saveBytecode(): Promise<void> {
  const { program, script } = loadProgram(FOLDER, createRequire(resolve(FOLDER, PROGRAM_FILE)));
  for (const line of REHEARSALS) await program.main(line.split(" "), silent);
  writeFileSync(resolve(FOLDER, BYTECODE_FILE), script.createCachedData());
}

export async function buildCommand(): Promise<void> {
  const starter = resolve(FOLDER, "platter.js");
  await build({ ...COMMON, entryPoints: ["cli/platter.ts"], outfile: starter, format: "cjs" });
  chmodSync(starter, 0o755);
  writeFileSync(resolve(FOLDER, "package.json"), '{ "type": "commonjs" }\n');
  await bundleProgram();
  await saveBytecode();
}
