// What a record layout may say. One table gives both the JSON Schema and the checks.
import { charsetNamed } from "../../../codecs/charsets.ts";
import { InputError, PlatterError } from "../../../codecs/errors.ts";
import { isObject, type JsonObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";

const FIELD_TYPES = ["text", "uint", "int", "zoned", "packed", "bytes", "date"] as const;
export const SIGNS = ["minus", "none", "overpunch", "system-ten", "lower-case", "leading", "trailing"] as const;
const DATE_FORMATS = ["YYMMDD", "YYDDD", "DDMMYY", "MMDDYY", "YYYYMMDD"] as const;
const FILLS = ["spaces", "zeros"] as const;

export type FieldType = (typeof FIELD_TYPES)[number];
export type Sign = (typeof SIGNS)[number];
export type DateFormat = (typeof DATE_FORMATS)[number];
export type Fill = (typeof FILLS)[number];

/** One field of a record. docs/records.md explains each key. */
export interface FieldDefinition {
  readonly name: string;
  /** In bytes, from 0. */
  readonly offset: number;
  readonly length: number;
  readonly type: FieldType;
  readonly description?: string;
  readonly charset?: string;
  readonly pad?: Fill;
  readonly scale?: number;
  readonly sign?: Sign;
  readonly format?: DateFormat;
  readonly firstYear?: number;
  readonly blank?: Fill;
  /** From 0 to 1, for a field that was inferred. Reading ignores it, and `samples` too. */
  readonly confidence?: number;
  readonly samples?: readonly string[];
}

export interface RecordLayoutDefinition {
  readonly $schema?: string;
  readonly version?: 1;
  readonly title?: string;
  readonly description?: string;
  /** The fields were guessed from the records. */
  readonly inferred?: true;
  readonly recordLength?: number;
  readonly charset?: string;
  readonly fill?: Fill;
  readonly fields: readonly FieldDefinition[];
}

interface Property {
  readonly schema: {
    readonly description: string;
    readonly type: "string" | "integer" | "number" | "boolean" | "array";
    readonly items?: { readonly type: "string" };
    readonly enum?: readonly string[];
    readonly minimum?: number;
    readonly maximum?: number;
  };
  readonly required?: true;
  /** The types of field that take it, if not all do. */
  readonly of?: readonly FieldType[];
}

const LONGEST_RECORD = 2 ** 20;

const words = (description: string): Property => ({ schema: { description, type: "string" } });
const choice = (choices: readonly string[], description: string): Property => ({
  schema: { description, type: "string", enum: choices },
});
const whole = (minimum: number, maximum: number, description: string): Property => ({
  schema: { description, type: "integer", minimum, maximum },
});

const FIELD_PROPERTIES: Readonly<Record<keyof FieldDefinition, Property>> = {
  name: { ...words("The column's name; unique in any letter case"), required: true },
  offset: { ...whole(0, LONGEST_RECORD, "The field's first byte in the record, from 0"), required: true },
  length: { ...whole(1, LONGEST_RECORD, "In bytes"), required: true },
  type: { ...choice(FIELD_TYPES, "How the bytes hold the value"), required: true },
  description: words("For people"),
  charset: { ...words("The character set, if not the layout's"), of: ["text", "zoned", "date"] },
  pad: { ...choice(FILLS, "What follows a short text; spaces by default"), of: ["text"] },
  scale: { ...whole(0, 63, "The digits after the implied decimal point"), of: ["uint", "int", "zoned", "packed"] },
  sign: { ...choice(SIGNS, "How the sign is stored; a packed field takes only none"), of: ["zoned", "packed"] },
  format: { ...choice(DATE_FORMATS, "The order of the digits; by default the length decides"), of: ["date"] },
  firstYear: {
    ...whole(1000, 9900, "Two-digit years mean the hundred years from this; 1950 by default"),
    of: ["date"],
  },
  blank: {
    ...choice(FILLS, "What fills a field with no value; spaces by default for a date"),
    of: ["zoned", "packed", "date"],
  },
  confidence: { schema: { description: "How sure an inferred field is", type: "number", minimum: 0, maximum: 1 } },
  samples: { schema: { description: "Some of its values, for people", type: "array", items: { type: "string" } } },
};

const LAYOUT_PROPERTIES: Readonly<Record<keyof RecordLayoutDefinition, Property>> = {
  $schema: words("Where an editor finds this schema"),
  version: whole(1, 1, "Of this format"),
  title: words("For people"),
  description: words("For people"),
  inferred: { schema: { description: "The fields were guessed from the records", type: "boolean" } },
  recordLength: whole(1, LONGEST_RECORD, "The length of new records; by default they end with the last field"),
  charset: words("The character set, if not the volume's"),
  fill: choice(FILLS, "What new records hold where there is no field; spaces by default"),
  fields: {
    schema: { description: "In the order of the columns. They may leave gaps, but not overlap", type: "array" },
    required: true,
  },
};

function objectSchema(
  properties: Readonly<Record<string, Property>>,
  more: Record<string, JsonObject> = {},
): JsonObject {
  const entries = Object.entries(properties);
  return {
    type: "object",
    properties: Object.fromEntries(entries.map(([key, { schema }]) => [key, { ...schema, ...more[key] }])),
    required: entries.flatMap(([key, { required }]) => (required ? [key] : [])),
    additionalProperties: false,
  };
}

/** The JSON Schema of a layout file. Overlaps, and lengths that do not suit a type, are beyond what it can say. */
export const recordLayoutSchema: JsonObject = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "record-layout",
  description: "The named fields of a file's records",
  ...objectSchema(LAYOUT_PROPERTIES, { fields: { minItems: 1, items: objectSchema(FIELD_PROPERTIES) } }),
};

function valueFault({ schema }: Property, value: unknown): string | undefined {
  const { type, minimum = 0, maximum = 0 } = schema;
  if (type === "boolean") return typeof value === "boolean" ? undefined : "is not true or false";
  if (type === "number") {
    const fits = typeof value === "number" && value >= minimum && value <= maximum;
    return fits ? undefined : `is ${JSON.stringify(value)}, not a number from ${minimum} to ${maximum}`;
  }
  if (schema.items !== undefined)
    return Array.isArray(value) && value.every((item) => typeof item === "string")
      ? undefined
      : "is not a list of texts";
  if (type === "array")
    return Array.isArray(value) && value.length > 0 ? undefined : "is not a list of one or more fields";
  if (type === "integer") {
    const fits = typeof value === "number" && Number.isInteger(value) && value >= minimum && value <= maximum;
    return fits ? undefined : `is ${JSON.stringify(value)}, not a whole number from ${minimum} to ${maximum}`;
  }
  if (typeof value !== "string") return `is ${JSON.stringify(value)}, not text`;
  return (schema.enum?.includes(value) ?? true)
    ? undefined
    : `cannot be "${value}"${suggestion(value, schema.enum ?? [])}`;
}

function* objectFaults(properties: Readonly<Record<string, Property>>, given: unknown): Generator<string> {
  if (!isObject(given))
    return yield `must be an object with ${"fields" in properties ? '"fields"' : "a name, offset, length and type"}`;
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(properties, key)) yield `"${key}" is not known${suggestion(key, Object.keys(properties))}`;
  }
  for (const [key, property] of Object.entries(properties)) {
    const fault = given[key] === undefined ? property.required && "is missing" : valueFault(property, given[key]);
    const type = FIELD_TYPES.find((known) => known === given.type);
    if (fault !== undefined) yield `"${key}" ${fault}`;
    else if (given[key] !== undefined && type !== undefined && property.of?.includes(type) === false)
      yield `a ${type} field takes no "${key}"`;
  }
  try {
    if (typeof given.charset === "string") charsetNamed(given.charset);
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    yield error.message;
  }
}

/** A field as messages name it. */
export function placeOf({ name, offset, length }: FieldDefinition): string {
  return `"${name}" (${length === 1 ? `byte ${offset}` : `bytes ${offset}-${offset + length - 1}`})`;
}

export function* fieldsPast(fields: readonly FieldDefinition[], recordLength: number): Generator<string> {
  for (const field of fields) {
    if (field.offset + field.length > recordLength)
      yield `field ${placeOf(field)} runs past the record of ${recordLength} bytes`;
  }
}

function* arrangementFaults({ fields, recordLength = LONGEST_RECORD }: RecordLayoutDefinition): Generator<string> {
  const names = new Set<string>();
  for (const { name } of fields) {
    if (/^(\s|\$|__proto__$|$)|\s$|[\r\n]/.test(name))
      yield `${JSON.stringify(name)} cannot name a field: it is empty, reserved, or has stray white space`;
    else if (names.has(name.toLowerCase())) yield `two fields are named "${name}"`;
    names.add(name.toLowerCase());
  }
  let furthest: FieldDefinition | undefined;
  for (const field of [...fields].sort((left, right) => left.offset - right.offset)) {
    const reached = furthest === undefined ? 0 : furthest.offset + furthest.length;
    if (furthest !== undefined && field.offset < reached)
      yield `fields ${placeOf(furthest)} and ${placeOf(field)} overlap`;
    if (field.offset + field.length > reached) furthest = field;
  }
  yield* fieldsPast(fields, recordLength);
}

const MOST_FAULTS = 20;

/** Throws all of a layout's faults as one error, a line each. */
export function refuseLayout(name: string, faults: Iterable<string>): void {
  const lines = [...faults].map((fault) => `${name}: ${fault}`);
  if (lines.length > MOST_FAULTS) lines.splice(MOST_FAULTS, Infinity, `and ${lines.length - MOST_FAULTS} more faults`);
  if (lines.length > 0) throw new InputError(lines.join("\n"));
}

/** Checks a value, whatever its static type says. `name` labels the messages. */
export function checkDefinition(given: unknown, name: string): asserts given is RecordLayoutDefinition {
  const fields: unknown[] = isObject(given) && Array.isArray(given.fields) ? given.fields : [];
  const ofFields = fields.flatMap((field, index) => {
    const label = isObject(field) && typeof field.name === "string" ? `"${field.name}"` : index + 1;
    return [...objectFaults(FIELD_PROPERTIES, field)].map((fault) => `field ${label}: ${fault}`);
  });
  refuseLayout(name, [...objectFaults(LAYOUT_PROPERTIES, given), ...ofFields]);
  refuseLayout(name, arrangementFaults(given as RecordLayoutDefinition));
}
