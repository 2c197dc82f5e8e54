import { realpathSync, statSync, type Stats } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { UsageError } from "../../codecs/errors.ts";
import { addPlugin } from "../../formats/api/plugin/use-plugin.ts";
import { ABSENT, explaining, unless } from "../../formats/media/host/faults.ts";
import { noteInput } from "../open-files.ts";
import { importFault } from "./import-fault.ts";
import { OWN_FLAGS } from "./own-flags.ts";
import { Resolver } from "./resolver.ts";

let known: Resolver | undefined;
/** Node loads a module once, so the files of a plugin are seen only then. By its URL. */
const filesByPlugin = new Map<string, readonly string[]>();

function statOf(path: string): Stats | undefined {
  return explaining(`plugin ${path}`, () => unless(ABSENT, () => statSync(path)));
}

/** A file of that name comes before a package of that name. */
function urlOf(module: string, resolver: Resolver): string {
  if (module === "") throw new UsageError("--plugin needs a value");
  const stats = statOf(module);
  if (stats?.isFile() === true) return pathToFileURL(realpathSync(module)).href;
  const absent = stats === undefined ? "there is no such file" : "it is a folder; name the module in it";
  if (module.startsWith(".") || isAbsolute(module)) throw new UsageError(`plugin ${module}: ${absent}`);
  const refusal = new UsageError(`plugin ${module}: ${absent}, and no package of that name is found from this folder`);
  // A URL is neither a path nor a package.
  if (module.includes(":")) throw refusal;
  try {
    const url = resolver.packageUrl(module);
    if (statOf(fileURLToPath(url))?.isFile() === true) return url;
  } catch (error) {
    const { code } = error as { code?: string };
    if (/^ERR_(INVALID_)?PACKAGE/.test(code ?? ""))
      throw new UsageError(`plugin ${module}: ${importFault(error, resolver.hasHooks)}`);
  }
  throw refusal;
}

async function loadPlugin(module: string, resolver: Resolver): Promise<readonly string[]> {
  const url = urlOf(module, resolver);
  resolver.newFiles();
  const plugin: unknown = await import(url).catch((error: unknown) => {
    if (process.env.PLATTER_DEBUG !== undefined) throw error;
    throw new UsageError(`plugin ${module}: ${importFault(error, resolver.hasHooks)}`);
  });
  addPlugin(plugin, `plugin ${module}`, OWN_FLAGS);
  // The package's own modules are no part of any plugin.
  const own = join(createRequire(import.meta.url).resolve("#manifest"), "../dist/");
  const imported = resolver.newFiles().filter((path) => !path.startsWith(own) && statOf(path) !== undefined);
  const files = filesByPlugin.get(url) ?? [fileURLToPath(url), ...imported.sort()];
  filesByPlugin.set(url, files);
  return files;
}

/** Loads modules, each named by a path or a package's name, and uses them as plugins. Gives the files of their code. */
export async function loadPlugins(modules: readonly string[]): Promise<string[]> {
  // Nearly every plugin imports this, and once the resolver's hooks are in place it takes twice as long to load.
  await import("../../formats/index.ts");
  const files = new Set<string>();
  for (const module of modules)
    for (const file of await loadPlugin(module, (known ??= new Resolver()))) files.add(file);
  files.forEach(noteInput);
  return [...files];
}
