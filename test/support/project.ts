import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { scratch } from "./files.ts";

/** A user's folder: the samples, the built package in node_modules, and a shell with `platter` on its PATH. */
export function userProject() {
  const at = scratch();
  cpSync("samples", at("samples"), { recursive: true });
  mkdirSync(at("node_modules", ".bin"), { recursive: true });
  symlinkSync(resolve("."), at("node_modules", "platter"));
  symlinkSync(resolve("node_modules/@types"), at("node_modules", "@types"));
  symlinkSync(resolve("dist/bin/platter.js"), at("node_modules", ".bin", "platter"));
  writeFileSync(at("package.json"), '{"type": "module"}');
  const env = { ...process.env, PATH: `${at("node_modules", ".bin")}:${process.env.PATH}` };
  const shell = (line: string) => {
    const { status, stdout } = spawnSync("bash", ["-c", `exec 2>&1\n${line}`], {
      cwd: at(),
      env,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    return { status, output: stdout };
  };
  return { at, shell };
}
