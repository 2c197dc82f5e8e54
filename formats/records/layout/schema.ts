// The keys of a record layout. One table gives both the JSON Schema and the checks.
import type { JsonObject } from "../../../codecs/json.ts";
import {
  ARRAY_STORAGES,
  DATE_FORMATS,
  FIELD_TYPES,
  FILLS,
  FLOAT_ENCODINGS,
  LONGEST_RECORD,
  MOST_FIELDS,
  SIGNS,
  type FieldDefinition,
  type FieldType,
  type RecordLayoutDefinition,
  type When,
} from "./definition.ts";

export interface Property {
  readonly schema: {
    readonly description: string;
    readonly type: "string" | "integer" | "number" | "boolean" | "array" | "object";
    readonly items?: { readonly type: "string" };
    readonly enum?: readonly string[];
    readonly minimum?: number;
    readonly maximum?: number;
  };
  readonly required?: true;
  /** The types of field that take it, if not all do. */
  readonly of?: readonly FieldType[];
  /** Those that must have it. */
  readonly neededBy?: FieldType;
}

export type Properties = Readonly<Record<string, Property>>;

const words = (description: string): Property => ({ schema: { description, type: "string" } });
const truth = (description: string): Property => ({ schema: { description, type: "boolean" } });
const texts = (description: string): Property => ({
  schema: { description, type: "array", items: { type: "string" } },
});
const choice = (choices: readonly string[], description: string): Property => ({
  schema: { description, type: "string", enum: choices },
});
const whole = (minimum: number, maximum: number, description: string): Property => ({
  schema: { description, type: "integer", minimum, maximum },
});
const FIELDS: Property = {
  schema: { description: "In the order of the columns. They may leave gaps; only alternatives overlap", type: "array" },
};

export const WHEN_PROPERTIES: Readonly<Record<keyof When, Property>> = {
  field: { ...words("The field that tells, as NAME or GROUP.NAME"), required: true },
  values: { ...texts("As CSV shows them"), required: true },
};

export const FIELD_PROPERTIES: Readonly<Record<keyof FieldDefinition, Property>> = {
  name: { ...words("The column's name; unique within its group, in any letter case"), required: true },
  offset: { ...whole(0, LONGEST_RECORD, "The field's first byte in the record, from 0"), required: true },
  length: { ...whole(1, LONGEST_RECORD, "In bytes; of one element, if it is an array"), required: true },
  type: { ...choice(FIELD_TYPES, "How the bytes hold the value"), required: true },
  description: words("For people"),
  charset: { ...words("The character set, if not the layout's"), of: ["text", "zoned", "date", "edited"] },
  pad: { ...choice([...FILLS, "either"], "What follows a short text; spaces by default"), of: ["text"] },
  scale: {
    ...whole(-63, 63, "The digits after the implied decimal point; below 0, the implied zeroes before it"),
    of: ["uint", "int", "zoned", "packed"],
  },
  sign: {
    ...choice(SIGNS, "How the sign is stored; a packed field takes only none or absent"),
    of: ["zoned", "packed"],
  },
  format: { ...choice(DATE_FORMATS, "The order of the digits; by default the length decides"), of: ["date"] },
  firstYear: {
    ...whole(1000, 9900, "Two-digit years mean the hundred years from this; 1950 by default"),
    of: ["date"],
  },
  blank: {
    ...choice(FILLS, "What fills a field with no value; spaces by default for a date"),
    of: ["zoned", "packed", "date", "edited"],
  },
  justified: { ...truth("The text is padded on the left"), of: ["text"] },
  signFirst: { ...truth("The sign is folded into the first digit, not the last"), of: ["zoned"] },
  blankWhenZero: { ...truth("Zero is stored as spaces"), of: ["zoned", "edited"] },
  byteOrder: { ...choice(["big", "little"], "Big-endian by default"), of: ["uint", "int", "float"] },
  bit: whole(0, 36 * LONGEST_RECORD, "The first bit of a bit field, from 0 at the most significant"),
  bits: whole(1, 36 * LONGEST_RECORD, "The width of a bit field; by default, all from its first bit on"),
  encoding: { ...choice(FLOAT_ENCODINGS, "IBM hexadecimal, the default, or IEEE 754"), of: ["float"] },
  picture: { ...words("As COBOL has it, such as $$,$$9.99CR"), of: ["edited"], neededBy: "edited" },
  decimalComma: { ...truth("The picture's comma is its decimal mark"), of: ["edited"] },
  value: { ...words("The text that a filler always holds"), of: ["filler"] },
  occurs: whole(1, MOST_FIELDS, "Makes it an array of so many elements"),
  dependingOn: words("An earlier field that counts the elements in use, as NAME or GROUP.NAME"),
  redefines: words("An earlier field of the same group, to which this is an alternative"),
  when: { schema: { description: "The records that have this field; by default all", type: "object" } },
  fields: { ...FIELDS, of: ["group"], neededBy: "group" },
  confidence: { schema: { description: "How sure an inferred field is", type: "number", minimum: 0, maximum: 1 } },
  samples: texts("Some of its values, for people"),
};

export const LAYOUT_PROPERTIES: Readonly<Record<keyof RecordLayoutDefinition, Property>> = {
  $schema: words("Where an editor finds this schema"),
  version: whole(1, 2, "Of this format"),
  title: words("For people"),
  description: words("For people"),
  inferred: truth("The fields were guessed from the records"),
  recordLength: whole(1, LONGEST_RECORD, "The length of new records; by default they end with the last field"),
  charset: words("The character set, if not the volume's"),
  fill: choice(FILLS, "What new records hold where there is no field; spaces by default"),
  unit: choice(["byte", "word"], "What offsets and lengths count: bytes by default, or 36-bit words"),
  arrays: choice(ARRAY_STORAGES, "Whether the unused elements of an array are stored"),
  varyingLength: truth("Each record ends with the last of its values that is not empty"),
  fields: { ...FIELDS, required: true },
};

function objectSchema(properties: Properties, more: Record<string, JsonObject> = {}): JsonObject {
  const entries = Object.entries(properties);
  return {
    type: "object",
    properties: Object.fromEntries(entries.map(([key, { schema }]) => [key, { ...schema, ...more[key] }])),
    required: entries.flatMap(([key, { required }]) => (required ? [key] : [])),
    additionalProperties: false,
  };
}

const fieldList = { minItems: 1, items: { $ref: "#/definitions/field" } };

/** The JSON Schema of a layout file. Overlaps, and lengths that do not suit a type, are beyond what it can say. */
export const recordLayoutSchema: JsonObject = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "record-layout",
  description: "The named fields of a file's records",
  ...objectSchema(LAYOUT_PROPERTIES, { fields: fieldList }),
  definitions: { field: objectSchema(FIELD_PROPERTIES, { fields: fieldList, when: objectSchema(WHEN_PROPERTIES) }) },
};
