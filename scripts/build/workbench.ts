// The workbench, as a page for the package and as a module for the library. Its script holds its worker's as text.
import { build, type Plugin } from "esbuild";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import { documentText } from "../../viewer/document.ts";
import { builtIn } from "../../viewer/workbench/built-in.ts";
import { assetOf, forBrowsers, importsOf, layoutModules, systemFolders } from "./browser-scripts.ts";
import { licencesOf } from "./licences.ts";

const SOURCES = "viewer/page/workbench";

/** A report's composer takes the version from the module of the other pages, none of which is wanted here. */
const versionOnly: Plugin = {
  name: "version-only",
  setup(bundler) {
    bundler.onResolve({ filter: /^#page-assets$/ }, ({ path }) => ({ path, namespace: "version" }));
    bundler.onLoad({ filter: /^/, namespace: "version" }, () => ({
      contents: `export const version = ${JSON.stringify(manifest.version)};`,
    }));
  },
};

export async function buildWorkbench(): Promise<void> {
  const options = { ...forBrowsers, metafile: true as const, plugins: [versionOnly] };
  const worker = await build({ ...options, entryPoints: [`${SOURCES}/worker.ts`] });
  const contents = [
    `import { showWorkbench } from "./${SOURCES}/main.ts";`,
    importsOf(layoutModules(systemFolders()), "layoutModules"),
    `showWorkbench(layoutModules, ${JSON.stringify(worker.outputFiles[0].text)});`,
  ].join("\n");
  const [script, style] = await Promise.all([
    build({ ...options, stdin: { contents, resolveDir: "." } }),
    build({ ...forBrowsers, entryPoints: [`${SOURCES}/styles/workbench.css`] }),
  ]);
  const licences = licencesOf(worker.metafile, script.metafile).replaceAll("\r", "");
  const page = documentText({
    generator: "workbench",
    title: "the workbench",
    script: assetOf(`/* This page contains these libraries.\n\n${licences} */\n${script.outputFiles[0].text}`),
    style: assetOf(style.outputFiles[0].text),
    data: builtIn(manifest.version, (name) => readFileSync(`samples/${name}`)),
    allows: ["worker-src blob:", "trusted-types worker"],
  });
  const text = [...page].join("");
  mkdirSync("dist/viewer", { recursive: true });
  writeFileSync("dist/workbench.html", text);
  writeFileSync("dist/viewer/workbench-page.cjs", `exports.text = ${JSON.stringify(text)};\n`);
}
