import type { LayoutOptions } from "../../codecs/cursor.ts";
import type { JsonObject } from "../../codecs/json.ts";
import { LARGEST_IMAGE } from "../media/source.ts";

export const DUMP_FORMAT = "platter-dump";
export const DUMP_VERSION = 1;

/** One stretch of the payload in a dump. It has one of `value`, `text`, `hex` and `fill`. */
export interface DumpEntry {
  readonly name?: string;
  readonly gap?: true;
  readonly offset?: number;
  readonly length?: number;
  /** In place of `offset` and `length`, where the bytes are scattered. */
  readonly extents?: readonly (readonly [offset: number, length: number])[];
  readonly swapped?: boolean;
  readonly structure?: string;
  readonly options?: LayoutOptions;
  readonly value?: unknown;
  readonly charset?: string;
  readonly text?: string;
  readonly hex?: string;
  /** Hex, repeated to the length. */
  readonly fill?: string;
  readonly spans?: unknown;
}

const place = { type: "integer", minimum: 0, maximum: LARGEST_IMAGE };

const HEX_SCHEMA = { type: "string", pattern: "^[0-9A-Fa-f\\s]*$" };

export const ENTRY_SCHEMA: JsonObject = {
  type: "object",
  properties: {
    name: { type: "string", description: "For people; encoding ignores it" },
    gap: { const: true, description: "These bytes belong to no structure or record" },
    offset: { ...place, description: "In the payload: all sectors or blocks end to end" },
    length: place,
    extents: {
      type: "array",
      description: "Offset and length of each piece, where the bytes are scattered",
      items: { type: "array", items: place, minItems: 2, maxItems: 2 },
    },
    swapped: { type: "boolean", description: "The image holds each pair of bytes exchanged" },
    structure: { type: "string", description: "The name of the schema that `value` follows" },
    options: { type: "object", additionalProperties: { anyOf: [{ type: "string" }, { type: "number" }] } },
    value: { type: "object" },
    charset: { type: "string" },
    text: { type: "string", description: "Padded with spaces to the length" },
    hex: HEX_SCHEMA,
    fill: { ...HEX_SCHEMA, description: "Repeated to the length" },
    spans: { type: "array", description: "Each field's range in the region, and its evidence; encoding ignores it" },
  },
  additionalProperties: false,
};

export const DUMP_SCHEMA: JsonObject = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "Platter dump",
  description: "A whole image: its container's framing, and regions that cover its payload exactly once",
  type: "object",
  properties: {
    $schema: { type: "string" },
    format: { const: DUMP_FORMAT },
    version: { const: DUMP_VERSION },
    system: { anyOf: [{ type: "string" }, { type: "null" }] },
    volume: { type: "string" },
    container: { type: "string" },
    size: { ...place, description: "Of the payload, in bytes" },
    regions: { type: "array", items: ENTRY_SCHEMA },
    frames: { type: "array", description: "The container's own bytes" },
  },
  required: ["format", "version", "container", "size", "regions"],
  additionalProperties: false,
};
