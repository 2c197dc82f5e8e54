import { refuseArgument } from "../arguments.ts";
import { findByName } from "../nearest.ts";
import type { Fields } from "../field.ts";
import { bytes } from "../fields/bytes.ts";
import { widthOf } from "../fields/group.ts";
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

/** A layout's fields up to the first of varying size, and the rest as bytes; undefined if that would say next to nothing. */
function withRawTail({ fields }: Layout): Fields | undefined {
  const entries = Object.entries(fields);
  const cut = entries.findIndex(([, { bits }]) => bits === undefined);
  const head = Object.fromEntries(entries.slice(0, cut));
  if (cut < 2 || (widthOf(head) ?? 1) % 8 !== 0) return undefined;
  const [name, { meaning, evidence }] = entries[cut];
  return { ...head, [name]: bytes({ leaving: 0 }, meaning, evidence) };
}

function write(target: Target, layout: Layout): { text: string; rawParts: string[] } {
  const rawParts = new Set<string>();
  try {
    return { text: target.write(layout, layout.fields, (reason) => rawParts.add(reason)), rawParts: [...rawParts] };
  } catch (error) {
    const fields = error instanceof Inexpressible ? withRawTail(layout) : undefined;
    if (fields === undefined) throw error;
    const reasons = [`its end is given as bytes, since ${(error as Inexpressible).message}`];
    return { text: target.write(layout, fields, (reason) => reasons.push(reason)), rawParts: reasons };
  }
}

/** Writes layouts in another language. */
export function bindings(layouts: readonly Layout[], language: BindingLanguage): Bindings {
  if (!Array.isArray(layouts) || !layouts.every((layout) => layout?.root !== undefined))
    refuseArgument("the layouts of bindings", "an array of layouts", layouts);
  const target = targets[findByName("language", String(language), BINDING_LANGUAGES, String)];
  const files = new Map(Object.entries(target.support));
  const [leftOut, partlyRaw]: Omission[][] = [[], []];
  for (const layout of layouts) {
    try {
      if (files.has(target.fileName(layout)))
        throw new Inexpressible(`another structure has its file's name, ${target.fileName(layout)}`);
      const { text, rawParts } = write(target, layout);
      files.set(target.fileName(layout), text);
      partlyRaw.push(...rawParts.map((reason) => ({ structure: layout.name, reason })));
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      leftOut.push({ structure: layout.name, reason: error.message });
    }
  }
  return { files, leftOut, partlyRaw };
}
