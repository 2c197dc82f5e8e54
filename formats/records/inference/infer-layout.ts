import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, ebcdic037, iso646, latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { Key } from "../../access/keys.ts";
import { has } from "../../media/arguments.ts";
import {
  anIterable,
  aNumber,
  aString,
  listOf,
  objectOf,
  oneOf,
  optionsArgument,
  someBytes,
  unlessIndex,
  type Shape,
} from "../../media/options.ts";
import { LONGEST_RECORD, SIGNS, type RecordLayoutDefinition, type Sign } from "../layout/definition.ts";
import { bestCharset } from "./characters.ts";
import { fieldOf, type InferredField } from "./fields.ts";
import { latticeOf, scoresIn } from "./lattice.ts";
import { columnsIn, Sample } from "./sample.ts";
import { bestSegments, type Segment } from "./segmentation.ts";
import { surveyOf } from "./survey.ts";
import { WEIGHTS } from "./weights.ts";

export interface InferenceOptions {
  /** By default EBCDIC 037, ISO 646 or Latin-1, by which gives most text. */
  readonly charset?: string;
  /** The file's keys, as `FileEntry.indexes` has them. Their edges are likely to be those of fields. */
  readonly keys?: readonly Key[];
  /** The sign that zoned numbers usually have on the machine. `system-ten` is not looked for without it. */
  readonly sign?: Sign;
}

/** Its fields cover every byte of the longest record. */
export interface InferredLayout extends RecordLayoutDefinition {
  readonly inferred: true;
  readonly recordLength: number;
  readonly charset: string;
  readonly fields: readonly InferredField[];
}

const KEY_ITEM = objectOf({ offset: aNumber, length: aNumber }, "offset", "length");

const OPTIONS: Shape<InferenceOptions> = {
  charset: aString,
  keys: listOf((what, key) => ({
    items: listOf(KEY_ITEM)(`the items of ${what}`, (key as Partial<Key> | null)?.items),
  })),
  sign: oneOf(SIGNS),
};

export const USUAL_CHARSETS: readonly Charset[] = [iso646, ebcdic037, latin1];

/** `charsets` are those that the records may be in, the likeliest first. */
export function layoutOfSample(
  { records, seen, shortest, longest }: Sample,
  charsets: readonly Charset[],
  { keys = [], sign }: Omit<InferenceOptions, "charset">,
): InferredLayout {
  if (longest === 0)
    throw new InputError(`no layout can be inferred from ${seen === 0 ? "no records" : "empty records"}`);
  if (longest > LONGEST_RECORD)
    throw new InputError(`a record has ${longest} bytes, and a layout describes at most ${LONGEST_RECORD}`);
  const survey = surveyOf(records, bestCharset(records, columnsIn(records), charsets), sign);
  const lattice = latticeOf(survey, keys);
  const segments: Segment[] = bestSegments(lattice, scoresIn(lattice, WEIGHTS));
  if (lattice.length < longest)
    segments.push({ kind: "unknown", start: lattice.length, end: longest, shape: "plain", probability: 0 });
  const fields = segments.map((segment) => fieldOf(segment, survey));
  const varying = shortest < longest && { varyingLength: true };
  return { version: 2, inferred: true, recordLength: longest, ...varying, charset: survey.charset.name, fields };
}

/** Proposes a layout from a file's records: their bytes, or what `Volumes.records` gives. It keeps only a sample. */
export function inferLayout(
  records: Iterable<Uint8Array | { readonly bytes: Uint8Array }>,
  options: InferenceOptions = {},
): InferredLayout {
  options = optionsArgument("inferLayout", unlessIndex(options), OPTIONS);
  const charsets = options.charset === undefined ? USUAL_CHARSETS : [charsetNamed(options.charset)];
  const sample = new Sample();
  for (const record of anIterable("the records of inferLayout", records)) {
    const bytes = has(record, "bytes") ? (record as { readonly bytes: unknown }).bytes : record;
    sample.add(someBytes("a record of inferLayout", bytes));
  }
  return layoutOfSample(sample, charsets, options);
}
