// Builds the library and the command into dist/. With --command, only the command, which takes under a second.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

const commandOnly = process.argv.includes("--command");
rmSync(commandOnly ? "dist/bin" : "dist", { recursive: true, force: true });
if (!commandOnly) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
}

// Bundled, since loading hundreds of small modules would take longer than listing a diskette.
await build({
  entryPoints: { platter: "cli/platter.ts" },
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
  tsconfigRaw: {},
});
chmodSync("dist/bin/platter.js", 0o755);
