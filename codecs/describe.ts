import type { Charset } from "./charset.ts";
import { countsText, LEVELS, type Evidence, type EvidenceCounts, type EvidenceLevel } from "./evidence.ts";
import type { Field, Fields } from "./field.ts";
import { optionFlag } from "./options.ts";
import type { Count, KeywordCodes } from "./terms.ts";
import { plural } from "./wording.ts";

/** What a description needs of a layout. */
interface Described {
  readonly fields: Fields;
  readonly charset: Charset;
  readonly declaration: { readonly words?: number | "varies" };
  readonly evidence: Evidence;
  readonly evidenceCounts: EvidenceCounts;
}

/** One line of a layout's table. */
export interface FieldRow {
  /** `[]` marks the items of an array, and `(name)` a variant. */
  readonly path: string;
  /** From the start of the structure, for the first item of an array; `NaN` where the data decides. */
  readonly bit: number;
  readonly bits: number;
  readonly type: string;
  readonly meaning: string;
  readonly evidence: EvidenceLevel;
  readonly basis: string;
  /** The named codes of an enumeration. */
  readonly names?: ReadonlyMap<number | string, string>;
}

function countText(count: Count): string {
  if (typeof count === "number") return String(count);
  if ("leaving" in count) return count.leaving === 0 ? "the rest" : `the rest but ${count.leaving} bytes`;
  const plus = count.plus ?? 0;
  const source = "from" in count ? count.from : optionFlag(count.option);
  return plus === 0 ? source : `${source} ${plus < 0 ? "-" : "+"} ${Math.abs(plus)}`;
}

function typeOf({ shape, bits }: Field, charset: Charset): string {
  if ("label" in shape) return shape.label;
  switch (shape.kind) {
    case "integer":
      return `${shape.signed ? "int" : "uint"}${bits}${shape.littleEndian ? ", little-endian" : ""}`;
    case "text":
      return `text (${countText(shape.length)}), ${(shape.charset ?? charset).name}`;
    case "bytes":
      return `bytes (${countText(shape.length)})`;
    case "enumeration":
      return `code, ${typeOf(shape.base, charset)}`;
    case "array":
      return `array (${countText(shape.count)})`;
    case "list":
      return `list after a ${shape.prefix.bits}-bit count`;
    case "repeat":
      return "list";
    case "tagged":
      return "one of";
    default:
      return shape.kind;
  }
}

/** An indirect code's keyword has a full stop in front. */
function keywordsByCode({ codes }: KeywordCodes): Map<string, string> {
  return new Map(codes.map(({ code, keyword, values }) => [code, values === undefined ? `.${keyword}` : keyword]));
}

/** An optional tail and its part have one line, with the weaker evidence of the two. */
function evidenceOf({ shape, evidence }: Field): Evidence {
  const inner = "part" in shape ? evidenceOf(shape.part) : evidence;
  return LEVELS.indexOf(inner.level) > LEVELS.indexOf(evidence.level) ? inner : evidence;
}

function* rowsOfField(field: Field, path: string, bit: number, charset: Charset): Generator<FieldRow> {
  const { shape, meaning, bits = NaN } = field;
  const evidence = evidenceOf(field);
  const names = shape.kind === "enumeration" ? shape.names : "codes" in shape ? keywordsByCode(shape) : undefined;
  yield {
    path,
    bit,
    bits,
    type: typeOf(field, charset),
    meaning,
    evidence: evidence.level,
    basis: evidence.basis,
    ...(names && { names }),
  };
  if ("fields" in shape) {
    const prefix = shape.kind === "frontCoded" ? `${path}[].` : `${path}.`;
    yield* rowsOfFields(shape.fields, prefix, bit, charset);
  }
  if ("part" in shape) yield* [...rowsOfField(shape.part, path, bit, charset)].slice(1);
  if ("control" in shape) yield* rowsOfField(shape.control, `${path}[].control`, bit, charset);
  if ("prefix" in shape) yield* rowsOfField(shape.prefix, `${path}.length`, bit, charset);
  if ("item" in shape)
    yield* rowsOfField(shape.item, `${path}[]`, bit + ("prefix" in shape ? (shape.prefix.bits ?? NaN) : 0), charset);
  if ("variants" in shape) {
    for (const [name, fields] of Object.entries(shape.variants))
      yield* rowsOfFields(fields, `${path}(${name}).`, bit, charset);
  }
}

function* rowsOfFields(fields: Fields, prefix: string, start: number, charset: Charset): Generator<FieldRow> {
  let bit = start;
  for (const [name, field] of Object.entries(fields)) {
    yield* rowsOfField(field, prefix + name, bit, charset);
    bit += field.bits ?? NaN;
  }
}

/** Every field of a layout, parts after their wholes. */
export function fieldRows(layout: Described): FieldRow[] {
  return [...rowsOfFields(layout.fields, "", 0, layout.charset)];
}

/** A structure's grade with the counts that it comes from, such as `inferred (fields: 11 documented, 2 inferred)`. */
export function gradeText({ evidence, evidenceCounts }: Described): string {
  return `${evidence.level} (fields: ${countsText(evidenceCounts)})`;
}

/** A position as `byte` or `byte.bit`; in a structure of words, as `word` or `word.bit`. */
export function placeText(layout: Described, bit: number): string {
  const unit = layout.declaration.words === undefined ? 8 : 36;
  if (Number.isNaN(bit)) return "varies";
  return bit % unit === 0 ? String(bit / unit) : `${Math.floor(bit / unit)}.${bit % unit}`;
}

/** A width in the structure's own unit where it is whole, and in bits otherwise. */
export function widthText(layout: Described, bits: number = NaN): string {
  const [unit, name] = layout.declaration.words === undefined ? [8, "byte"] : [36, "word"];
  if (Number.isNaN(bits)) return "varies";
  return bits % unit === 0 ? plural(bits / unit, name) : plural(bits, "bit");
}
