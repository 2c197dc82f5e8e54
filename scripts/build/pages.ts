// Bundles the scripts and styles of the report and survey pages into one module, from which each page takes its own.
import { build, type OutputFile, type Plugin } from "esbuild";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { System } from "../../formats/access/system.ts";
import manifest from "../../package.json" with { type: "json" };
import { assetOf, forBrowsers, importsOf, layoutModules, systemFolders } from "./browser-scripts.ts";

const OUT = "dist/viewer";

/** These declare, or list, structures that lie only in a program's memory. */
const NEVER_ON_MEDIA = /toss\/layouts\/(catalogue|parameter-block|status)\.ts$/;

type Built = { readonly outputFiles: readonly OutputFile[] };

/** The code that reads and writes records by a layout is a third of a report's script, and most reports have no layout. */
const withoutRecordLayouts: Plugin = {
  name: "without-record-layouts",
  setup(plugin) {
    plugin.onLoad({ filter: /records[\\/]layout[\\/]record-layout\.ts$/ }, () => ({
      contents: "export class RecordLayout {}",
    }));
    plugin.onLoad({ filter: /records[\\/]output[\\/]row-chunks\.ts$/ }, () => ({
      contents: "export function* rowChunks() {}",
    }));
  },
};

function buildReport(
  name: string,
  modules: readonly string[],
  plugins: Plugin[] = [withoutRecordLayouts],
): Promise<Built> {
  const contents = [
    `import { showReport } from "./viewer/page/report/main.ts";`,
    importsOf(
      modules.filter((path) => !NEVER_ON_MEDIA.test(path)),
      "layoutModules",
    ),
    "showReport(layoutModules);",
  ].join("\n");
  const banner = {
    js: `/* This page contains restructure, by Devon Govett, under the MIT licence, and fflate.\n\n${readFileSync("node_modules/fflate/LICENSE", "utf8").replaceAll("\r", "")} */`,
  };
  return build({
    ...forBrowsers,
    banner,
    plugins,
    stdin: { contents, resolveDir: "." },
    outfile: `${OUT}/report-${name}.js`,
  });
}

async function buildReportsOf(folder: string): Promise<Built[]> {
  const exported: Record<string, unknown> = await import(`../../formats/${folder}/system.ts`);
  const systems = Object.entries(exported).flatMap(([name, value]) =>
    name.endsWith("Systems") ? (value as System[]) : [],
  );
  return Promise.all(systems.map(({ name }) => buildReport(name, layoutModules([folder]))));
}

export async function buildPages(): Promise<void> {
  const entryPoints = [
    { in: "viewer/page/styles/report.css", out: "report" },
    { in: "viewer/page/survey/survey.css", out: "survey" },
    { in: "viewer/page/survey/main.ts", out: "survey" },
  ];
  const built = await Promise.all([
    ...systemFolders().map(buildReportsOf),
    buildReport("unknown", []),
    buildReport("with-layouts", layoutModules(systemFolders()), []),
    build({ ...forBrowsers, entryPoints, outdir: OUT }),
  ]);
  const assets = built
    .flat()
    .flatMap(({ outputFiles }) => outputFiles)
    .map(({ path, text }) => [basename(path), assetOf(text)]);
  const constants = Object.entries({ version: manifest.version, assets: Object.fromEntries(assets) as object });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(
    `${OUT}/page-assets.cjs`,
    constants.map(([name, value]) => `exports.${name} = ${JSON.stringify(value)};\n`).join(""),
  );
}
