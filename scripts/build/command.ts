// The command and its survey worker: two small CommonJS scripts, which Node starts soonest, and the modules that they run.
import { build } from "esbuild";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { PACK_FILE } from "../../cli/bin/packed-modules.ts";
import { version } from "../../cli/version.ts";
import { licencesOf } from "./licences.ts";
import { packOf } from "./pack/pack.ts";

const FOLDER = "dist/bin";

export async function buildCommand(): Promise<void> {
  mkdirSync(FOLDER, { recursive: true });
  const [pack] = await Promise.all([
    packOf(["cli/bin/program.ts", "cli/survey/worker.ts"]),
    build({
      entryPoints: ["cli/bin/platter.ts", "cli/bin/survey-worker.ts"],
      outdir: FOLDER,
      bundle: true,
      platform: "node",
      target: "node20",
      tsconfigRaw: {},
    }),
  ]);
  writeFileSync(`${FOLDER}/${PACK_FILE}`, pack.text);
  chmodSync(`${FOLDER}/platter.js`, 0o755);
  const imports = { "#manifest": "./package.json", "#survey-worker": "./survey-worker.js" };
  const manifest = { type: "commonjs", version, imports };
  writeFileSync(`${FOLDER}/package.json`, `${JSON.stringify(manifest)}\n`);
  const inputs = Object.fromEntries(pack.files.map((file) => [file, { bytes: 0, imports: [] }]));
  writeFileSync(
    `${FOLDER}/LICENSES.txt`,
    `${PACK_FILE} contains these libraries.\n\n${licencesOf({ inputs, outputs: {} })}`,
  );
}
