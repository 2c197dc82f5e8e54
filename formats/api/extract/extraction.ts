import { concatBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { dateOf } from "../../access/file-date.ts";
import { FileNames } from "../../access/host-names.ts";
import { imageList, mediumArgument } from "../../media/arguments.ts";
import { hasErrors } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { aBoolean, aFunction, aNumber, anything, aString, optionsArgument, type Shape } from "../../media/options.ts";
import { delimiterOf } from "../../records/csv/delimiter.ts";
import { DATA_FORMATS, ENDINGS, type DataFormat } from "../../records/formats.ts";
import { InvalidFields } from "../../records/output/invalid-fields.ts";
import type { RowOptions } from "../../records/output/rows.ts";
import { hasDoubt, Watch } from "../../records/output/watch.ts";
import { writeRecords } from "../../records/output/write-records.ts";
import { SELECTION, selectRuns, type Selection } from "../../records/selection/select.ts";
import { layoutFor, type RecordSource } from "../../records/source.ts";
import { readOptions, type ReadOptions } from "../detect.ts";
import type { Volumes } from "../volumes.ts";
import { formatWarning, openChosen, sourcesOf, wantsAll, type Choice } from "./open.ts";
import { accountFor, type ExtractReport } from "./report.ts";

export interface ExtractRequest extends Choice, Omit<Selection, "onInvalid"> {
  /** By default CSV with a layout, and raw without. */
  readonly format?: DataFormat;
  /** Of CSV: a comma by default, or a semicolon where the decimal mark is a comma. */
  readonly delimiter?: string;
  /** With a layout, also gives each record's number. */
  readonly numbered?: boolean;
  /** Told of each of the report's warnings as it arises. */
  readonly onWarning?: (message: string) => void;
  /** Told the bytes of records read so far. */
  readonly onProgress?: (bytes: number) => void;
  /** @internal Text is for a terminal. */
  readonly isShown?: boolean;
  /** @internal The caller is done with each chunk before it asks for the next, so none is copied. */
  readonly isStreamed?: boolean;
}

const REQUEST: Shape<ExtractRequest> = {
  ...SELECTION,
  file: aString,
  tapeFile: aNumber,
  all: aBoolean,
  salvage: aBoolean,
  format: aString,
  delimiter: aString,
  numbered: anything,
  onWarning: aFunction,
  onProgress: aFunction,
  isShown: anything,
  isStreamed: anything,
};

export interface ExtractedFile {
  /** On the volume. */
  readonly name: string;
  /** Safe on any host and unlike the others', with the format's ending. */
  readonly fileName: string;
  readonly modified: Date | undefined;
  /** The output, in pieces. The records are read as it is. */
  chunks(): Iterable<Uint8Array>;
  /** The whole output. */
  bytes(): Uint8Array;
}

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
  readonly #request: ExtractRequest;
  readonly #sources: readonly RecordSource[];
  readonly #warnings = new Set<string>();
  readonly #invalid = new InvalidFields();
  readonly #watch: Watch;

  /** @internal */
  constructor(media: readonly Medium[], request: ExtractRequest, options: ReadOptions) {
    this.#request = request;
    this.format = findByName(
      "format",
      request.format ?? (request.layout === undefined ? "raw" : "csv"),
      DATA_FORMATS,
      String,
    );
    this.volumes = openChosen(media, request, options);
    this.#sources = sourcesOf(this.volumes, request, (message) => this.#warn(message));
    this.size = this.#sources.reduce((size, { bytes }) => size + bytes, 0);
    this.#watch = new Watch(request.onProgress);
    const names = new FileNames();
    this.files = this.#sources.map((source) => ({
      name: source.name,
      fileName: names.claim(source.name, ENDINGS[this.format][0]),
      modified: source.file && dateOf(source.file),
      chunks: () => (request.isStreamed === true ? this.#output(source) : copied(this.#output(source))),
      bytes: () => concatBytes(copied(this.#output(source))),
    }));
  }

  /** Whether all came out. Ask after reading the files. It speaks of all the records, so it reads any that are left. */
  report(): ExtractReport {
    for (const source of this.#sources.filter((source) => !this.#watch.hasSeen(source)))
      for (const run of this.#watch.over(source, selectRuns(source, this.#request, true))) void run;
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

  #warn(message: string): void {
    if (!this.#warnings.has(message)) this.#request.onWarning?.(message);
    this.#warnings.add(message);
  }

  #output(source: RecordSource): Iterable<Uint8Array> {
    const { name, charset } = source;
    const request = this.#request;
    const { decimal, numbered = false, isShown = false } = request;
    const delimiter = delimiterOf(request.delimiter) ?? (decimal === "comma" ? ";" : ",");
    const layout = layoutFor(source, request);
    const warning = formatWarning(source, this.volumes.options, layout?.recordLength);
    if (warning !== undefined) this.#warn(warning);
    const onInvalid: RowOptions["onInvalid"] = (number, field, cell) => this.#invalid.note(name, number, field, cell);
    const runs = this.#watch.over(source, selectRuns(source, { ...request, onInvalid }, true));
    return writeRecords(runs, this.format, layout, {
      name,
      charset,
      delimiter,
      decimal,
      numbered,
      isShown,
      hasDoubts: () => hasDoubt(selectRuns(source, request, true)),
      onInvalid,
      warn: (message) => this.#warn(message),
    });
  }
}

/** The records of one file, or of all, as raw bytes, text, CSV or JSON Lines. It is `platter extract`. */
export function extract(
  images: Medium | readonly Medium[],
  request: ExtractRequest,
  options: ReadOptions = {},
): Extraction {
  const media = imageList("extract", images, mediumArgument);
  if (media.length === 0) throw new UsageError("no image was given");
  return new Extraction(media, optionsArgument("extract", request, REQUEST), readOptions("extract", options));
}
