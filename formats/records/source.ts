import type { Charset } from "../../codecs/charset.ts";
import { InputError } from "../../codecs/errors.ts";
import { octalWordsIn } from "../../codecs/notations/word-text.ts";
import { recordsIn, type RecordRequest, type RecordRun } from "../access/records.ts";
import type { FileEntry, System } from "../access/system.ts";
import { compareFits, sampleOf } from "./fit.ts";
import { layoutOfSample, USUAL_CHARSETS, type InferredLayout } from "./inference/infer-layout.ts";
import { Sample } from "./inference/sample.ts";
import { fieldBytes, fieldCharset } from "./layout/field-bytes.ts";
import { RecordLayout } from "./layout/record-layout.ts";
import { templateIn, type WithLayout } from "./layout/template.ts";

/** Something to extract: a file, or the blocks of a tape file. */
export interface RecordSource {
  readonly name: string;
  readonly charset: Charset;
  /** The user has named it. */
  readonly isCharsetSure: boolean;
  readonly file?: FileEntry;
  readonly system?: System;
  /** Roughly, for showing progress. */
  readonly bytes: number;
  runs(request: RecordRequest): Iterable<RecordRun>;
}

type Warn = (message: string) => void;

/** A layout need not say whether unused elements are stored. Where that moves other fields, the records decide. */
function withArraysSettled(layout: RecordLayout, source: RecordSource, warn: Warn): RecordLayout {
  if (!layout.mayBeFull) return layout;
  const full = layout.with({ arrays: "full" });
  const records = sampleOf(source.runs({}), layout, source.charset);
  const order = compareFits([layout, records], [full, records]);
  if (order > 0)
    warn(
      `${source.name} seems to store the unused elements of arrays, and is read so; --arrays full says it, to import too`,
    );
  else if (order === 0 && records.length > 0 && records.every(({ length }) => length >= layout.tree.root.end))
    warn(
      `${source.name} does not show whether it stores the unused elements of arrays; it is read as if not, unless you give --arrays full`,
    );
  return order > 0 ? full : layout;
}

/** Of a file whose records cannot be longer than those seen, no more is read. */
const [ENOUGH_BYTES, ENOUGH_RECORDS] = [32 << 20, 500_000];

/** A layout for some of a source's records; undefined if they hold nothing. The same records always give the same. */
export function inferFrom(source: RecordSource, runs: Iterable<RecordRun>): InferredLayout | undefined {
  const { file, system, isCharsetSure } = source;
  const sample = new Sample();
  for (const record of recordsIn(runs)) {
    const bytes = fieldBytes(record, source.charset, false);
    // A record that damage has cut short does not show that lengths vary.
    if (record.doubt === undefined || bytes.length >= sample.longest) sample.add(bytes);
    const isEnough = sample.seen >= ENOUGH_RECORDS || sample.seen * sample.longest >= ENOUGH_BYTES;
    if (isEnough && sample.longest === file?.recordLength) break;
  }
  if (sample.longest === 0) return undefined;
  const charsets = [fieldCharset(source.charset), ...(isCharsetSure ? [] : USUAL_CHARSETS)];
  return layoutOfSample(sample, charsets, { keys: file?.indexes, sign: system?.zonedSign });
}

const RECORDS_GLANCED = 200;

/** A warning if a layout of bytes would lie on records of words, or the reverse. */
export function unitWarnings(source: RecordSource, isWords: boolean): string[] {
  let seen = 0;
  for (const { number, length, text } of source.system?.hasWords === true ? source.runs({ isStreamed: true }) : []) {
    if (seen++ === RECORDS_GLANCED) break;
    if ((text !== undefined && length !== text.length && octalWordsIn(text) !== undefined) === isWords) continue;
    const misfit = isWords
      ? "is text, so it needs a layout of bytes, not of words"
      : "is 36-bit words, and a layout of bytes lies on their octal digits, not on their values; use a layout of words";
    return [`record ${number} of ${source.name} ${misfit}`];
  }
  return [];
}

/** A request's layout, fitted to the records of a source. */
export function layoutFor(
  source: RecordSource,
  request: WithLayout,
  warn: Warn = () => undefined,
): RecordLayout | undefined {
  const template = templateIn(request);
  if (template === undefined || request.layout instanceof RecordLayout)
    return request.layout as RecordLayout | undefined;
  const { name, system, charset, file } = source;
  const fit = (recordLength: number | undefined): RecordLayout => template.fit({ system, charset, recordLength });
  let layout: RecordLayout;
  try {
    layout = fit(file?.recordLength || undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const excess = fit(undefined).tree.root.end - (file?.recordLength ?? 0);
    const cause =
      excess === 4
        ? "does it count a descriptor (RDW) before each record?"
        : "is it for another file, or another record length?";
    throw new InputError(
      `${error.message}\nThe layout does not fit ${name}, as it is ${excess} longer than a record; ${cause}`,
    );
  }
  for (const warning of unitWarnings(source, layout.isWords)) warn(warning);
  return withArraysSettled(layout, source, warn);
}
