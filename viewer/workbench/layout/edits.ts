// The layout editor's operations. Each gives a new layout that passes its checks, or throws an `InputError` that says
// why not. Only `fillGap` changes which bytes the fields cover.
import { InputError } from "../../../codecs/errors.ts";
import {
  DATE_FORMATS,
  FLOAT_ENCODINGS,
  isBitField,
  SIGNS,
  type FieldDefinition,
  type FieldType,
  type RecordLayoutDefinition as Definition,
} from "../../../formats/records/layout/definition.ts";
import { UniqueNames } from "../../../formats/records/layout/names.ts";
import { RecordLayout, type RecordLayoutOptions } from "../../../formats/records/layout/record-layout.ts";
import { isInvalid } from "../../../formats/records/layout/row.ts";
import { FIELD_PROPERTIES } from "../../../formats/records/layout/schema.ts";
import { fieldAt, lineageOf, namesAlong, type Gap, type Holder, type Path } from "./places.ts";

/** What a layout leaves to the file that it describes. */
export type LayoutFit = Omit<RecordLayoutOptions, "name">;

/** A type, with the keys that only some types take. */
export type Storage = Partial<FieldDefinition> & { readonly type: FieldType };

type Fields = readonly FieldDefinition[];

const CHARACTER_TYPES: readonly FieldType[] = ["text", "zoned", "date", "edited"];
const GUESS_KEYS: readonly string[] = ["confidence", "samples"];

export function checked(definition: Definition, fit: LayoutFit): RecordLayout {
  return new RecordLayout(definition, { ...fit, name: "the layout" });
}

/** The keys that a field of some type takes, and not every field. */
export function storageKeys(type: FieldType): (keyof FieldDefinition)[] {
  const keys = Object.keys(FIELD_PROPERTIES) as (keyof FieldDefinition)[];
  return keys.filter((key) => FIELD_PROPERTIES[key].of?.includes(type) === true);
}

function without<Value extends object>(value: Value, keys: readonly string[]): Value {
  const kept = Object.entries(value).filter(([key, held]) => held !== undefined && !keys.includes(key));
  return Object.fromEntries(kept) as Value;
}

/** The field with another storage. What inference said of it no longer holds. */
function stored(field: FieldDefinition, storage: Storage): FieldDefinition {
  return without({ ...without(field, [...storageKeys(field.type), ...GUESS_KEYS]), ...storage }, []);
}

/** The layout with other fields in the group at `path`. */
function withFields<Own extends Holder>(holder: Own, path: Path, change: (fields: Fields) => Fields): Own {
  const [{ fields = [] }, [position, ...rest]] = [holder, path];
  if (position === undefined) return { ...holder, fields: change(fields) };
  return { ...holder, fields: fields.with(position, withFields(fields[position], rest, change)) };
}

function replaced(definition: Definition, path: Path, ...fields: Fields): Definition {
  return withFields(definition, path.slice(0, -1), (own) => own.toSpliced(path[path.length - 1], 1, ...fields));
}

function siblingsOf(definition: Definition, path: Path): Fields {
  return (lineageOf(definition, path).at(-2) ?? definition).fields ?? [];
}

/** Those of some layouts that pass their checks. If none does, it throws the fault of the last. */
function soundAmong(candidates: readonly Definition[], fit: LayoutFit): RecordLayout[] {
  let fault: InputError | undefined;
  const sound = candidates.flatMap((candidate) => {
    try {
      return checked(candidate, fit);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error;
      return [];
    }
  });
  if (sound.length === 0) throw fault;
  return sound;
}

const firstSound = (candidates: readonly Definition[], fit: LayoutFit): Definition =>
  soundAmong(candidates, fit)[0].definition;

function freshName(siblings: Fields, offset: number): string {
  const names = new UniqueNames("_");
  for (const { name } of siblings) names.claim(name);
  return names.claim(`field_${offset}`);
}

const isSameName = (one: string | undefined, other: string): boolean => one?.toLowerCase() === other.toLowerCase();

/** An array, an alternative, or a field that only some records have. It must keep its bytes under one name. */
function isBound(field: FieldDefinition, siblings: Fields): boolean {
  const isRedefined = siblings.some(({ redefines }) => isSameName(redefines, field.name));
  return isRedefined || (field.occurs ?? field.redefines ?? field.when) !== undefined;
}

/** What can still be said of the bytes of some fields when they are cut or joined, the likeliest first. */
function storagesFrom(fields: Fields): Storage[] {
  const [{ type, charset, pad }] = fields;
  const areAlike = fields.every((field) => field.type === type);
  const likely: Storage[] = [];
  if (fields.every((field) => field.type === "zoned" && field.sign === "none" && field.scale === undefined))
    likely.push({ type, charset, sign: "none" });
  else if (fields.every((field) => CHARACTER_TYPES.includes(field.type)))
    likely.push({ type: "text", charset, pad: areAlike ? pad : undefined });
  else if (areAlike && (type === "uint" || type === "filler")) likely.push({ type });
  return [...likely, { type: "bytes" }];
}

/** Cuts a field in two before the byte at `offset`. An array or an alternative becomes a group of the two. */
export function split(definition: Definition, path: Path, offset: number, fit: LayoutFit): Definition {
  const [field, siblings] = [fieldAt(definition, path), siblingsOf(definition, path)];
  const end = field.offset + field.length;
  if (isBitField(field)) throw new InputError(`${field.name} is a bit field, and cannot be split`);
  if (offset <= field.offset || offset >= end)
    throw new InputError(`to split ${field.name}, choose where its second part is to start`);
  const candidates = storagesFrom([field]).map((storage) => {
    const first = stored({ ...field, length: offset - field.offset }, storage);
    const second = stored({ name: freshName(siblings, offset), offset, length: end - offset, type: "bytes" }, storage);
    if (!isBound(field, siblings)) return replaced(definition, path, first, second);
    const member = without(first, ["occurs", "dependingOn", "redefines", "when"]);
    return replaced(definition, path, stored(field, { type: "group", fields: [member, second] }));
  });
  return firstSound(candidates, fit);
}

/** Makes one field of a field and the one that follows it in its group. */
export function join(definition: Definition, path: Path, fit: LayoutFit): Definition {
  const [field, siblings] = [fieldAt(definition, path), siblingsOf(definition, path)];
  const next = siblings.find(({ offset }) => offset === field.offset + field.length);
  const isPlain = (own: FieldDefinition): boolean =>
    own.fields === undefined && !isBitField(own) && !isBound(own, siblings);
  const odd = [field, next].find((own) => own !== undefined && !isPlain(own));
  if (odd !== undefined)
    throw new InputError(`${odd.name} is a group, an array, an alternative or a bit field, and cannot be joined`);
  if (next === undefined) throw new InputError(`no field of its group starts where ${field.name} ends`);
  const candidates = storagesFrom([field, next]).map((storage) => {
    const joined = stored({ ...field, length: field.length + next.length }, storage);
    return withFields(definition, path.slice(0, -1), (fields) =>
      fields.filter((own) => own !== next).map((own) => (own === field ? joined : own)),
    );
  });
  return firstSound(candidates, fit);
}

/** Gives a field another name, also where others refer to it. */
export function rename(definition: Definition, path: Path, name: string, fit: LayoutFit): Definition {
  const [field, siblings] = [fieldAt(definition, path), siblingsOf(definition, path)];
  const fullName = `.${namesAlong(definition, path).join(".")}`.toLowerCase();
  const renamed = (reference: string): string =>
    fullName.endsWith(`.${reference.toLowerCase()}`) ? reference.slice(0, -field.name.length) + name : reference;
  const followed = (own: FieldDefinition): FieldDefinition => ({
    ...own,
    ...(own === field && { name }),
    ...(siblings.includes(own) && isSameName(own.redefines, field.name) && { redefines: name }),
    ...(own.dependingOn !== undefined && { dependingOn: renamed(own.dependingOn) }),
    ...(own.when !== undefined && { when: { ...own.when, field: renamed(own.when.field) } }),
    ...(own.fields !== undefined && { fields: own.fields.map(followed) }),
  });
  return firstSound([{ ...definition, fields: definition.fields.map(followed) }], fit);
}

/** The ways in which a type may be stored, the usual first. */
function variantsOf({ length }: FieldDefinition, type: FieldType): Storage[] {
  if (type === "zoned" || type === "packed") return [undefined, ...SIGNS].map((sign) => ({ type, sign }));
  if (type === "date") return [...DATE_FORMATS, undefined].map((format) => ({ type, format }));
  if (type === "float") return FLOAT_ENCODINGS.map((encoding) => ({ type, encoding }));
  return [{ type, picture: type === "edited" ? `${"Z".repeat(length - 1)}9` : undefined }];
}

/** Gives a field another type, stored in the way that reads most of `records`. */
export function retype(
  definition: Definition,
  path: Path,
  type: FieldType,
  records: readonly Uint8Array[],
  fit: LayoutFit,
): Definition {
  const field = fieldAt(definition, path);
  const candidates = variantsOf(field, type).map((storage) => replaced(definition, path, stored(field, storage)));
  const invalidIn = (layout: RecordLayout): number =>
    records.reduce((count, record) => count + layout.read(record).cells.filter(isInvalid).length, 0);
  const scored = soundAmong(candidates, fit).map((layout) => ({ layout, invalid: invalidIn(layout) }));
  return scored.reduce((best, other) => (other.invalid < best.invalid ? other : best)).layout.definition;
}

/** Sets or removes one of the keys of a field's type, such as its scale. */
export function setKey(
  definition: Definition,
  path: Path,
  key: keyof FieldDefinition,
  value: string | number | boolean | undefined,
  fit: LayoutFit,
): Definition {
  const field = fieldAt(definition, path);
  if (!storageKeys(field.type).includes(key)) throw new InputError(`a ${field.type} field takes no "${key}"`);
  return firstSound([replaced(definition, path, without({ ...field, [key]: value }, GUESS_KEYS))], fit);
}

/** Makes a field of bytes that none has. */
export function fillGap(definition: Definition, { path, offset, length }: Gap, fit: LayoutFit): Definition {
  const filled = withFields(definition, path, (fields) => {
    const later = fields.findIndex((field) => field.offset > offset);
    const field: FieldDefinition = { name: freshName(fields, offset), offset, length, type: "bytes" };
    return fields.toSpliced(later < 0 ? fields.length : later, 0, field);
  });
  const isPastEnd = offset + length > (definition.recordLength ?? Infinity);
  return firstSound([isPastEnd ? { ...filled, recordLength: offset + length } : filled], fit);
}
