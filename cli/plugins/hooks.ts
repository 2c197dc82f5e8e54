// Hooks for Node's loader of modules, which may run them on a thread of its own.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";

/** In front of a package's name: find it from the folder whose URL follows a space. */
export const FROM_FOLDER = "platter-plugin:";

interface Context {
  readonly parentURL?: string;
}

interface Resolved {
  readonly url: string;
  readonly shortCircuit?: boolean;
}

type Next = (specifier: string, context: Context) => Resolved | Promise<Resolved>;

let port: MessagePort | undefined;

/** The port is told the URL of every module that is asked for. */
export function initialize(given: MessagePort): void {
  port = given;
}

function noted(resolved: Resolved): Resolved {
  port?.postMessage(resolved.url);
  return resolved;
}

/** Wherever a plugin lies, and whatever is installed beside it, `platter` is the copy that is running. */
export function resolve(specifier: string, context: Context, next: Next): Resolved | Promise<Resolved> {
  // Not by `next`, which for `require` heeds no other parent. The search below may itself come through here.
  if (/^platter(\/|$)/.test(specifier) && context.parentURL !== import.meta.url)
    return { url: pathToFileURL(createRequire(import.meta.url).resolve(specifier)).href, shortCircuit: true };
  const [, name, parentURL] = new RegExp(`^${FROM_FOLDER}(.*) (\\S+)$`).exec(specifier) ?? [];
  const resolved = name === undefined ? next(specifier, context) : next(name, { ...context, parentURL });
  return resolved instanceof Promise ? resolved.then(noted) : noted(resolved);
}
