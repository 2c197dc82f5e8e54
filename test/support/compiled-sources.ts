// Vitest runs a module so that each use of an imported name calls a getter, which makes inner loops several times
// slower. So the product's sources are compiled as a run begins, and Node runs them itself.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import type { Plugin } from "vitest/config";
import type { TestProject } from "vitest/node";

const FOLDERS = ["cli", "codecs", "formats", "viewer"];
/** Inside the package, so that its imports and dependencies are found. */
const COMPILED = resolve(".cache", `sources-${process.pid}`);

async function compile() {
  const entryPoints = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .map((name) => join(folder, name)),
  );
  const { outputFiles } = await build({
    entryPoints,
    outdir: COMPILED,
    outbase: ".",
    platform: "node",
    target: "node20",
    sourcemap: "inline",
    sourcesContent: false,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    write: false,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"'));
  }
}

/** Vitest's global set-up. */
export async function setup(project: TestProject) {
  await compile();
  project.onTestsRerun(compile);
  return () => rmSync(COMPILED, { recursive: true });
}

/** Gives a test the compiled module where it imports a source. */
export const compiledSources: Plugin = {
  name: "compiled-sources",
  enforce: "pre",
  config: () => ({ test: { server: { deps: { external: [/\/\.cache\/sources-\d+\//, /\/dist\//] } } } }),
  resolveId(path, importer) {
    if (!path.endsWith(".ts") || importer === undefined) return undefined;
    const source = relative(".", resolve(dirname(importer), path));
    return FOLDERS.includes(source.split(/[\\/]/)[0]) ? join(COMPILED, source.replace(/ts$/, "js")) : undefined;
  },
};
