import { checkOptionNames } from "./arguments.ts";
import { concatBytes } from "./bytes.ts";
import type { LayoutOptions } from "./cursor.ts";
import { InputError, refuse, under, UsageError } from "./errors.ts";
import { isObject } from "./json.ts";
import { META_KEYS } from "./layout-schema.ts";
import type { Layout } from "./layout.ts";
import { sharesBytes, STRUCTURE_JSON_VERSION } from "./structure-json.ts";
import { unheededIn } from "./unheeded.ts";
import { packed72 } from "./words36.ts";

export interface EncodedStructure {
  readonly layout: Layout;
  readonly options: LayoutOptions;
  readonly bytes: Uint8Array;
  /** What was padded or ignored. */
  readonly warnings: readonly string[];
}

/** Encodes one structure's JSON. `options` win over the `$options` that it was decoded with. */
function encodeOne(json: unknown, layout: Layout, options: LayoutOptions): EncodedStructure {
  if (!isObject(json)) refuse(json, "an object");
  const { $structure, $version = STRUCTURE_JSON_VERSION, $options = {} } = json;
  if ($version !== STRUCTURE_JSON_VERSION) {
    throw new InputError(
      `this JSON has $version ${JSON.stringify($version)}; this release reads version ${STRUCTURE_JSON_VERSION}`,
    );
  }
  if ($structure !== undefined && String($structure).toLowerCase() !== layout.name.toLowerCase()) {
    throw new UsageError(`this JSON holds a ${String($structure)}, not a ${layout.name}`);
  }
  if (!isObject($options)) refuse($options, "an object of options");
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const merged = { ...($options as LayoutOptions), ...Object.fromEntries(given) };
  const value = Object.fromEntries(Object.entries(json).filter(([key]) => !META_KEYS.includes(key)));
  const encoded = { options: merged, bytes: layout.encode(value, merged) };
  const warnings = unheededIn(layout, value, { ...encoded, wasDecoded: $structure !== undefined });
  return { layout, ...encoded, warnings };
}

/** Encodes what `decodeStructures` gave, or hand-written JSON: one object, or an array of them. */
export function encodeStructures(json: unknown, layout: Layout, options: LayoutOptions = {}): EncodedStructure[] {
  checkOptionNames(layout.name, options, []);
  if (!Array.isArray(json)) return [encodeOne(json, layout, options)];
  return json.map((item, index) => {
    try {
      return encodeOne(item, layout, options);
    } catch (error) {
      throw under(error, index);
    }
  });
}

/** Encoded structures one after the other. */
export function joinStructures(structures: readonly EncodedStructure[]): Uint8Array {
  if (structures.length < 2 || !structures.every(({ layout, options }) => sharesBytes(layout, options))) {
    return concatBytes(structures.map(({ bytes }) => bytes));
  }
  const words = structures.flatMap(({ bytes }) =>
    Array.from({ length: packed72.wordsIn(bytes.length) }, (_, index) => packed72.wordAt(bytes, index)),
  );
  const joined = new Uint8Array(packed72.sizeOf(words.length));
  const last = structures[structures.length - 1].bytes;
  // The last structure brings the padding, if there is any.
  joined.set(last.subarray(-1), Math.max(0, joined.length - 1));
  words.forEach((word, index) => packed72.setWord(joined, index, word));
  return joined;
}
