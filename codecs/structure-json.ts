import { readBits, writeBits } from "./bytes.ts";
import type { LayoutOptions } from "./cursor.ts";
import { DecodeError } from "./errors.ts";
import type { JsonObject } from "./json.ts";
import type { Layout } from "./layout.ts";
import type { Span } from "./spans.ts";
import { packed72, packingNamed } from "./words36.ts";

/** The version of the JSON of single structures. */
export const STRUCTURE_JSON_VERSION = 1;

export interface StructureQuery {
  readonly offset?: number;
  /** How many structures lie one after the other; 1 by default. */
  readonly count?: number;
  readonly options?: LayoutOptions;
  /** Adds `$spans`: each field's byte range and evidence. */
  readonly spans?: boolean;
}

/** In packed 72, a structure of an odd number of words leaves the next to start in the middle of a byte. */
export function sharesBytes(layout: Layout, options: LayoutOptions): boolean {
  return layout.declaration.words !== undefined && packingNamed(options.packing) === packed72;
}

function shiftedByHalfAByte(bytes: Uint8Array): Uint8Array {
  const shifted = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) writeBits(shifted, at * 8, 8, readBits(bytes, at * 8 + 4, 8));
  return shifted;
}

function shiftedSpan(span: Span, start: number): Span {
  const first = start + (span.bit ?? 0) / 8;
  return { ...span, offset: Math.floor(first), length: Math.ceil(first + (span.bits ?? 0) / 8) - Math.floor(first) };
}

/** Structures as JSON that `encodeStructures` takes back. Keys that start with `$` say what each is and how it was read. */
export function* decodeStructures(
  layout: Layout,
  bytes: Uint8Array,
  query: StructureQuery = {},
  isChangedCopy: boolean = false,
): Generator<JsonObject> {
  const { offset = 0, count = 1, options = {}, spans = false } = query;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const head = {
    $structure: layout.name,
    $version: STRUCTURE_JSON_VERSION,
    ...(isChangedCopy && { $declaration: "changed" }),
    ...(given.length > 0 && { $options: Object.fromEntries(given) }),
  };
  const isPacked = sharesBytes(layout, options);
  let shifted: Uint8Array | undefined;
  for (let index = 0, at = offset; index < count; index++) {
    const isMidByte = at % 1 !== 0;
    const source = isMidByte ? (shifted ??= shiftedByHalfAByte(bytes)) : bytes;
    const read = spans
      ? layout.explain(source, Math.floor(at), options)
      : { ...layout.read(source, Math.floor(at), options), spans: undefined };
    if (read.size === 0 && index < count - 1)
      throw new DecodeError(`${layout.name} at offset ${at} takes no bytes, so none can follow it`);
    const value = read.value as Record<string, JsonObject[string]>;
    // What follows such a structure in its last byte is the next one, and no padding.
    if (isPacked && (isMidByte || index < count - 1)) delete value.$padding;
    const start = at;
    const $spans = isMidByte ? read.spans?.map((span) => shiftedSpan(span, start)) : read.spans;
    yield {
      ...head,
      ...(count > 1 && { $offset: at }),
      ...value,
      ...($spans && { $spans: $spans as unknown as JsonObject[] }),
    };
    at += isPacked ? packed72.wordsIn(read.size) * 4.5 : read.size;
  }
}
