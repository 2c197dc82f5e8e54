// What is wrong with a record layout, all said at once.
import { charsetNamed } from "../../../codecs/charsets.ts";
import { InputError, PlatterError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import {
  areasOf,
  DEEPEST_ARRAY,
  DEEPEST_GROUP,
  endOf,
  FIELD_TYPES,
  isBitField,
  LONGEST_RECORD,
  MOST_FIELDS,
  type FieldDefinition,
  type RecordLayoutDefinition,
} from "./definition.ts";
import { FIELD_PROPERTIES, LAYOUT_PROPERTIES, WHEN_PROPERTIES, type Properties, type Property } from "./schema.ts";
import { isWordCharset } from "./words.ts";

type Unit = NonNullable<RecordLayoutDefinition["unit"]>;

function valueFault({ schema }: Property, value: unknown): string | undefined {
  const { type, minimum = 0, maximum = 0 } = schema;
  if (type === "object") return undefined;
  if (type === "boolean") return typeof value === "boolean" ? undefined : "is not true or false";
  if (schema.items !== undefined)
    return Array.isArray(value) && value.every((item) => typeof item === "string")
      ? undefined
      : "is not a list of texts";
  if (type === "array")
    return Array.isArray(value) && value.length > 0 ? undefined : "is not a list of one or more fields";
  if (type !== "string") {
    const fits = typeof value === "number" && value >= minimum && value <= maximum;
    if (fits && (type === "number" || Number.isInteger(value))) return undefined;
    return `is ${JSON.stringify(value)}, not a ${type === "integer" ? "whole " : ""}number from ${minimum} to ${maximum}`;
  }
  if (typeof value !== "string") return `is ${JSON.stringify(value)}, not text`;
  return (schema.enum?.includes(value) ?? true)
    ? undefined
    : `cannot be "${value}"${suggestion(value, schema.enum ?? [])}`;
}

function* objectFaults(properties: Properties, given: unknown, contents: string): Generator<string> {
  if (!isObject(given)) return yield `must be an object with ${contents}`;
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(properties, key)) yield `"${key}" is not known${suggestion(key, Object.keys(properties))}`;
  }
  const type = FIELD_TYPES.find((known) => known === given.type);
  for (const key in properties) {
    const property = properties[key];
    if (given[key] === undefined) {
      if (property.required === true || (type !== undefined && property.neededBy === type)) yield `"${key}" is missing`;
      continue;
    }
    const fault = valueFault(property, given[key]);
    if (fault !== undefined) yield `"${key}" ${fault}`;
    else if (type !== undefined && property.of?.includes(type) === false) yield `a ${type} field takes no "${key}"`;
  }
}

function* charsetFaults(given: unknown, unit: Unit): Generator<string> {
  if (!isObject(given) || typeof given.charset !== "string") return;
  if (unit === "word") {
    if (!isWordCharset(given.charset)) yield `the characters in words are "bcd" or "ascii9", not "${given.charset}"`;
    return;
  }
  try {
    charsetNamed(given.charset);
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    yield isWordCharset(given.charset)
      ? `${given.charset} lies in words; give the layout "unit": "word"`
      : error.message;
  }
}

function* keyFaults(owner: unknown, unit: Unit, depth: number): Generator<string> {
  const fields: unknown[] = isObject(owner) && Array.isArray(owner.fields) ? owner.fields : [];
  if (fields.length > 0 && depth > DEEPEST_GROUP) return yield `groups nest more than ${DEEPEST_GROUP} deep`;
  for (const [index, field] of fields.entries()) {
    const label = `field ${isObject(field) && typeof field.name === "string" ? `"${field.name}"` : index + 1}`;
    for (const fault of objectFaults(FIELD_PROPERTIES, field, "a name, offset, length and type"))
      yield `${label}: ${fault}`;
    for (const fault of charsetFaults(field, unit)) yield `${label}: ${fault}`;
    if (isObject(field) && field.when !== undefined)
      for (const fault of objectFaults(WHEN_PROPERTIES, field.when, '"field" and "values"'))
        yield `${label}, "when": ${fault}`;
    yield* keyFaults(field, unit, depth + 1);
  }
}

/** A field as messages name it. */
function placeOf(field: FieldDefinition, unit: Unit): string {
  const [first, last] = [field.offset, endOf(field) - 1];
  return `"${field.name}" (${first === last ? `${unit} ${first}` : `${unit}s ${first}-${last}`})`;
}

export function* fieldsPast(
  fields: readonly FieldDefinition[],
  recordLength: number,
  unit: Unit = "byte",
): Generator<string> {
  for (const field of fields) {
    if (endOf(field) > recordLength)
      yield `field ${placeOf(field, unit)} runs past the record of ${recordLength} ${unit}s`;
  }
}

interface Claim {
  readonly field: FieldDefinition;
  readonly start: number;
  readonly end: number;
}

function* overlaps(claims: Claim[], unit: Unit): Generator<string> {
  let furthest: Claim | undefined;
  for (const claim of claims.sort((left, right) => left.start - right.start)) {
    if (furthest !== undefined && claim.start < furthest.end)
      yield `fields ${placeOf(furthest.field, unit)} and ${placeOf(claim.field, unit)} overlap`;
    if (claim.end > (furthest?.end ?? 0)) furthest = claim;
  }
}

/** Alternatives share their bytes, and so may bit fields that are cut from one number. */
function* overlapFaults(fields: readonly FieldDefinition[], unit: Unit): Generator<string> {
  const claims: Claim[] = [];
  const numbers = new Map<string, Claim[]>();
  for (const area of areasOf(fields)) {
    const field = area.reduce((longest, other) => (endOf(other) > endOf(longest) ? other : longest));
    const { offset, length, byteOrder = "big", bit = 0, bits = Infinity } = field;
    const key = `${offset} ${length} ${endOf(field)} ${byteOrder}`;
    const isPart = area.length === 1 && isBitField(field);
    if (!isPart || !numbers.has(key)) claims.push({ field, start: offset, end: endOf(field) });
    if (!isPart) continue;
    if (!numbers.has(key)) numbers.set(key, []);
    numbers.get(key)?.push({ field, start: bit, end: bit + bits });
  }
  yield* overlaps(claims, unit);
  for (const parts of numbers.values()) yield* overlaps(parts, unit);
}

function* nameFaults(fields: readonly FieldDefinition[]): Generator<string> {
  const earlier = new Map<string, FieldDefinition>();
  for (const field of fields) {
    const { name, offset, redefines } = field;
    if (/^(\s|\$|__proto__$|$)|\s$|[\r\n]/.test(name))
      yield `${JSON.stringify(name)} cannot name a field: it is empty, reserved, or has stray white space`;
    else if (earlier.has(name.toLowerCase())) yield `two fields are named "${name}"`;
    if (redefines !== undefined && earlier.get(redefines.toLowerCase())?.offset !== offset)
      yield `field "${name}" redefines "${redefines}", which is no earlier field of its group at offset ${offset}`;
    earlier.set(name.toLowerCase(), field);
  }
}

function* groupFaults(fields: readonly FieldDefinition[], unit: Unit, arrays: number): Generator<string> {
  yield* nameFaults(fields);
  yield* overlapFaults(fields, unit);
  for (const field of fields) {
    const { name, type, offset, length, occurs, fields: members = [] } = field;
    const depth = occurs === undefined ? arrays : arrays + 1;
    if (depth > DEEPEST_ARRAY) return yield `field "${name}": arrays nest more than ${DEEPEST_ARRAY} deep`;
    if (field.dependingOn !== undefined && occurs === undefined) yield `field "${name}": "dependingOn" needs "occurs"`;
    const takesBits = unit === "word" ? type !== "group" : type === "uint" || type === "int";
    if (isBitField(field) && !takesBits) yield `field "${name}": a ${type} field takes no "bit" or "bits"`;
    for (const member of members.filter((member) => member.offset < offset || endOf(member) > offset + length))
      yield `field ${placeOf(member, unit)} lies outside its group ${placeOf({ ...field, occurs: 1 }, unit)}; offsets count from the start of the record`;
    if (members.length > 0) yield* groupFaults(members, unit, depth);
  }
}

/** With each element of an array counted, and each group. */
function fieldCount(fields: readonly FieldDefinition[]): number {
  return fields.reduce((count, { occurs = 1, fields = [] }) => count + occurs * (1 + fieldCount(fields)), 0);
}

function* arrangementFaults(definition: RecordLayoutDefinition): Generator<string> {
  const { fields, recordLength = LONGEST_RECORD, unit = "byte" } = definition;
  yield* groupFaults(fields, unit, 0);
  yield* fieldsPast(fields, recordLength, unit);
  if (fieldCount(fields) > MOST_FIELDS) yield `with each element of its arrays, it has more than ${MOST_FIELDS} fields`;
}

const MOST_FAULTS = 20;

/** Throws all of a layout's faults as one error, a line each. */
export function refuseLayout(name: string, faults: Iterable<string>): void {
  const lines = [...new Set(faults)].map((fault) => `${name}: ${fault}`);
  if (lines.length > MOST_FAULTS) lines.splice(MOST_FAULTS, Infinity, `and ${lines.length - MOST_FAULTS} more faults`);
  if (lines.length > 0) throw new InputError(lines.join("\n"));
}

/** Checks a value, whatever its static type says. `name` labels the messages. */
export function checkDefinition(given: unknown, name: string): asserts given is RecordLayoutDefinition {
  const unit = isObject(given) && given.unit === "word" ? "word" : "byte";
  const own = [...objectFaults(LAYOUT_PROPERTIES, given, '"fields"'), ...charsetFaults(given, unit)];
  refuseLayout(name, [...own, ...keyFaults(given, unit, 1)]);
  refuseLayout(name, arrangementFaults(given as RecordLayoutDefinition));
}
