// Builds the library and the command into dist/. With --command, all but the compiler's modules and types, which is quick.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { buildCommand } from "./build/command.ts";
import { buildNodeLibrary } from "./build/node-library.ts";
import { buildPages } from "./build/pages.ts";
import { buildRuntimes } from "./build/runtimes.ts";
import { buildWorkbench } from "./build/workbench.ts";

const commandOnly = process.argv.includes("--command");
for (const folder of commandOnly ? ["dist/bin", "dist/node"] : ["dist"])
  rmSync(folder, { recursive: true, force: true });

async function compile(): Promise<void> {
  const args = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
  const [code] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
  if (code !== 0) process.exitCode = 1;
}

const compiled = commandOnly ? undefined : compile();
buildRuntimes();
await Promise.all([compiled, buildNodeLibrary(), buildCommand(), buildPages(), buildWorkbench()]);
