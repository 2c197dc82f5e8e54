// What a record layout may say.

export const FIELD_TYPES = [
  "text",
  "uint",
  "int",
  "zoned",
  "packed",
  "bytes",
  "date",
  "float",
  "edited",
  "national",
  "group",
  "filler",
] as const;
export const SIGNS = [
  "minus",
  "none",
  "overpunch",
  "system-ten",
  "lower-case",
  "leading",
  "trailing",
  "embedded",
  "absent",
] as const;
export const FLOAT_ENCODINGS = ["ibm", "ieee"] as const;
export const ARRAY_STORAGES = ["full", "shrunk"] as const;
export const DATE_FORMATS = ["YYMMDD", "YYDDD", "DDMMYY", "MMDDYY", "YYYYMMDD"] as const;
export const FILLS = ["spaces", "zeros"] as const;

export type FieldType = (typeof FIELD_TYPES)[number];
export type Sign = (typeof SIGNS)[number];
export type FloatEncoding = (typeof FLOAT_ENCODINGS)[number];
export type ArrayStorage = (typeof ARRAY_STORAGES)[number];
export type DateFormat = (typeof DATE_FORMATS)[number];
export type Fill = (typeof FILLS)[number];

/** The records that have a field: those in which another field has one of some values. */
export interface When {
  readonly field: string;
  readonly values: readonly string[];
}

/** One field of a record. docs/records.md explains each key. */
export interface FieldDefinition {
  readonly name: string;
  /** In bytes, from 0 at the start of the record. In an array, of the first element. */
  readonly offset: number;
  /** Of one element, if it is an array. */
  readonly length: number;
  readonly type: FieldType;
  readonly description?: string;
  readonly charset?: string;
  readonly pad?: Fill | "either";
  readonly scale?: number;
  readonly sign?: Sign;
  readonly format?: DateFormat;
  readonly firstYear?: number;
  readonly blank?: Fill;
  readonly justified?: boolean;
  readonly signFirst?: boolean;
  readonly blankWhenZero?: boolean;
  readonly byteOrder?: "big" | "little";
  readonly bit?: number;
  readonly bits?: number;
  readonly encoding?: FloatEncoding;
  readonly picture?: string;
  readonly decimalComma?: boolean;
  readonly value?: string;
  readonly occurs?: number;
  readonly dependingOn?: string;
  readonly redefines?: string;
  readonly when?: When;
  readonly fields?: readonly FieldDefinition[];
  /** From 0 to 1, for a field that was inferred. Reading ignores it, and `samples` too. */
  readonly confidence?: number;
  readonly samples?: readonly string[];
}

export interface RecordLayoutDefinition {
  readonly $schema?: string;
  readonly version?: 1 | 2;
  readonly title?: string;
  readonly description?: string;
  /** The fields were guessed from the records. A value that would not give back its bytes is then read as hex. */
  readonly inferred?: true;
  readonly recordLength?: number;
  readonly charset?: string;
  readonly fill?: Fill;
  readonly unit?: "byte" | "word";
  readonly arrays?: ArrayStorage;
  /** Each record ends with the last of its values that is not empty. */
  readonly varyingLength?: boolean;
  readonly fields: readonly FieldDefinition[];
}

export const LONGEST_RECORD = 2 ** 20;
/** With each element of an array counted. */
export const MOST_FIELDS = 250_000;
/** COBOL's levels run from 1 to 49. */
export const DEEPEST_GROUP = 49;
export const DEEPEST_ARRAY = 16;

/** Where a field ends, with all its elements. */
export function endOf({ offset, length, occurs = 1 }: FieldDefinition): number {
  return offset + length * occurs;
}

export function reachOf(fields: readonly FieldDefinition[]): number {
  return fields.reduce((end, field) => Math.max(end, endOf(field)), 0);
}

export function isBitField({ bit, bits }: FieldDefinition): boolean {
  return bit !== undefined || bits !== undefined;
}

/** A group's fields, with each field and those that redefine it together. */
export function areasOf(fields: readonly FieldDefinition[]): FieldDefinition[][] {
  const areas = new Map<string, FieldDefinition[]>();
  for (const field of fields) {
    const area = areas.get(field.redefines?.toLowerCase() ?? "") ?? [];
    area.push(field);
    areas.set(field.name.toLowerCase(), area);
  }
  return [...new Set(areas.values())];
}
