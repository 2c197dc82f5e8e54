// Bundles the scripts and styles of the report and survey pages into one module, from which each page takes its own.
import { build, type BuildOptions, type OutputFile } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { System } from "../../formats/access/system.ts";
import manifest from "../../package.json" with { type: "json" };

const OUT = "dist/viewer";
const STANDARD_LABELS = "formats/media/labels/layouts.ts";

type Built = { readonly outputFiles: readonly OutputFile[] };

const forBrowsers = {
  write: false,
  bundle: true,
  minify: true,
  format: "iife",
  target: ["chrome111", "firefox121", "safari16.4"],
  legalComments: "none",
  tsconfigRaw: {},
} satisfies BuildOptions;

function layoutModules(folder: string): string[] {
  return readdirSync(`formats/${folder}`, { recursive: true, encoding: "utf8" })
    .map((path) => `formats/${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => /\/layouts(\/.*)?\.ts$/.test(path))
    .sort();
}

function buildReport(system: string, modules: readonly string[]): Promise<Built> {
  const contents = [
    `import { showReport } from "./viewer/page/report/main.ts";`,
    ...modules.map((path, index) => `import * as module${index} from "./${path}";`),
    `showReport([${modules.map((_, index) => `module${index}`).join()}]);`,
  ].join("\n");
  const banner = {
    js: `/* This page contains restructure, by Devon Govett, under the MIT licence, and fflate.\n\n${readFileSync("node_modules/fflate/LICENSE", "utf8").replaceAll("\r", "")} */`,
  };
  return build({ ...forBrowsers, banner, stdin: { contents, resolveDir: "." }, outfile: `${OUT}/report-${system}.js` });
}

async function buildReportsOf(folder: string): Promise<Built[]> {
  const exported: Record<string, unknown> = await import(`../../formats/${folder}/system.ts`);
  const systems = Object.entries(exported).flatMap(([name, value]) =>
    name.endsWith("Systems") ? (value as System[]) : [],
  );
  return Promise.all(systems.map(({ name }) => buildReport(name, [STANDARD_LABELS, ...layoutModules(folder)])));
}

export async function buildPages(): Promise<void> {
  const folders = readdirSync("formats").filter(
    (folder) => folder !== "access" && existsSync(`formats/${folder}/system.ts`),
  );
  const entryPoints = [
    { in: "viewer/page/styles/report.css", out: "report" },
    { in: "viewer/page/survey/survey.css", out: "survey" },
    { in: "viewer/page/survey/main.ts", out: "survey" },
  ];
  const built = await Promise.all([
    ...folders.map(buildReportsOf),
    buildReport("unknown", []),
    build({ ...forBrowsers, entryPoints, outdir: OUT }),
  ]);
  const assets = built
    .flat()
    .flatMap(({ outputFiles }) => outputFiles)
    .map(({ path, text }) => [
      basename(path),
      { text, hash: `sha256-${createHash("sha256").update(text).digest("base64")}` },
    ]);
  const constants = Object.entries({ version: manifest.version, assets: Object.fromEntries(assets) as object });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(
    `${OUT}/page-assets.cjs`,
    constants.map(([name, value]) => `exports.${name} = ${JSON.stringify(value)};\n`).join(""),
  );
}
