import { InputError, UsageError } from "../../codecs/errors.ts";
import { statesFormat } from "../access/stated-format.ts";
import { imageList, mediumArgument } from "../media/arguments.ts";
import type { Finding } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { aBoolean, aNumber, aString, objectOf, optionsArgument, type Shape } from "../media/options.ts";
import { layoutFromCopybook, LONGEST_COPYBOOK, type CopybookLayout } from "../records/copybook/index.ts";
import { COPYBOOK_OPTIONS, type CopybookOptions } from "../records/copybook/options.ts";
import { sourceText } from "../records/copybook/source.ts";
import type { InferredLayout } from "../records/inference/infer-layout.ts";
import { SELECTION, selectRuns, type Selection } from "../records/selection/select.ts";
import { inferFrom, unitWarnings } from "../records/source.ts";
import { hasOwnMarks, readOptions, type ReadOptions } from "./detect.ts";
import { formatNotes, openGuessing } from "./extract/guess-format.ts";
import { formatWarning, sourcesOf, type Choice } from "./extract/open.ts";

/** Which records to look at. A plain file of records, and a copybook, need nothing. */
export interface LayoutRequest
  extends Pick<Choice, "file" | "tapeFile" | "salvage">, Pick<Selection, "deleted" | "where"> {
  /** For an input that is a copybook. */
  readonly copybook?: CopybookOptions;
}

export interface LayoutProposal {
  readonly layout: InferredLayout | CopybookLayout;
  /** Set where the records were found to follow descriptors. Reading them needs this option too. */
  readonly recordFormat?: string;
  /** Of the volume; null for a copybook, and where no system is known. */
  readonly system: string | null;
  /** What was guessed besides the fields, a sentence each. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The faults that were met. Not all the records are read, so there may be more. */
  readonly findings: readonly Finding[];
  readonly provisional: readonly string[];
}

const REQUEST: Shape<LayoutRequest> = {
  file: aString,
  tapeFile: aNumber,
  salvage: aBoolean,
  deleted: aBoolean,
  where: SELECTION.where,
  copybook: objectOf(COPYBOOK_OPTIONS),
};

/** A level number and what only a data description has, so that a copybook with faults is still taken for one. */
const ENTRY =
  /\d\s[^.]{0,200}?\s(PIC(TURE)?\s+(IS\s+)?[-+*$.09ABGNPSVXZ]|COMP(UTATIONAL)?(-\d)?\s*\.|POINTER\s*\.|OCCURS\s+\d)/i;

const COPYBOOK_NAME = /\.(cpy|cbl|cob|copy|cobol|copybook)$/i;

function copybookIn({ payload, name }: Medium): Uint8Array | undefined {
  const bytes = payload.size <= LONGEST_COPYBOOK ? payload.read(0, payload.size) : undefined;
  return bytes !== undefined && (COPYBOOK_NAME.test(name) || ENTRY.test(sourceText(bytes))) ? bytes : undefined;
}

function inferred(media: readonly Medium[], request: LayoutRequest, options: ReadOptions): LayoutProposal {
  const { volumes, format } = openGuessing(media, request, options);
  const [source] = sourcesOf(volumes, request, () => undefined);
  const { deleted, where } = request;
  const layout = inferFrom(source, selectRuns(source, { deleted, where }, true));
  if (layout === undefined) {
    const which = where === undefined || where.length === 0 ? "records" : "records that meet --where";
    throw new InputError(`${source.name} has no ${which}, so no layout can be inferred`);
  }
  return {
    layout,
    ...(format.recordFormat === undefined ? {} : { recordFormat: format.recordFormat }),
    system: volumes.system,
    notes: formatNotes(format),
    warnings: [formatWarning(source, options, undefined) ?? [], unitWarnings(source, false)].flat(),
    findings: volumes.findingsMet,
    provisional: volumes.provisional,
  };
}

/** The layout that a copybook describes, or one that is inferred from a file's records. It is `platter layout`. */
export function proposeLayout(
  images: Medium | readonly Medium[],
  request: LayoutRequest = {},
  options: ReadOptions = {},
): LayoutProposal {
  const media = imageList("proposeLayout", images, mediumArgument);
  request = optionsArgument("proposeLayout", request, REQUEST);
  options = readOptions("proposeLayout", options);
  if (media.length === 0) throw new UsageError("no image was given");
  if (request.file !== undefined && request.tapeFile !== undefined)
    throw new UsageError("give --file or --tape-file, not both");
  if (request.file !== undefined || request.tapeFile !== undefined) return inferred(media, request, options);

  const [medium] = media;
  const isVolume =
    options.system === undefined
      ? medium.payload !== medium.file || hasOwnMarks(medium, options)
      : options.system !== "record-file";
  if (isVolume || media.length > 1 || request.salvage === true)
    throw new UsageError("give --file NAME or --tape-file N; platter ls shows what there is");
  const source = statesFormat(options) || options.system !== undefined ? undefined : copybookIn(medium);
  if (source === undefined) return inferred(media, request, options);
  const layout = layoutFromCopybook(source, { name: medium.name, ...request.copybook });
  return { layout, system: null, notes: [], warnings: [], findings: [], provisional: [] };
}
