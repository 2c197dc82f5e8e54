// Finds the layout of a file's records: in a layout file or a copybook, or by inference.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { parseJson } from "../../../codecs/json-syntax.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { recordsIn } from "../../../formats/access/records.ts";
import { statesFormat } from "../../../formats/access/stated-format.ts";
import type { ReadOptions } from "../../../formats/api/detect.ts";
import { openGuessing, type GuessedFormat } from "../../../formats/api/extract/guess-format.ts";
import { openChosen, sourcesOf, type Choice } from "../../../formats/api/extract/open.ts";
import { proposeLayout } from "../../../formats/api/layout.ts";
import type { Medium } from "../../../formats/media/medium.ts";
import { layoutFromCopybook } from "../../../formats/records/copybook/index.ts";
import type { CopybookOptions } from "../../../formats/records/copybook/options.ts";
import type { RecordLayoutDefinition } from "../../../formats/records/layout/definition.ts";
import type { RecordLayout } from "../../../formats/records/layout/record-layout.ts";
import { layoutFor, type RecordSource } from "../../../formats/records/source.ts";
import type { LayoutFit } from "../layout/edits.ts";
import { bytesOf, openMedia, type GivenFile, type Subject } from "./images.ts";
import type { Remarks } from "./outcome.ts";
import type { WhichFile } from "./records.ts";

export interface LayoutRequest {
  readonly subject: Subject;
  readonly which: WhichFile;
  /** A layout's JSON, or a copybook. Without it, a layout is inferred. */
  readonly from?: GivenFile;
  readonly copybook?: CopybookOptions;
}

export interface FoundLayout {
  /** The name of the file that it describes. */
  readonly file: string;
  readonly definition: RecordLayoutDefinition;
  readonly fit: LayoutFit;
  /** How the records that it describes are stored, if that is not how they have been read so far. */
  readonly format?: GuessedFormat;
  readonly remarks: Remarks;
}

const LONGEST_LAYOUT = 100_000_000;

async function definitionIn(file: GivenFile, options: CopybookOptions): Promise<RecordLayoutDefinition> {
  const { name, size } = file;
  if (size > LONGEST_LAYOUT) throw new UsageError(`${name} has ${size} bytes, and is too long to be a layout`);
  const bytes = await bytesOf(file);
  const text = decodeText(bytes);
  const isJson = /^\s*[{[]/.test(text) || /\.json$/i.test(name);
  // Fitting it to the file checks it.
  return isJson ? (parseJson(text, name) as RecordLayoutDefinition) : layoutFromCopybook(bytes, { ...options, name });
}

function sourceOf(media: readonly Medium[], choice: Choice, options: ReadOptions): RecordSource {
  return sourcesOf(openChosen(media, choice, options), choice, () => undefined)[0];
}

function firstLength(source: RecordSource): number | undefined {
  for (const { bytes } of recordsIn(source.runs({}))) return bytes.length;
  return undefined;
}

/** Where no label says how long records are, `extract` goes by the layout. */
function formatBy(layout: RecordLayout, source: RecordSource, options: ReadOptions): GuessedFormat | undefined {
  const isLabelled = source.file !== undefined && (source.file.formatSource ?? "label") === "label";
  if (statesFormat(options) || isLabelled) return undefined;
  return firstLength(source) === layout.recordLength ? { recordLength: layout.recordLength } : undefined;
}

function fitted(source: RecordSource, choice: Choice, warnings: string[]): [RecordLayout, LayoutFit] {
  const layout = layoutFor(source, choice, (warning) => warnings.push(warning));
  if (layout === undefined) throw new InputError(`${choice.layoutName} holds no layout`);
  const { charset, sign, tree } = layout;
  const recordLength = source.file?.recordLength || undefined;
  return [layout, { charset: charset.name, sign, recordLength, arrays: tree.isShrunk ? "shrunk" : "full" }];
}

function inferred(media: readonly Medium[], choice: Choice, options: ReadOptions): FoundLayout {
  const { layout: definition, notes, findings, provisional, ...proposal } = proposeLayout(media, choice, options);
  const { format } = openGuessing(media, { ...choice, infer: true }, options);
  const [described, warnings] = [{ ...choice, layout: definition }, [...proposal.warnings]];
  const source = sourceOf(media, described, { ...options, ...format });
  const [, fit] = fitted(source, described, warnings);
  const remarks = { warnings, notes, findings, provisional };
  return { file: source.name, definition, fit, format: statesFormat(format) ? format : undefined, remarks };
}

export async function findLayout({ subject, which, from, copybook }: LayoutRequest): Promise<FoundLayout> {
  const isPlain = which.file === undefined && which.tapeFile === undefined;
  const media = await openMedia({ ...subject, reading: { ...subject.reading, isPlain } });
  const { salvage, options } = subject.reading;
  if (from === undefined) return inferred(media, { ...which, salvage }, options);
  const warnings: string[] = [];
  const definition = await definitionIn(from, { ...copybook, onWarning: (warning) => warnings.push(warning) });
  const choice = { ...which, salvage, layout: definition, layoutName: from.name };
  const source = sourceOf(media, choice, options);
  const [layout, fit] = fitted(source, choice, warnings);
  return { file: source.name, definition, fit, format: formatBy(layout, source, options), remarks: { warnings } };
}
