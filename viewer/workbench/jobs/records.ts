// Saves the records of one file, or of all.
import { version } from "#page-assets";
import { plural } from "../../../codecs/wording.ts";
import { extract, type Extraction, type ExtractRequest } from "../../../formats/api/extract/extraction.ts";
import type { Choice } from "../../../formats/api/extract/open.ts";
import { boundaryNotes } from "../../../formats/api/keep/describe.ts";
import { keep } from "../../../formats/api/keep/keep.ts";
import type { Keeping } from "../../../formats/api/keep/keeping.ts";
import { ENDINGS, type DataFormat } from "../../../formats/records/formats.ts";
import type { WithLayout } from "../../../formats/records/layout/template.ts";
import { openGiven, openMedia, type Subject } from "./images.ts";
import { nameParts, outputOf, type OnProgress, type Outcome, type Remarks } from "./outcome.ts";
import { zipped, type ZipEntry } from "./zip.ts";

/** One file, as `extract` names it. A plain file of records has no name. */
export type WhichFile = Pick<Choice, "file" | "tapeFile" | "deleted">;

export const isPlainFile = ({ file, tapeFile }: WhichFile): boolean => file === undefined && tapeFile === undefined;

export interface FileRequest extends WithLayout {
  readonly subject: Subject;
  readonly which: WhichFile;
  readonly format: DataFormat;
}

export interface AllFilesRequest extends Pick<Choice, "layout" | "layoutName" | "infer" | "deleted"> {
  readonly subject: Subject;
  readonly format: DataFormat;
  /** What goes with the files, to vouch for them. */
  readonly proof?: "manifest" | "bag";
}

/** What every request has. `sizeOf` is asked only once the records are being read. */
function streamed({ reading }: Subject, onProgress: OnProgress, sizeOf: () => number): ExtractRequest {
  return { salvage: reading.salvage, isStreamed: true, onProgress: (bytes) => onProgress(bytes / sizeOf()) };
}

/** Ask only when the files have been read. */
function remarksOn(extraction: Extraction, notes: readonly string[] = []): Remarks {
  const { warnings, findings, accounts, provisional } = extraction.report();
  const errors = accounts
    .filter(({ lost }) => lost > 0)
    .map(
      ({ file, delivered, lost }) =>
        `${file} gives ${plural(delivered, "record")}, and lacks at least ${lost} that the volume vouches for`,
    );
  return { errors, warnings, findings, notes: [...extraction.notes, ...notes], provisional };
}

export async function saveFile({ subject, which, ...rest }: FileRequest, onProgress: OnProgress): Promise<Outcome> {
  const request = { ...which, ...rest, ...streamed(subject, onProgress, () => extraction.size) };
  const media = await openMedia(subject, isPlainFile(which));
  const extraction: Extraction = extract(media, request, subject.reading.options);
  const [file] = extraction.files;
  const output = outputOf(file.name, ENDINGS[extraction.format][0], file.chunks());
  return { outputs: [output], remarks: remarksOn(extraction) };
}

/** A bag needs its folder even if that is empty. */
function entriesOf({ folders, files }: Keeping): ZipEntry[] {
  return [...folders.map((folder) => ({ path: `${folder}/`, chunks: () => [] })), ...files];
}

export async function saveAll({ subject, proof, ...rest }: AllFilesRequest, onProgress: OnProgress): Promise<Outcome> {
  const [opened, { options }] = [await openGiven(subject), subject.reading];
  const [media, originals] = [opened.map(({ medium }) => medium), opened.map(({ original }) => original)];
  const request = { ...rest, all: true, ...streamed(subject, onProgress, () => extraction.size) };
  const keeping =
    proof && keep(media, { ...request, bag: proof === "bag", originals, software: `Platter ${version}` }, options);
  const extraction: Extraction = keeping?.extraction ?? extract(media, request, options);
  const { files, volumes } = extraction;
  const entries = keeping === undefined ? files.map((file) => ({ ...file, path: file.fileName })) : entriesOf(keeping);
  const output = outputOf(
    `${nameParts(media[0].name)[0]}-${proof === "bag" ? "bag" : "files"}`,
    ".zip",
    zipped(entries),
  );
  const left = rest.deleted === true ? 0 : volumes.deletedFiles.length;
  const notes = [
    `it holds ${plural(files.length, "file")} of the image`,
    ...(left > 0 ? [`it leaves out ${plural(left, "deleted file")}`] : []),
    ...(keeping ? boundaryNotes(keeping.manifest().files) : []),
  ];
  return { outputs: [output], remarks: remarksOn(extraction, notes) };
}
