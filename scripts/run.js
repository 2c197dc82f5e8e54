// Runs a TypeScript file on Node 20, which cannot: node scripts/run.js FILE.ts [ARGUMENT...]
import { mkdirSync, rmSync } from "node:fs";
import { basename, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL, URL } from "node:url";
import { build } from "esbuild";

const [entry] = process.argv.splice(2, 1);
const cache = fileURLToPath(new URL("../.cache", import.meta.url));
const outfile = resolve(cache, `${basename(entry, ".ts")}-${process.pid}.mjs`);
mkdirSync(cache, { recursive: true });
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
  tsconfigRaw: {},
});
process.on("exit", () => rmSync(outfile, { force: true }));
await import(pathToFileURL(outfile).href);
