// --structures: a user's own declarations.
import { layoutsFrom } from "../codecs/declarations/load.ts";
import { UsageError } from "../codecs/errors.ts";
import type { Layout } from "../codecs/layout.ts";
import { catalogueWith } from "../formats/api/structures.ts";
import type { Flags } from "./command.ts";
import type { Terminal } from "./terminal.ts";
import { inputName, readText } from "./text-input.ts";

export const ownStructureFlags = {
  structures: {
    type: "strings",
    describe: "A JSON file of your own declarations, which take the place of any that have their names",
  },
} as const satisfies Flags;

/** A run reads each file once, since it may be a pipe. */
const loaded = new WeakMap<Terminal, Map<string, Layout[]>>();

export function ownLayouts(paths: readonly string[], terminal: Terminal): Layout[] {
  const byPath = loaded.get(terminal) ?? new Map<string, Layout[]>();
  loaded.set(terminal, byPath);
  for (const path of paths)
    if (!byPath.has(path)) byPath.set(path, layoutsFrom(readText(path, terminal), inputName(path)));
  const layouts = [...new Set(paths)].flatMap((path) => byPath.get(path) ?? []);
  const names = layouts.map(({ name }) => name.toLowerCase());
  const twice = layouts.find((_, at) => names.indexOf(names[at]) < at);
  if (twice !== undefined) throw new UsageError(`${twice.name} is declared in two of the files of --structures`);
  return layouts;
}

/** Every structure that the command knows. */
export function knownLayouts({ structures }: { readonly structures: readonly string[] }, terminal: Terminal): Layout[] {
  return catalogueWith(ownLayouts(structures, terminal));
}
