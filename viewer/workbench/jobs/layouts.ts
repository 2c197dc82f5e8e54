// Finds the layout of a file's records: in a layout file or a copybook, or by inference.
import { InputError } from "../../../codecs/errors.ts";
import { parseJson } from "../../../codecs/json-syntax.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { recordsIn } from "../../../formats/access/records.ts";
import { statesFormat } from "../../../formats/access/stated-format.ts";
import type { ReadOptions } from "../../../formats/api/detect.ts";
import { openGuessing, type GuessedFormat } from "../../../formats/api/extract/guess-format.ts";
import { openChosen, selfMeasuredSource, sourcesOf, type Choice } from "../../../formats/api/extract/open.ts";
import { proposeLayout } from "../../../formats/api/layout.ts";
import type { Volumes } from "../../../formats/api/volumes.ts";
import type { Medium } from "../../../formats/media/medium.ts";
import { layoutFromCopybook } from "../../../formats/records/copybook/index.ts";
import type { CopybookOptions } from "../../../formats/records/copybook/options.ts";
import { checkLayoutSize, isCopybook } from "../../../formats/records/layout-file.ts";
import type { RecordLayoutDefinition } from "../../../formats/records/layout/definition.ts";
import type { RecordLayout } from "../../../formats/records/layout/record-layout.ts";
import { layoutFor, type RecordSource } from "../../../formats/records/source.ts";
import type { LayoutFit } from "../layout/edits.ts";
import { bytesOf, openMedia, type GivenFile, type Subject } from "./images.ts";
import type { Remarks } from "./outcome.ts";
import { isPlainFile, type WhichFile } from "./records.ts";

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
  /** It is a plain file whose records differ in length, and only the layout tells where each ends. */
  readonly isSelfMeasured?: boolean;
  readonly remarks: Remarks;
}

async function definitionIn(file: GivenFile, options: CopybookOptions): Promise<RecordLayoutDefinition> {
  const { name, size } = file;
  checkLayoutSize(name, size);
  const bytes = await bytesOf(file);
  const text = decodeText(bytes);
  // Fitting it to the file checks it.
  return isCopybook(text, name)
    ? layoutFromCopybook(bytes, { ...options, name })
    : (parseJson(text, name) as RecordLayoutDefinition);
}

function sourceIn(volumes: Volumes, choice: Choice): RecordSource {
  return sourcesOf(volumes, choice, () => undefined)[0];
}

/** Where no label says how long records are, `extract` goes by the layout if the blocks allow it. */
function dividesBlocks(layout: RecordLayout, source: RecordSource): boolean {
  if (source.file !== undefined && (source.file.formatSource ?? "label") === "label") return false;
  const [first] = recordsIn(source.runs({}));
  return first?.bytes.length === layout.recordLength;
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
  const source = sourceIn(openChosen(media, described, { ...options, ...format }), described);
  const [, fit] = fitted(source, described, warnings);
  const remarks = { warnings, notes, findings, provisional };
  return { file: source.name, definition, fit, format: statesFormat(format) ? format : undefined, remarks };
}

export async function findLayout({ subject, which, from, copybook }: LayoutRequest): Promise<FoundLayout> {
  const isPlain = isPlainFile(which);
  const media = await openMedia(subject, isPlain);
  const { salvage, options } = subject.reading;
  if (from === undefined) return inferred(media, { ...which, salvage }, options);
  const warnings: string[] = [];
  const definition = await definitionIn(from, { ...copybook, onWarning: (warning) => warnings.push(warning) });
  const choice = { ...which, salvage, layout: definition, layoutName: from.name };
  const volumes = openChosen(media, choice, options);
  const source = sourceIn(volumes, choice);
  const [layout, fit] = fitted(source, choice, warnings);
  const found = { file: source.name, definition, fit, remarks: { warnings } };
  if (selfMeasuredSource(volumes, choice) !== undefined) return { ...found, isSelfMeasured: true };
  const isDivided = !statesFormat(options) && (isPlain || dividesBlocks(layout, source));
  return { ...found, format: isDivided ? { recordLength: layout.recordLength } : undefined };
}
