// Says, before any record comes out, that a layout does not fit a file, and what is likely to be the cause.
import { readUint } from "../../../codecs/bytes.ts";
import type { RecordRun } from "../../access/records.ts";
import { describedFormat } from "../../labelled/record-file/blocks.ts";
import type { ByteSource } from "../../media/source.ts";
import { betterCharset, hasForeignFloats, sampleOf, sampleSize, trial } from "../../records/fit.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import type { RecordSource } from "../../records/source.ts";
import { evenSample } from "./plain-file.ts";

const DESCRIPTOR = 4;
const GLANCE = 1 << 16;
/** Of the other lengths that divide a file, so many of the nearest are tried. */
const MOST_LENGTHS = 32;
/** With more of all values than this not valid, something is wrong even if no one field is. */
const MOST_INVALID = 0.25;

export interface Fitting {
  readonly source: RecordSource;
  readonly layout: RecordLayout;
  /** The bytes that the layout says a record has. */
  readonly statedLength: number | undefined;
  /** The whole file, if it is a plain one with no descriptors. */
  readonly plain: ByteSource | undefined;
}

/** The length of every line with its end, if the file is lines of text and all are equal; 0 if they differ. */
function lineLength(file: ByteSource, longest: number): number | undefined {
  const bytes = file.read(0, Math.max(GLANCE, 4 * longest));
  if (bytes.some((byte) => byte < 9 || byte >= 0xf0)) return undefined;
  const ends = [...bytes.keys()].filter((at) => bytes[at] === 0x0a);
  const lengths = ends.map((end, index) => end - (ends[index - 1] ?? -1));
  if (lengths.length === 0 || lengths.some((length) => length > longest + 2)) return undefined;
  return lengths.every((length) => length === lengths[0]) ? lengths[0] : 0;
}

function betterLength(file: ByteSource, layout: RecordLayout, used: number, invalid: number): number | undefined {
  const { end } = layout.tree.root;
  // Much shorter records would leave too few fields to judge by.
  const shortest = end - Math.max(DESCRIPTOR, end / 10);
  const candidates = Array.from({ length: 2 * end + 256 }, (_, index) => index + 1)
    .filter((length) => length !== used && length >= shortest && file.size % length === 0 && file.size > length)
    .sort((left, right) => Math.abs(left - end) - Math.abs(right - end))
    .slice(0, MOST_LENGTHS);
  const scored = candidates.map((length) => {
    const records = evenSample(file, length, Math.min(sampleSize(layout), 20));
    return { length, invalid: trial(layout, records, length).invalid };
  });
  const [best] = scored.sort((left, right) => left.invalid - right.invalid);
  return best !== undefined && best.invalid <= invalid / 2 ? best.length : undefined;
}

function framingCause(file: ByteSource, layout: RecordLayout, used: number, invalid: number): string | undefined {
  // Some layouts describe the descriptor too.
  const described = invalid > 0 ? describedFormat(file.read(0, GLANCE), file.size, layout.charset) : undefined;
  if (described !== undefined)
    return `each record seems to have a descriptor (RDW) before it; try --record-format ${described[0]}`;
  const line = lineLength(file, used);
  if (line === undefined || line === used) return undefined;
  if (line >= layout.tree.root.end)
    return `each record seems to be followed by a line end; try --record-length ${line}`;
  return "the file seems to be lines of text that are shorter than the layout; pad them to its length";
}

function otherCause(
  { layout, plain, source }: Fitting,
  records: readonly Uint8Array[],
  invalid: number,
): string | undefined {
  const isDescribed = (record: Uint8Array): boolean =>
    record.length > DESCRIPTOR && readUint(record, 0, DESCRIPTOR) === record.length * 2 ** 16;
  if (records.length > 0 && records.every(isDescribed))
    return "each record seems to start with a descriptor (RDW) of 4 bytes that the layout lacks";
  const charset = betterCharset(layout, records);
  if (charset !== undefined) {
    const remedy =
      layout.definition.charset === undefined ? `--charset ${charset.name}` : `"charset": "${charset.name}"`;
    return `the character set seems to be ${charset.name}, not ${layout.charset.name}; try ${remedy}`;
  }
  const length = plain && betterLength(plain, layout, source.file?.recordLength ?? 0, invalid);
  if (length === undefined) return undefined;
  return `the record length seems to be ${length}; ${length < layout.tree.root.end ? "the layout describes more than that" : `try --record-length ${length}`}`;
}

function lengthSymptom(
  { layout, statedLength, plain, source }: Fitting,
  records: readonly Uint8Array[],
): string | undefined {
  const used = source.file?.recordLength || layout.recordLength;
  if (plain !== undefined && source.file !== undefined && plain.size % used !== 0)
    return `its ${plain.size} bytes are no whole number of records of ${used}`;
  const length = records[0]?.length;
  if (length === undefined || statedLength === undefined || records.some((record) => record.length !== length))
    return undefined;
  const mayBeShorter =
    layout.definition.varyingLength === true ||
    layout.tree.leaves.some(({ isOptional, shared }) => isOptional || shared !== undefined);
  const endsLine = (record: Uint8Array): boolean =>
    record.subarray(statedLength).every((byte) => byte === 0x0a || byte === 0x0d);
  // A machine of 16-bit words fills out a record of odd length.
  const isFilled = (record: Uint8Array): boolean =>
    statedLength % 2 === 1 && length === statedLength + 1 && record[statedLength] === layout.charset.space;
  const isWrong =
    length > statedLength
      ? !records.every(endsLine) && !records.every(isFilled)
      : length < statedLength && !mayBeShorter;
  return isWrong ? `its records have a length of ${length} bytes, and the layout describes ${statedLength}` : undefined;
}

function valueSymptom(failing: readonly string[], invalid: number, records: number): string | undefined {
  const names = failing
    .slice(0, 3)
    .map((name) => `"${name}"`)
    .join(", ");
  if (failing.length > 0)
    return `most values of ${names}${failing.length > 3 ? ` and ${failing.length - 3} more fields` : ""} are not valid`;
  return invalid > MOST_INVALID && records > 3
    ? `${Math.round(100 * invalid)}% of the first records' values are not valid`
    : undefined;
}

/** What shows in some records that the layout is not theirs, and the share of their values that are not valid. */
export function symptomsOf(fitting: Fitting, records: readonly Uint8Array[]): { symptoms: string[]; invalid: number } {
  const { invalid, failing } = trial(fitting.layout, records);
  const symptoms = [lengthSymptom(fitting, records), valueSymptom(failing, invalid, records.length)];
  return { symptoms: symptoms.filter((symptom) => symptom !== undefined), invalid };
}

/** No warning for a layout that fits the file, or the records that are `chosen` from it, if only some are. */
export function misfitWarnings(fitting: Fitting, deleted: boolean | undefined, chosen?: Iterable<RecordRun>): string[] {
  const { source, layout } = fitting;
  const ofFile = warningsOn(fitting, sampleOf(source.runs({ deleted, isStreamed: true }), layout, source.charset));
  // To find the chosen records may take a pass through the file, so that is left until it matters.
  const records = ofFile.length === 0 || chosen === undefined ? [] : sampleOf(chosen, layout, source.charset);
  return records.length > 0 && warningsOn(fitting, records).length === 0 ? [] : ofFile;
}

function warningsOn(fitting: Fitting, records: readonly Uint8Array[]): string[] {
  const { source, layout, plain } = fitting;
  const { symptoms, invalid } = symptomsOf(fitting, records);
  const framing = plain && framingCause(plain, layout, source.file?.recordLength ?? layout.recordLength, invalid);
  if (symptoms.length > 0 || framing !== undefined) {
    const cause = framing ?? otherCause(fitting, records, invalid);
    return [`the layout does not fit ${source.name}: ${[symptoms.join(", and "), cause].filter(Boolean).join("; ")}`];
  }
  return hasForeignFloats(layout, records)
    ? [
        `${source.name} has floats that an IBM machine would not have stored so; if they are IEEE 754, give --float ieee, or "encoding": "ieee"`,
      ]
    : [];
}
