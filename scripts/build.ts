// Builds the library and the command into dist/. With --command, only the command and the pages, which is quick.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { buildCommand } from "./build/command.ts";
import { buildPages } from "./build/pages.ts";
import { buildRuntimes } from "./build/runtimes.ts";
import { buildWorkbench } from "./build/workbench.ts";

const commandOnly = process.argv.includes("--command");
rmSync(commandOnly ? "dist/bin" : "dist", { recursive: true, force: true });
if (!commandOnly) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
}

buildRuntimes();
await Promise.all([buildCommand(), buildPages(), buildWorkbench()]);
