// The library as Node loads it: a few shared chunks, since to find and link a thousand modules takes most of a second.
// Bundlers get the compiler's separate modules, of which they can leave out more.
import { build, type Plugin } from "esbuild";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import manifest from "../../package.json" with { type: "json" };

const FOLDER = "dist/node";

/** esbuild has each entry point import every chunk that it might need, in case one has effects. No module of ours has. */
const FOR_EFFECTS = /import\s*"\.\/chunk-\w+\.js";/g;

/** What runs with a plugin, and so must share the library that the plugin imports. */
const WITH_PLUGINS = ["cli/bin/program.ts", "cli/main.ts", "cli/survey/plugin-worker.ts", "cli/plugins/hooks.ts"];

/** Messages give the names of classes, which bundling changes. esbuild's `keepNames` would also slow every closure. */
const keepClassNames: Plugin = {
  name: "keep-class-names",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const namings = Array.from(
        source.matchAll(/^(?:export )?(?:abstract )?class (\w+)/gm),
        ([, name]) => `Object.defineProperty(${name}, "name", { value: "${name}" });`,
      );
      return { contents: [source, ...namings].join("\n"), loader: "ts" };
    });
  },
};

export async function buildNodeLibrary(): Promise<void> {
  const exported = Object.values(manifest.exports).flatMap((entry) =>
    typeof entry === "string"
      ? []
      : { in: entry.default.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts"), out: basename(entry.node, ".js") },
  );
  const { outputFiles } = await build({
    entryPoints: [...exported, ...WITH_PLUGINS.map((path) => ({ in: path, out: basename(path, ".ts") }))],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    external: ["#*"],
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [keepClassNames],
    tsconfigRaw: {},
    write: false,
  });
  mkdirSync(FOLDER, { recursive: true });
  for (const { path, text } of outputFiles) writeFileSync(path, text.replace(FOR_EFFECTS, ""));
}
