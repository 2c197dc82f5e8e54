import { concatBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { dateOf } from "../../access/file-date.ts";
import { FileNames } from "../../access/host-names.ts";
import type { RecordRun } from "../../access/records.ts";
import { imageList, mediumArgument } from "../../media/arguments.ts";
import { hasErrors } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { aBoolean, aFunction, aNumber, anything, aString, optionsArgument, type Shape } from "../../media/options.ts";
import { delimiterOf } from "../../records/csv/delimiter.ts";
import { DATA_FORMATS, ENDINGS, type DataFormat } from "../../records/formats.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { templateIn, type WithLayout } from "../../records/layout/template.ts";
import { InvalidFields } from "../../records/output/invalid-fields.ts";
import { KindFiles, kindsOf } from "../../records/output/kind-files.ts";
import { hasDoubt, Watch, type Passed } from "../../records/output/watch.ts";
import { writeRecords, type OutputOptions } from "../../records/output/write-records.ts";
import { SELECTION, selectRuns, type Selection } from "../../records/selection/select.ts";
import { inferFrom, layoutFor, type RecordSource } from "../../records/source.ts";
import { misplacedOptions, readOptions, type ReadOptions } from "../detect.ts";
import type { Volumes } from "../volumes.ts";
import { formatNotes, openGuessing } from "./guess-format.ts";
import { misfitWarnings } from "./misfit.ts";
import { formatWarning, openChosen, selfMeasuredSource, sourcesOf, wantsAll, type Choice } from "./open.ts";
import { accountFor, type ExtractReport } from "./report.ts";
import { suiting, type Suiting } from "./suited-files.ts";

export interface ExtractRequest extends Choice, Omit<Selection, "onInvalid"> {
  /** By default CSV with a layout, and raw without. */
  readonly format?: DataFormat;
  /** Of CSV: a comma by default, or a semicolon where the decimal mark is a comma. */
  readonly delimiter?: string;
  /** With a layout, also gives each record's number. */
  readonly numbered?: boolean;
  /** Gives a CSV file for each kind of record that the layout tells apart, and a last for the records of no kind. */
  readonly byKind?: boolean;
  /** Told of each of the report's warnings as it arises. */
  readonly onWarning?: (message: string) => void;
  /** Told the bytes of records read so far. */
  readonly onProgress?: (bytes: number) => void;
  /** @internal Text is for a terminal. */
  readonly isShown?: boolean;
  /** @internal The caller is done with each chunk before it asks for the next, so none is copied. */
  readonly isStreamed?: boolean;
}

/** @internal */
export const EXTRACT_REQUEST: Shape<ExtractRequest> = {
  ...SELECTION,
  file: aString,
  tapeFile: aNumber,
  all: aBoolean,
  salvage: aBoolean,
  infer: aBoolean,
  format: aString,
  delimiter: aString,
  numbered: anything,
  byKind: aBoolean,
  onWarning: aFunction,
  onProgress: aFunction,
  isShown: anything,
  isStreamed: anything,
};

export interface ExtractedFile {
  /** On the volume; with `byKind`, that of the kind. */
  readonly name: string;
  /** Safe on any host and unlike the others', with the format's ending. */
  readonly fileName: string;
  readonly modified: Date | undefined;
  /** @internal */
  readonly source: RecordSource;
  /** The output, in pieces. The records are read as it is. */
  chunks(): Iterable<Uint8Array>;
  /** The whole output. */
  bytes(): Uint8Array;
}

const INFERRED = "the fields are inferred, and may be wrong; platter layout shows how sure each is";

/** How each format gives a file that has no layout. */
const WHOLE: Readonly<Record<DataFormat, string>> = {
  csv: "as number, text and hex",
  jsonl: "as number and hex",
  text: "as text",
  raw: "as bytes",
  rdw: "as bytes",
};

function* copied(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  for (const chunk of chunks) yield chunk.slice();
}

/** Files on their way out of some volumes. */
export class Extraction {
  readonly volumes: Volumes;
  readonly format: DataFormat;
  readonly files: readonly ExtractedFile[];
  /** Roughly the bytes to be read, for showing progress. */
  readonly size: number;
  /** What `infer` has guessed, and which files a layout is used for, a sentence each. */
  readonly notes: readonly string[];
  readonly #request: ExtractRequest;
  readonly #sources: readonly RecordSource[];
  readonly #warnings = new Set<string>();
  readonly #invalid = new InvalidFields();
  readonly #watch: Watch;
  readonly #layouts = new Map<RecordSource, RecordLayout | undefined>();
  /** The files that are given whole, since the layout is not theirs. */
  readonly #unsuited: ReadonlySet<RecordSource>;

  /** @internal */
  constructor(
    media: readonly Medium[],
    request: ExtractRequest,
    options: ReadOptions,
    names: Pick<FileNames, "claim"> = new FileNames(),
  ) {
    if (media.length === 0) throw new UsageError("no image was given");
    if (request.infer === true && request.layout !== undefined)
      throw new UsageError("give a layout or infer, not both");
    this.#request = request;
    this.format = findByName(
      "format",
      request.format ?? (request.layout === undefined && request.infer !== true ? "raw" : "csv"),
      DATA_FORMATS,
      String,
    );
    const guess = request.infer === true ? openGuessing(media, request, options) : undefined;
    this.volumes = guess?.volumes ?? openChosen(media, request, options);
    for (const warning of misplacedOptions(request, EXTRACT_REQUEST, options, this.volumes.owner)) this.#warn(warning);
    const measured = selfMeasuredSource(this.volumes, request);
    this.#sources = measured ? [measured] : sourcesOf(this.volumes, request, (message) => this.#warn(message));
    const { unsuited, note, warning } = this.#suiting();
    this.#unsuited = unsuited;
    if (warning !== undefined) this.#warn(warning);
    this.notes = guess === undefined ? [note ?? []].flat() : [...formatNotes(guess.format), INFERRED];
    this.size = this.#sources.reduce((size, { bytes }) => size + bytes, 0);
    this.#watch = new Watch(request.onProgress);
    this.files = this.#sources.flatMap((source) =>
      this.#outputs(source).map(([name, output]) => ({
        name,
        fileName: names.claim(name, ENDINGS[this.format][0]),
        modified: source.file && dateOf(source.file),
        source,
        chunks: () => (request.isStreamed === true ? output() : copied(output())),
        bytes: () => concatBytes(copied(output())),
      })),
    );
  }

  /** Whether all came out. Ask after reading the files. It speaks of all the records, so it reads any that are left. */
  report(): ExtractReport {
    for (const source of this.#sources) this.passed(source);
    const doubts = this.#watch.warnings;
    for (const warning of [...this.#invalid.warnings, ...doubts]) this.#warn(warning);
    const { findings, accounts } = accountFor(this.volumes, this.#sources, wantsAll(this.#request));
    return {
      warnings: [...this.#warnings],
      findings,
      accounts,
      provisional: this.volumes.provisional,
      hasErrors: hasErrors(findings) || (doubts.length > 0 && this.#request.salvage !== true),
    };
  }

  /** @internal What came out of a source. It is read, unless that has been done. */
  passed(source: RecordSource): Passed {
    const known = this.#watch.passed(source);
    if (known !== undefined) return known;
    for (const run of this.#watch.over(source, this.#selected(source))) void run;
    return this.passed(source);
  }

  /** @internal Whether a source comes out as named fields. */
  hasFields(source: RecordSource): boolean {
    return (this.format === "csv" || this.format === "jsonl") && this.#layoutOf(source) !== undefined;
  }

  /** With one file there is no choice: the layout is meant for it, and any misfit is warned of. */
  #suiting(): Suiting {
    const template = templateIn(this.#request);
    if (template === undefined || this.#sources.length < 2) return { unsuited: new Set() };
    return suiting(this.#sources, this.#request, template, WHOLE[this.format]);
  }

  #warn(message: string): void {
    if (!this.#warnings.has(message)) this.#request.onWarning?.(message);
    this.#warnings.add(message);
  }

  #inferred(source: RecordSource): WithLayout {
    return { layout: inferFrom(source, source.runs({ deleted: this.#request.deleted, isStreamed: true })) };
  }

  #layoutOf(source: RecordSource): RecordLayout | undefined {
    if (this.#unsuited.has(source)) return undefined;
    if (!this.#layouts.has(source))
      this.#layouts.set(
        source,
        layoutFor(source, this.#request.infer === true ? this.#inferred(source) : this.#request, (message) =>
          this.#warn(message),
        ),
      );
    return this.#layouts.get(source);
  }

  #selected(source: RecordSource, onInvalid?: Selection["onInvalid"]): Iterable<RecordRun> {
    if (this.#unsuited.has(source)) return source.runs({ deleted: this.#request.deleted, isStreamed: true });
    return selectRuns(source, { ...this.#request, layout: this.#layoutOf(source), onInvalid }, true);
  }

  #watched(source: RecordSource): Iterable<RecordRun> {
    const runs = this.#selected(source, (number, field, cell) => this.#invalid.note(source.name, number, field, cell));
    return this.#watch.over(source, runs);
  }

  /** Warns of a layout that does not fit, and gives the length past which a record is worth a remark of its own. */
  #checkFit(source: RecordSource): number {
    const { options, system, media } = this.volumes;
    const layout = this.#layoutOf(source);
    const warning = formatWarning(source, options, layout?.recordLength);
    if (warning !== undefined) this.#warn(warning);
    if (layout === undefined || (this.format !== "csv" && this.format !== "jsonl")) return Infinity;
    if (this.#request.infer === true) return layout.recordLength;
    const statedLength = layout.definition.recordLength && templateIn(this.#request)?.statedLength;
    const isBare = system === "record-file" && media.length === 1 && (source.file?.organisation ?? "F").startsWith("F");
    const fitting = { source, layout, statedLength, plain: isBare ? media[0].payload : undefined };
    const { deleted, where = [] } = this.#request;
    const warnings = misfitWarnings(fitting, deleted, where.length > 0 ? this.#selected(source) : undefined);
    for (const misfit of warnings) this.#warn(misfit);
    return warning !== undefined || isBare || warnings.length > 0 ? Infinity : (statedLength ?? Infinity);
  }

  #outputOptions(source: RecordSource): OutputOptions {
    const { name, charset } = source;
    const { decimal, delimiter, numbered = false, isShown = false } = this.#request;
    return {
      name,
      charset,
      delimiter: delimiterOf(delimiter) ?? (decimal === "comma" ? ";" : ","),
      decimal,
      numbered,
      isShown,
      longest: this.#checkFit(source),
      hasDoubts: () => hasDoubt(this.#selected(source)),
      onInvalid: (number, { field, size }, cell) => this.#invalid.note(name, number, field, cell, size),
      onRemark: (number, remark) => this.#invalid.remark(name, number, remark),
      warn: (message) => this.#warn(message),
    };
  }

  #outputs(source: RecordSource): [name: string, output: () => Iterable<Uint8Array>][] {
    if (this.#request.byKind !== true) {
      const output = (): Iterable<Uint8Array> => {
        const options = this.#outputOptions(source);
        return writeRecords(this.#watched(source), this.format, this.#layoutOf(source), options);
      };
      return [[source.name, output]];
    }
    const layout = this.#layoutOf(source);
    if (layout === undefined || this.format !== "csv" || wantsAll(this.#request))
      throw new UsageError(
        "--by-kind gives CSV of one file with a --layout; in JSON Lines one stream holds every kind",
      );
    const files = new KindFiles(() => this.#watched(source), layout, this.#outputOptions(source));
    return kindsOf(layout).map(({ name }, kind) => [name, () => files.chunks(kind)]);
  }
}

/** The records of one file, or of all, as raw bytes, text, CSV or JSON Lines. It is `platter extract`. */
export function extract(
  images: Medium | readonly Medium[],
  request: ExtractRequest,
  options: ReadOptions = {},
): Extraction {
  const media = imageList("extract", images, mediumArgument);
  return new Extraction(media, optionsArgument("extract", request, EXTRACT_REQUEST), readOptions("extract", options));
}
