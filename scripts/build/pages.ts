// Bundles the scripts and styles of the report and survey pages, which the command puts inline in each page.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import type { System } from "../../formats/access/system.ts";

const OUT = "dist/bin/pages";
const STANDARD_LABELS = "formats/media/labels/layouts.ts";

const withPlainCodecs: Plugin = {
  name: "with-plain-codecs",
  setup(bundler) {
    bundler.onResolve({ filter: /\/adapters\/[\w-]+\.ts$/ }, () => ({
      path: resolve("viewer/page/report/plain-codecs.ts"),
    }));
  },
};

const forBrowsers: BuildOptions = {
  bundle: true,
  minify: true,
  format: "iife",
  target: ["chrome111", "firefox121", "safari16.4"],
  legalComments: "none",
  tsconfigRaw: {},
  plugins: [withPlainCodecs],
};

function layoutModules(folder: string): string[] {
  return readdirSync(`formats/${folder}`, { recursive: true, encoding: "utf8" })
    .map((path) => `formats/${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => /\/layouts(\/.*)?\.ts$/.test(path))
    .sort();
}

function buildReport(system: string, modules: readonly string[]): Promise<unknown> {
  const contents = [
    `import { showReport } from "./viewer/page/report/main.ts";`,
    ...modules.map((path, index) => `import * as module${index} from "./${path}";`),
    `showReport([${modules.map((_, index) => `module${index}`).join()}]);`,
  ].join("\n");
  const banner = {
    js: `/* This page contains fflate.\n\n${readFileSync("node_modules/fflate/LICENSE", "utf8").replaceAll("\r", "")} */`,
  };
  return build({ ...forBrowsers, banner, stdin: { contents, resolveDir: "." }, outfile: `${OUT}/report-${system}.js` });
}

async function buildReportsOf(folder: string): Promise<unknown> {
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
  await Promise.all([
    ...folders.map(buildReportsOf),
    buildReport("unknown", []),
    build({ ...forBrowsers, entryPoints, outdir: OUT }),
  ]);
}
