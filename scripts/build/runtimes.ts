// Puts the hand-written parts of the bindings into a module, so that they can be written out in a browser too.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "codecs/bindings/runtime";

function filesOf(language: string): Record<string, string> {
  const paths = readdirSync(`${FOLDER}/${language}`, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.(h|py)$/.test(path));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(`${FOLDER}/${language}/${path}`, "utf8")]));
}

export function buildRuntimes(): void {
  const runtimes = { c: filesOf("c"), python: filesOf("python") };
  mkdirSync("dist/codecs/bindings", { recursive: true });
  writeFileSync("dist/codecs/bindings/runtimes.js", `export const runtimes = ${JSON.stringify(runtimes)};\n`);
}
