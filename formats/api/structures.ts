// Single structures, out of a dump of memory or any other file, and back.
import type { LayoutOptions } from "../../codecs/cursor.ts";
import { restingOn } from "../../codecs/evidence.ts";
import type { JsonObject } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import { encodeStructures, joinStructures } from "../../codecs/structure-bytes.ts";
import { decodeStructures, type StructureQuery } from "../../codecs/structure-json.ts";
import type { MediumOptions } from "../media/medium.ts";
import { structureNamed } from "../registry.ts";
import { framedImage, isPayload } from "./framing.ts";

export interface StructureRequest extends StructureQuery {
  /** Labels messages. */
  readonly name?: string;
  /** For a file that turns out to be an image in a container. */
  readonly medium?: MediumOptions;
}

interface Remarks {
  readonly warnings: readonly string[];
  /** How the bytes were taken, and the provisional choices that they rest on. */
  readonly notes: readonly string[];
}

export interface DecodedStructures extends Remarks {
  /** Each as JSON that `encodeStructure` takes back. They are decoded as they are asked for. */
  values(): Iterable<JsonObject>;
}

export interface EncodedStructures extends Remarks {
  readonly bytes: Uint8Array;
}

const MOST_NAMED = 8;

const layoutOf = (structure: string | Layout): Layout =>
  typeof structure === "string" ? structureNamed(structure) : structure;

/** What a structure's bytes rest on: the layout's own notes, or else its provisional fields. */
function notesOn(layout: Layout, structures: readonly Uint8Array[], options: LayoutOptions): string[] {
  const { notes } = layout.declaration;
  if (notes !== undefined) return [...new Set(structures.flatMap((bytes) => notes(bytes, options)))];
  if (layout.evidence.level === "provisional") return [restingOn([`the layout of ${layout.name}`])];
  const guessed = layout.explain(structures[0], 0, options).spans.filter(({ evidence }) => evidence === "provisional");
  const names = [...new Set(guessed.map(({ path }) => path.replace(/[.[].*/, "")))];
  const listed = `${names.slice(0, MOST_NAMED).join(", ")}${names.length > MOST_NAMED ? " and more" : ""}`;
  return names.length > 0 ? [restingOn([`${listed} in ${layout.name}`])] : [];
}

/** One structure, or `count` in a row, from the bytes of a file. It is `platter decode --as`. */
export function decodeStructure(
  file: Uint8Array,
  structure: string | Layout,
  request: StructureRequest = {},
): DecodedStructures {
  const layout = layoutOf(structure);
  const { name = "the input", offset = 0, count = 1, options = {} } = request;
  const image = framedImage(file, name, layout, request.medium ?? {});
  // An offset that the user gives is one in the file, as a finding's is.
  const bytes = image !== undefined && request.offset === undefined ? image.payload.read(0, image.payload.size) : file;
  // A first pass finds input that is too short before any value is given.
  for (const value of decodeStructures(layout, bytes, { offset, count, options })) void value;
  const { size } = layout.read(bytes, offset, options);
  const [warnings, notes] = [new Array<string>(), notesOn(layout, [bytes.subarray(offset, offset + size)], options)];
  if (image !== undefined) {
    const what = `${name} is a ${image.container.title}`;
    if (bytes !== file)
      notes.unshift(`${what}, so this is read from its first ${image.kind === "disk" ? "sector" : "block"}`);
    else if (!isPayload(image, { offset, length: size * count }))
      warnings.push(
        `${what}, and these bytes include its framing; \`platter decode\` without --as shows all that it holds`,
      );
  }
  return { values: () => decodeStructures(layout, bytes, request), warnings, notes };
}

/** The bytes of a structure's JSON, or of an array of them. What it leaves out takes its default. */
export function encodeStructure(json: unknown, structure: string | Layout, options?: LayoutOptions): EncodedStructures {
  const layout = layoutOf(structure);
  const structures = encodeStructures(json, layout, options);
  const warnings = structures.flatMap(({ warnings }, at) =>
    warnings.map((warning) => (Array.isArray(json) ? warning.replace("$", () => `$[${at}]`) : warning)),
  );
  const each = structures.map(({ bytes }) => bytes);
  const notes = structures.length === 0 ? [] : notesOn(layout, each, structures[0].options);
  return { bytes: joinStructures(structures), warnings, notes };
}
