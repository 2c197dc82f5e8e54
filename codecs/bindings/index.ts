import { prettyJson } from "../json.ts";
import type { Layout } from "../layout.ts";
import { c } from "./c.ts";
import { kaitai } from "./kaitai.ts";
import { Inexpressible, type Target } from "./target.ts";

const jsonSchema: Target = {
  support: {},
  fileName: (layout) => `${layout.name}.schema.json`,
  write: (layout) => `${prettyJson(layout.schema())}\n`,
};

const targets = { "json-schema": jsonSchema, kaitai, c } as const;

export type BindingLanguage = keyof typeof targets;
export const BINDING_LANGUAGES = Object.keys(targets) as readonly BindingLanguage[];

export interface Omission {
  readonly structure: string;
  readonly reason: string;
}

export interface Bindings {
  /** Each file's name and text. */
  readonly files: ReadonlyMap<string, string>;
  /** The layouts that the language cannot express. */
  readonly leftOut: readonly Omission[];
  /** The layouts of which a part could be given only as bytes. */
  readonly partlyRaw: readonly Omission[];
}

/** Writes layouts in another language. */
export function bindings(layouts: readonly Layout[], language: BindingLanguage): Bindings {
  const target = targets[language];
  const files = new Map(Object.entries(target.support));
  const [leftOut, partlyRaw]: Omission[][] = [[], []];
  for (const layout of layouts) {
    const rawParts = new Set<string>();
    try {
      files.set(
        target.fileName(layout),
        target.write(layout, (reason) => rawParts.add(reason)),
      );
      partlyRaw.push(...[...rawParts].map((reason) => ({ structure: layout.name, reason })));
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      leftOut.push({ structure: layout.name, reason: error.message });
    }
  }
  return { files, leftOut, partlyRaw };
}
