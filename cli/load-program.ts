// Compiling the program takes longer than most commands, so the build keeps V8's bytecode beside it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Program from "./program.ts";

/** All ASCII, which is the quickest to read. */
export const PROGRAM_FILE = "program.js";
/** Bytecode suits only the Node that made it. Any other finds no file, and compiles the program itself. */
export const BYTECODE_FILE = `program-${process.version}-${process.platform}-${process.arch}.cache`;

/** What the bundle evaluates to. */
type Factory = (require: (name: string) => unknown, filename: string) => typeof Program;

/** Slow to load, imported by much, and used by few runs. */
const DEFERRED = ["fflate", "csv-stringify/sync", "node:crypto", "node:os"];

/** Loads a deferred module when one of its exports is first used. */
function deferring(require: NodeJS.Require, name: string): unknown {
  let loaded: object | undefined;
  if (!DEFERRED.includes(name)) return require(name);
  return new Proxy({}, { get: (_, key) => Reflect.get((loaded ??= require(name) as object), key) });
}

function bytecodeIn(folder: string): Buffer | undefined {
  try {
    return readFileSync(join(folder, BYTECODE_FILE));
  } catch {
    return undefined;
  }
}

export function loadProgram(folder: string, require: NodeJS.Require): { program: typeof Program; script: Script } {
  const filename = join(folder, PROGRAM_FILE);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: bytecodeIn(folder) });
  const factory = script.runInThisContext() as Factory;
  return { program: factory((name) => deferring(require, name), filename), script };
}
