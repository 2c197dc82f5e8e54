// Where the fields of a layout lie. Offsets are those of the first element of any array.
import { endOf, type FieldDefinition } from "../../../formats/records/layout/definition.ts";

/** The position of a field among the layout's, then among those of its group, and so on. */
export type Path = readonly number[];

export interface Holder {
  readonly fields?: readonly FieldDefinition[];
}

export interface PlacedField {
  readonly path: Path;
  readonly field: FieldDefinition;
}

/** The groups around a field, the outermost first, and then the field. */
export function lineageOf({ fields = [] }: Holder, [position, ...rest]: Path): FieldDefinition[] {
  return position === undefined ? [] : [fields[position], ...lineageOf(fields[position], rest)];
}

export function namesAlong(layout: Holder, path: Path): string[] {
  return lineageOf(layout, path).map(({ name }) => name);
}

export function fieldAt(layout: Holder, path: Path): FieldDefinition {
  return lineageOf(layout, path)[path.length - 1];
}

/** Every field that is no group, in the layout's order. */
export function leavesOf({ fields = [] }: Holder, within: Path = []): PlacedField[] {
  return fields.flatMap((field, position) => {
    const path = [...within, position];
    return field.fields === undefined ? [{ path, field }] : leavesOf(field, path);
  });
}

const covers = ({ offset, length }: FieldDefinition, at: number): boolean => at >= offset && at < offset + length;

export interface FoundField extends PlacedField {
  /** How far the array element with the byte lies from the first. */
  readonly shift: number;
}

/** The field that has a byte. Of alternatives it takes the one on the way to `near`, or else the first. */
export function leafAt({ fields = [] }: Holder, at: number, [near, ...nearer]: Path = []): FoundField | undefined {
  for (const position of near < fields.length ? [near, ...fields.keys()] : fields.keys()) {
    const field = fields[position];
    if (at < field.offset || at >= endOf(field)) continue;
    const shift = at - field.offset - ((at - field.offset) % field.length);
    if (field.fields === undefined) return { path: [position], field, shift };
    const inner = leafAt(field, at - shift, position === near ? nearer : []);
    if (inner !== undefined) return { ...inner, path: [position, ...inner.path], shift: shift + inner.shift };
  }
  return undefined;
}

/** Bytes that no field has, in the group at `path`. */
export interface Gap {
  readonly path: Path;
  readonly offset: number;
  readonly length: number;
}

/** The gap in which a byte lies; undefined if a field has it. The holder's own bytes run from `start` to `end`. */
export function gapAt(holder: Holder, at: number, start: number, end: number, path: Path = []): Gap | undefined {
  const { fields = [] } = holder;
  const position = fields.findIndex((field) => at >= field.offset && at < endOf(field));
  if (position >= 0) {
    const group = fields[position];
    if (group.fields === undefined || !covers(group, at)) return undefined;
    return gapAt(group, at, group.offset, group.offset + group.length, [...path, position]);
  }
  const offset = fields.map(endOf).reduce((last, edge) => (edge <= at ? Math.max(last, edge) : last), start);
  const after = fields.reduce((next, field) => (field.offset > at ? Math.min(next, field.offset) : next), end);
  return at < after ? { path, offset, length: after - offset } : undefined;
}
