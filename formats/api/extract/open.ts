// Opens what `extract` was given: volumes, or a plain file of records.
import { iso646 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { statesFormat } from "../../access/stated-format.ts";
import type { Medium } from "../../media/medium.ts";
import { betterCharset, sampleOf } from "../../records/fit.ts";
import { templateIn, type LayoutTemplate, type WithLayout } from "../../records/layout/template.ts";
import type { RecordSource } from "../../records/source.ts";
import { hasOwnMarks, type ReadOptions } from "../detect.ts";
import { whyUnknown } from "../identify.ts";
import { allSources, tapeFileSource } from "../sources.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../volumes.ts";
import { isSelfMeasured, selfMeasured } from "./plain-file.ts";

const CHOOSE_ONE = "give one of --file NAME, --tape-file N and --all; platter ls shows what there is";

/** What to extract: one of `file`, `tapeFile` and `all`. A plain file of records needs none. */
export interface Choice extends WithLayout {
  readonly file?: string;
  /** The blocks of this tape file, counted from 1, as they are. */
  readonly tapeFile?: number;
  readonly all?: boolean;
  readonly deleted?: boolean;
  /** Finds files and records without trusting the label or directory. With no file named, it takes them all. */
  readonly salvage?: boolean;
  /** In place of a layout: infers one for each file, and how a plain file holds its records. It is `--layout auto`. */
  readonly infer?: boolean;
}

/** The names that salvage makes up cannot be known beforehand. */
export function wantsAll({ all, salvage, file, tapeFile }: Choice): boolean {
  return all === true || (salvage === true && file === undefined && tapeFile === undefined);
}

/** Whether the choice is of a plain file of records. It refuses one that is of nothing, or of two things. */
export function wantsPlainFile(choice: Choice, options: ReadOptions): boolean {
  const chosen = [wantsAll(choice), choice.file !== undefined, choice.tapeFile !== undefined].filter(Boolean).length;
  const isPlain = chosen === 0 && (statesFormat(options) || choice.layout !== undefined || choice.infer === true);
  const ofPlain = chosen === 0 ? ". A plain file of records takes --record-format or --record-length instead" : "";
  if (chosen !== 1 && !isPlain) throw new UsageError(CHOOSE_ONE + ofPlain);
  return isPlain;
}

/** A file that the user has described, and whose one file needs no name. */
function openPlainFile(media: readonly Medium[], options: ReadOptions, layout: LayoutTemplate | undefined): Volumes {
  const [medium] = media;
  const isVolume = medium.payload !== medium.file || hasOwnMarks(medium, options);
  if (media.length > 1 || (options.system === undefined ? isVolume : options.system !== "record-file")) {
    const remedy = statesFormat(options) ? ". To read an image as a plain file, give --system record-file" : "";
    throw new UsageError(CHOOSE_ONE + remedy);
  }
  const layoutLength = layout?.fit({ system: undefined, charset: iso646, recordLength: undefined }).recordLength;
  const plain = { ...options, system: "record-file", layoutLength };
  if (layout === undefined || options.charset !== undefined) return openVolumes(medium, plain);
  // Packed and binary fields mislead a guess that knows no layout. What this first look meets is not reported.
  const first = openVolumes(medium, plain);
  const fitted = layout.fit({ system: undefined, charset: first.charsetOf(), recordLength: undefined });
  const better = betterCharset(fitted, sampleOf(first.runs(first.files[0], {}), fitted, fitted.charset));
  return openVolumes(medium, { ...plain, charset: better?.name });
}

export function openChosen(media: readonly Medium[], choice: Choice, read: ReadOptions): Volumes {
  const layout = templateIn(choice);
  const options = { ...read, layoutLength: layout?.statedLength };
  if (wantsPlainFile(choice, read)) return openPlainFile(media, options, layout);
  return (choice.salvage === true ? salvageVolumes : openVolumes)(media, options);
}

function whyNothing({ media: [medium], system }: Volumes): string {
  if (system !== null) return `${medium.name} is a ${system} volume with no files; try --deleted or --salvage`;
  if (medium.kind === "tape") return `${medium.name} is a tape with no blocks`;
  return `${medium.name} holds no known system, so no files are found; try --salvage, or platter image for its sectors`;
}

export function sourcesOf(volumes: Volumes, choice: Choice, warn: (message: string) => void): RecordSource[] {
  const { file, tapeFile, deleted = false } = choice;
  const reasons = whyUnknown(volumes, volumes.options);
  if (reasons !== undefined) throw new InputError(reasons.join("\n"));
  if (tapeFile !== undefined) return [tapeFileSource(volumes, tapeFile)];
  if (file === undefined) {
    const sources = allSources(volumes, deleted);
    if (wantsAll(choice) && sources.length === 0) warn(whyNothing(volumes));
    else if (volumes.system !== null && sources.length > 0 && sources[0].file === undefined)
      warn(`${volumes.media[0].name} lists no files, so its tape files are given as they are, labels and all`);
    return sources;
  }
  if (volumes.system === null)
    throw new UsageError(
      `${volumes.media[0].name} holds no known system, so its files have no names; try --tape-file or --salvage`,
    );
  return [volumes.source(volumes.file(file, { deleted }))];
}

/** For a plain file whose records the layout alone tells apart, if they differ in length. */
export function selfMeasuredSource(volumes: Volumes, choice: Choice): RecordSource | undefined {
  if (volumes.system !== "record-file" || statesFormat(volumes.options) || choice.deleted === true) return undefined;
  const source = { ...volumes.source(volumes.files[0]), file: undefined };
  const layout = templateIn(choice)?.fit({ system: undefined, charset: source.charset, recordLength: undefined });
  const [{ payload }] = volumes.media;
  if (layout === undefined || !isSelfMeasured(payload, layout, source.charset)) return undefined;
  return {
    ...source,
    runs: (request) => (request.index === undefined ? selfMeasured(payload, layout) : source.runs(request)),
  };
}

/** Why a stated record format, or a layout, does not do to a file what its user may expect. */
export function formatWarning(
  { file }: RecordSource,
  options: ReadOptions,
  layoutLength: number | undefined,
): string | undefined {
  if (file === undefined || file.formatSource === "user") return undefined;
  const { name, organisation, recordLength, formatSource, bytes = 0, details } = file;
  if (formatSource === "nobody" && layoutLength !== undefined && bytes >= 2 * layoutLength * Number(details?.blocks))
    return `each block of ${name} gives one row, though it has room for more; give --record-length to divide it`;
  const isSame =
    (options.recordLength ?? recordLength) === recordLength &&
    (options.recordFormat ?? organisation)[0] === organisation[0];
  return isSame
    ? undefined
    : `the volume says how ${name} holds its records, so --record-length and --record-format are not used`;
}
