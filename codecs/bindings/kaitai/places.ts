// Where a field stands, and what that means for the way in which Kaitai reads it.
import { partsOf, storedField, type Field, type Shape } from "../../field.ts";
import { Inexpressible } from "../target.ts";
import type { Earlier } from "./expressions.ts";

export interface Place {
  /** For the names of its types. */
  readonly path: string;
  readonly earlier: Earlier;
  /** Its bit within a byte; NaN if the data decides. */
  readonly phase: number;
  /** Its bit in the whole structure; NaN if the data decides, or within a room that has a stream of its own. */
  readonly bit: number;
  /** Whether the stream is one of 36-bit words. */
  readonly isInWords: boolean;
  /**
   * The compiler skips to the next byte between a bit field and a nested type, but not between two nested types.
   * So such a bit field moves into a type of its own, as `value`.
   */
  readonly wrapsBits?: boolean;
}

/** The same place, as a type within the attribute sees it. */
export function inside(place: Place, path: string = place.path): Place {
  const { attributes, way } = place.earlier;
  return { ...place, path, earlier: { attributes, way: `_parent.${way}` }, wrapsBits: false };
}

/** The bits by which a field moves the position within a byte; NaN if the data decides. */
export function shiftOf(field: Field): number {
  const { bits, shape } = storedField(field);
  const total = (parts: readonly Field[]): number => parts.reduce((sum, part) => sum + shiftOf(part), 0) % 8;
  if (bits !== undefined) return bits % 8;
  if (shape.kind === "group") return total(partsOf(field));
  if (shape.kind === "text") return (shape.charset?.bits ?? 8) % 8 === 0 ? 0 : NaN;
  if (shape.kind === "tagged")
    return Object.values(shape.variants).every((fields) => total(Object.values(fields)) === 0) ? 0 : NaN;
  if ("part" in shape) return shiftOf(shape.part) === 0 ? 0 : NaN;
  if ("item" in shape) return shiftOf(shape.item) !== 0 ? NaN : "prefix" in shape ? shiftOf(shape.prefix) : 0;
  return shape.kind === "wordRecords" ? NaN : 0;
}

export function itemPhase(item: Field, phase: number): number {
  return shiftOf(item) === 0 ? phase : NaN;
}

/** Few of Kaitai's runtimes know EBCDIC, and none other widths, so such text is given as its codes. */
export function isRunOfCodes(field: Field, phase: number): boolean {
  const { shape } = storedField(field);
  return shape.kind === "text" && (phase !== 0 || (shape.charset?.bits ?? 8) !== 8);
}

/** An attribute cannot repeat twice, or be absent twice, so an item that does gets a type of its own. */
export function needsOwnType(item: Field, phase: number): boolean {
  const kinds: readonly Shape["kind"][] = [
    "array",
    "list",
    "repeat",
    "optional",
    "frontCoded",
    "wordRecords",
    "keywordList",
  ];
  return kinds.includes(item.shape.kind) || isRunOfCodes(item, phase);
}

export function isNativeInteger(bits: number, phase: number): boolean {
  return phase === 0 && [8, 16, 32].includes(bits);
}

/** Whether a field's attribute has a type such as `b3`. */
export function isBitField(field: Field, phase: number): boolean {
  const { shape, bits = 0 } = storedField(field);
  const part = "item" in shape ? shape.item : "part" in shape ? shape.part : undefined;
  if (part !== undefined)
    return !needsOwnType(part, itemPhase(part, phase)) && isBitField(part, itemPhase(part, phase));
  if (shape.kind === "integer")
    return !isNativeInteger(bits, phase) && !shape.signed && !shape.littleEndian && bits <= 32;
  if (shape.kind === "custom") return (phase !== 0 || bits % 8 !== 0) && bits <= 32;
  return shape.kind === "flag" || isRunOfCodes(field, phase);
}

/** The bits from a place to the end of its room. */
export function roomExpression({ phase, bit, isInWords }: Place): string {
  const end = isInWords ? "_io.size * 8 / 36 * 36" : "_io.size * 8";
  if (!Number.isNaN(bit)) return `${end} - ${bit}`;
  if (Number.isNaN(phase)) throw new Inexpressible("the room after a field that may end inside a byte is not known");
  return `${end} - _io.pos * 8${phase === 0 ? "" : ` + ${8 - phase}`}`;
}
