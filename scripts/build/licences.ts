import type { Metafile } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";

/** The name and licence of each library in some bundles. */
export function licencesOf(...bundles: readonly Metafile[]): string {
  const paths = bundles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const texts = [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as Record<string, string>;
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file === undefined ? license : readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  return texts.join("\n");
}
