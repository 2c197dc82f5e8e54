// Opens what `extract` was given: volumes, or a plain file of records.
import type { LayoutFile } from "../../../cli/row-flags.ts";
import { whyUnknown } from "../../../cli/unknown-image.ts";
import { iso646 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { statesFormat } from "../../access/stated-format.ts";
import type { Medium } from "../../media/medium.ts";
import { hasOwnMarks, type ReadOptions } from "../detect.ts";
import { allSources, fileSource, tapeFileSource, type RecordSource } from "../sources.ts";
import { openVolumes, type Volumes } from "../volumes.ts";

export const CHOOSE_ONE = "give one of --file NAME, --tape-file N and --all; platter ls shows what there is";

export interface Choice {
  readonly file: string | undefined;
  readonly tapeFile: number | undefined;
  readonly all: boolean;
  readonly deleted: boolean;
}

/** A file that the user has described, and whose one file needs no name. */
export function openPlainFile(media: readonly Medium[], options: ReadOptions, layout: LayoutFile | undefined): Volumes {
  const [medium] = media;
  const isVolume = medium.payload !== medium.file || hasOwnMarks(medium, options);
  if (media.length > 1 || (options.system === undefined ? isVolume : options.system !== "record-file")) {
    const remedy = statesFormat(options) ? ". To read an image as a plain file, give --system record-file" : "";
    throw new UsageError(CHOOSE_ONE + remedy);
  }
  const layoutLength = layout?.fit({ system: undefined, charset: iso646, recordLength: undefined }).recordLength;
  return openVolumes(medium, { ...options, system: "record-file", layoutLength });
}

function whyNothing({ media: [medium], system }: Volumes): string {
  if (system !== null) return `${medium.name} is a ${system} volume with no files; try --deleted or --salvage`;
  if (medium.kind === "tape") return `${medium.name} is a tape with no blocks`;
  return `${medium.name} holds no known system, so no files are found; try --salvage, or platter image for its sectors`;
}

export function sourcesOf(
  volumes: Volumes,
  { file, tapeFile, all, deleted }: Choice,
  warn: (message: string) => void,
): RecordSource[] {
  const reasons = whyUnknown(volumes, volumes.options);
  if (reasons !== undefined) throw new InputError([...reasons, "If its label is lost, try --salvage."].join("\n"));
  if (tapeFile !== undefined) return [tapeFileSource(volumes, tapeFile)];
  if (file === undefined) {
    const sources = allSources(volumes, deleted);
    if (all && sources.length === 0) warn(whyNothing(volumes));
    return sources;
  }
  if (volumes.system === null)
    throw new UsageError(
      `${volumes.media[0].name} holds no known system, so its files have no names; try --tape-file or --salvage`,
    );
  return [fileSource(volumes, volumes.file(file, { deleted }))];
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
