import type { Layout } from "../layout.ts";
import { prettyJson } from "../json.ts";
import { VECTORS_VERSION } from "./vectors.ts";
import { vectorsOf } from "./vectors.ts";
import { refuseArgument } from "../arguments.ts";
import { findByName } from "../nearest.ts";
import { cTarget } from "./c/target.ts";
import { kaitaiTarget } from "./kaitai/target.ts";
import { pythonTarget } from "./python/target.ts";
import { Inexpressible, type Target } from "./target.ts";

/** A JSON file for each layout. */
function jsonTarget(ending: string, valueOf: (layout: Layout) => unknown): Target {
  const files = new Map<string, string>();
  return {
    add: (layout) => void files.set(`${layout.name}.${ending}.json`, `${prettyJson(valueOf(layout))}\n`),
    files: () => files,
  };
}

const targets = {
  "json-schema": () => jsonTarget("schema", (layout) => layout.schema()),
  kaitai: kaitaiTarget,
  c: cTarget,
  python: pythonTarget,
  vectors: () =>
    jsonTarget("vectors", (layout) => ({
      version: VECTORS_VERSION,
      structure: layout.name,
      vectors: vectorsOf(layout),
    })),
} satisfies Record<string, () => Target>;

export type BindingLanguage = keyof typeof targets;
export const BINDING_LANGUAGES = Object.keys(targets) as readonly BindingLanguage[];

export interface Omission {
  readonly structure: string;
  readonly reason: string;
}

export interface Bindings {
  /** Each file's name and text. Python's have folders in their names. */
  readonly files: ReadonlyMap<string, string>;
  /** The layouts that the language cannot express. */
  readonly leftOut: readonly Omission[];
  /** The layouts of which a part could be given only as bytes. */
  readonly partlyRaw: readonly Omission[];
}

/** Writes layouts in another language. */
export function bindings(layouts: readonly Layout[], language: BindingLanguage): Bindings {
  if (!Array.isArray(layouts) || !layouts.every((layout) => layout?.root !== undefined))
    refuseArgument("the layouts of bindings", "an array of layouts", layouts);
  const target = targets[findByName("language", String(language), BINDING_LANGUAGES, String)]();
  const [leftOut, partlyRaw]: Omission[][] = [[], []];
  for (const layout of layouts as readonly Layout[]) {
    const rawParts = new Set<string>();
    try {
      target.add(layout, (reason) => rawParts.add(reason));
      partlyRaw.push(...[...rawParts].map((reason) => ({ structure: layout.name, reason })));
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      leftOut.push({ structure: layout.name, reason: error.message });
    }
  }
  return { files: new Map(target.files()), leftOut, partlyRaw };
}
