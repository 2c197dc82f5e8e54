// Every measurement is one fresh process.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { buildSync } from "esbuild";

/** Inside the package, so that `platter` is the built package to the programs here. */
const SCRATCH = resolve(".cache/bench");

export interface Sample {
  readonly seconds: number;
  /** The peak of resident memory. */
  readonly megabytes: number;
}

export interface AnsweredSample extends Sample {
  readonly answer: string;
}

export function clearScratch(): void {
  rmSync(SCRATCH, { recursive: true, force: true });
}

export function scratch(name: string): string {
  mkdirSync(SCRATCH, { recursive: true });
  return resolve(SCRATCH, name);
}

/** A path at which there is no file. */
export function vacant(name: string): string {
  rmSync(scratch(name), { force: true });
  return scratch(name);
}

export function platter(...args: string[]): string[] {
  return [process.execPath, resolve("dist/bin/platter.js"), ...args];
}

/** The file that holds the stdout of the last command. */
export const stdout = (): string => scratch("stdout");

/** The seconds from starting a command to its exit. */
export function timeCommand([command, ...args]: readonly string[]): number {
  const output = openSync(vacant("stdout"), "w");
  const start = performance.now();
  const { status, stderr, error } = spawnSync(command, args, { stdio: ["ignore", output, "pipe"] });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed: ${error?.message ?? stderr}`);
  return seconds;
}

/** Runs a command under GNU time, which knows its memory. */
export function measureCommand(command: readonly string[]): Sample {
  const report = scratch("memory");
  const seconds = timeCommand(["time", "--format=%M", `--output=${report}`, ...command]);
  return { seconds, megabytes: Number(readFileSync(report, "utf8")) / 1024 };
}

/** Runs one of `programs/`, which measure themselves. */
export function measureProgram(name: string, ...args: string[]): AnsweredSample {
  if (name.endsWith(".py"))
    return JSON.parse(execFileSync("/usr/bin/python3", [`test/bench/programs/${name}`, ...args], { encoding: "utf8" }));
  const outfile = scratch(`${name}.mjs`);
  const entryPoints = [`test/bench/programs/${name}.ts`];
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", format: "esm", packages: "external" });
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", outfile, ...args], { encoding: "utf8" }));
}

export function digestOfFile(path: string): string {
  return execFileSync("sha256sum", [path], { encoding: "utf8" }).split(" ")[0];
}
