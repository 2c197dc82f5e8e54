// Finding modules for plugins, as far as this release of Node allows.
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { FROM_FOLDER, initialize, resolve } from "./hooks.ts";

/** `register` came with Node 20.6. `registerHooks`, which serves `require` too, succeeds it from 22.15. */
interface Loader {
  register?(url: URL, parent: string, options: { data: MessagePort; transferList: MessagePort[] }): void;
  registerHooks?(hooks: { resolve: typeof resolve }): void;
}

const require = createRequire(import.meta.url);

/** Once it is made, `platter` is the running copy for every module of this thread. */
export class Resolver {
  /** Without hooks, a plugin finds `platter` only where Node would anyway. */
  readonly hasHooks: boolean;
  readonly #asked: MessagePort;
  readonly #required = new Set<string>();

  constructor() {
    const loader = require("node:module") as Loader;
    const { port1, port2 } = new MessageChannel();
    this.#asked = port1;
    this.hasHooks = loader.register !== undefined || loader.registerHooks !== undefined;
    if (loader.registerHooks !== undefined) {
      initialize(port2);
      loader.registerHooks({ resolve });
    } else
      loader.register?.(new URL("./hooks.js", import.meta.url), import.meta.url, {
        data: port2,
        transferList: [port2],
      });
  }

  /** The URL of a package's module, as a program in the current folder would find it. */
  packageUrl(name: string): string {
    const from = pathToFileURL(join(process.cwd(), "/"));
    if (this.hasHooks) return import.meta.resolve(`${FROM_FOLDER}${name} ${from.href}`);
    return pathToFileURL(createRequire(from).resolve(name)).href;
  }

  /** The files of the modules that were imported or required since the last call. */
  newFiles(): string[] {
    const files = Object.keys(require.cache).filter((path) => !this.#required.has(path));
    for (const path of files) this.#required.add(path);
    for (let asked; (asked = receiveMessageOnPort(this.#asked)) !== undefined;)
      if (String(asked.message).startsWith("file:")) files.push(fileURLToPath(String(asked.message)));
    return files;
  }
}
