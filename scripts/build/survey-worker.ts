import { build } from "esbuild";

/** The script that a survey's threads run. */
export async function buildSurveyWorker(): Promise<void> {
  await build({
    entryPoints: ["cli/survey/worker.ts"],
    outfile: "dist/bin/survey-worker.mjs",
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    packages: "external",
    minifyWhitespace: true,
    lineLimit: 160,
    tsconfigRaw: {},
  });
}
