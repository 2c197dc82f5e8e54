// Runs the modules that scripts/build/pack/ puts into one file. To compile them all would take longer than most commands
// do, so each is read, compiled and run only when one of its exports is first used.
import { openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { deferred, lazyObject, PLAIN_EXPORTS, whole, type Exports } from "./lazy-objects.ts";

export const PACK_FILE = "modules.pack";

/** A pack is a line with the length of this index, the index, and then the code of each module, all in ASCII. */
export interface PackIndex {
  /** The source files. A module's number is its place here. */
  readonly names: readonly string[];
  /** Where each module starts in the code, and then where the last one ends. */
  readonly bounds: readonly number[];
}

/** Whether a module is ours, and not a library's. */
export function isOwn(name: string): boolean {
  return name.endsWith(".ts");
}

const PARAMETERS = ["module", "exports", "require", "__filename", "__dirname", "__import", "__toESM", "__lazyObject"];

export class PackedModules {
  readonly index: PackIndex;
  /** It stays open, so a run is not disturbed if the package is replaced. */
  readonly #descriptor: number;
  readonly #codeStart: number;
  readonly #folder: string;
  readonly #require: NodeJS.Require;
  /** By number, or by name for those that are left to Node. */
  readonly #imports = new Map<number | string, Exports>();
  readonly #libraries = new Map<number, { exports: Exports }>();

  /** `script` is the path of a script that lies beside the pack. */
  constructor(private readonly script: string) {
    this.#folder = dirname(script);
    this.#require = createRequire(script);
    this.#descriptor = openSync(join(this.#folder, PACK_FILE), "r");
    const [length] = this.#text(0, 16).split("\n");
    this.#codeStart = length.length + 1 + Number(length);
    this.index = JSON.parse(this.#text(length.length + 1, this.#codeStart)) as PackIndex;
  }

  /** Runs the module of this source file, unless it has run, and gives its exports. */
  load(name: string): Exports {
    return whole(this.#import(this.index.names.indexOf(name)));
  }

  readonly #import = (id: number | string): Exports => {
    let exports = this.#imports.get(id);
    if (exports !== undefined) return exports;
    if (typeof id === "string") exports = deferred(() => this.#require(id) as Exports);
    else exports = isOwn(this.index.names[id]) ? this.#ownModule(id) : deferred(() => this.#library(id));
    this.#imports.set(id, exports);
    return exports;
  };

  /** The first look-up reaches the prototype, which runs the module. From then on this is a plain object, and quick. */
  #ownModule(id: number): Exports {
    const waiting = deferred(() => {
      Object.setPrototypeOf(exports, PLAIN_EXPORTS);
      try {
        this.#run(id, { exports });
      } catch (error) {
        // The stack may have been full, and the caller may go on.
        Object.setPrototypeOf(exports, waiting);
        throw error;
      }
      return exports;
    });
    const exports = Object.create(waiting) as Exports;
    return exports;
  }

  /** As in Node, a library's files may import each other, and then see what has been exported so far. */
  #library(id: number): Exports {
    const begun = this.#libraries.get(id);
    if (begun !== undefined) return begun.exports;
    const module = { exports: {} as Exports };
    this.#libraries.set(id, module);
    this.#run(id, module);
    if (typeof module.exports === "function") (module.exports as Exports).default ??= module.exports;
    return module.exports;
  }

  #run(id: number, module: { exports: Exports }): void {
    const { names, bounds } = this.index;
    const code = this.#text(this.#codeStart + bounds[id], this.#codeStart + bounds[id + 1]);
    const run = compileFunction(code, PARAMETERS, { filename: names[id] });
    run(module, module.exports, this.#require, this.script, this.#folder, this.#import, whole, lazyObject);
  }

  #text(start: number, end: number): string {
    const bytes = Buffer.allocUnsafe(end - start);
    if (readSync(this.#descriptor, bytes, 0, bytes.length, start) < bytes.length)
      throw new Error(`${join(this.#folder, PACK_FILE)} is cut short; install Platter again`);
    return bytes.toString("latin1");
  }
}
