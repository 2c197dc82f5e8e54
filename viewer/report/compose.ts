import { version } from "#page-assets";
import { isoDateOf } from "../../formats/access/file-date.ts";
import { keyText } from "../../formats/access/keys.ts";
import { unlistedTapeFiles } from "../../formats/api/contents.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { objectionLine, objectionsTo } from "../../formats/api/identify.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import type { Tape } from "../../formats/media/medium.ts";
import { fieldCharset } from "../../formats/records/layout/field-bytes.ts";
import { shownFiles, shownRegions, type ShownFile } from "./contents.ts";
import { FileLosses } from "./file-losses.ts";
import { CHUNK, type FieldsModel, type FileModel, type Report, type VolumeModel } from "./model.ts";
import { TableWriter, type Blobs, type Deflate } from "./packing.ts";
import { placedFindings } from "./placed-findings.ts";
import { packRecords } from "./record-table.ts";
import { Kinds, packRegions } from "./region-table.ts";
import { packTree } from "./tree-table.ts";
import { LIMITS, Workspace, type Limits } from "./workspace.ts";

export interface ReportOptions {
  /** By file name. */
  readonly layouts?: ReadonlyMap<string, FieldsModel>;
  readonly limits?: Limits;
  /** False leaves the blobs uncompressed, which is far quicker. Each blob has a buffer of its own. */
  readonly deflate?: Deflate | false;
  /** Told the bytes dealt with so far. Each byte counts up to `PASSES` times. */
  readonly onProgress?: (done: number) => void;
}

export const PASSES = 3;

export interface ComposedReport {
  readonly report: Report;
  readonly blobs: readonly Uint8Array[];
}

function packTape({ tapeFiles, blockCount, blockOffset }: Tape, blobs: Blobs): VolumeModel["tape"] {
  const blocks = new TableWriter(["offset"]);
  for (let block = 0; block <= blockCount; block++) blocks.add({ offset: blockOffset(block) });
  return { files: tapeFiles, blocks: blocks.finish(blobs) };
}

function volumeModel(volumes: Volumes, volume: number, kinds: Kinds, workspace: Workspace): VolumeModel {
  const { blobs, limits, leftOut, advance } = workspace;
  const [medium, summary] = [volumes.media[volume], volumes.summaries[volume]];
  const payload = blobs.addSource(medium.payload, limits.payload, advance);
  const kept = payload.blobs.length * CHUNK;
  workspace.keptBytes[volume] = kept < payload.size ? kept : Infinity;
  if (kept < payload.size)
    leftOut.push(`Only the first ${kept} of the ${payload.size} bytes of ${medium.name} are in this page.`);
  return {
    image: medium.name,
    container: medium.description,
    label: medium.label,
    isFlat: medium.container.name === "flat",
    summary: { ...summary, geometry: medium.kind === "disk" ? (medium.geometry ?? summary.geometry) : undefined },
    payload,
    regions: packRegions(medium, volume, shownRegions(volumes, volume), kinds, workspace),
    flaws: medium.flaws,
    tape: medium.kind === "tape" ? packTape(medium, blobs) : undefined,
  };
}

function fileModel(volumes: Volumes, shown: ShownFile, workspace: Workspace): FileModel {
  const { name, file, charset, tapeFile, blocks, isDeleted = false } = shown;
  const keys = file?.indexes ?? [];
  return {
    name,
    organisation: file?.organisation ?? "blocks",
    recordLength: file?.recordLength ?? 0,
    bytes: file === undefined ? shown.bytes : file.bytes,
    partOf: file?.partOf,
    tapeFile,
    blocks,
    isDeleted,
    details: file?.details,
    created: file && isoDateOf(file),
    charset: fieldCharset(charset).name,
    units: fieldCharset(charset) === charset ? undefined : [...charset.units],
    keys: keys.map(keyText),
    ...packRecords(shown, volumes.media, workspace),
    trees: keys.flatMap((_, position) => (file && packTree(volumes.set, file, position + 1, workspace)) ?? []),
  };
}

/** Checks and reads the whole of some volumes, and packs all that their page shows. */
export function composeReport(
  volumes: Volumes,
  options: ReadOptions,
  { layouts, limits = LIMITS, deflate, onProgress }: ReportOptions = {},
): ComposedReport {
  const { media, owner } = volumes;
  let done = 0;
  const [workspace, kinds] = [new Workspace(limits, (bytes) => onProgress?.((done += bytes)), deflate), new Kinds()];
  const findings = placedFindings(media, options);
  const models = media.map((_, volume) => volumeModel(volumes, volume, kinds, workspace));
  const losses = new FileLosses(findings, volumes.files, kinds.list);
  const unlisted = owner === undefined ? [] : unlistedTapeFiles(volumes);
  const files = [...shownFiles(volumes), ...unlisted].map((shown): FileModel => {
    const model = fileModel(volumes, shown, workspace);
    const loss = shown.file === undefined || model.isDeleted ? undefined : losses.of(shown.file, model.records.rows);
    return { ...model, loss, layout: layouts?.get(shown.name) };
  });
  const report: Report = {
    version,
    isDeflated: deflate !== false,
    title: media
      .map(({ name }, volume) => volumes.summaries[volume].name || name.replace(/^.*[/\\](?=.)|[/\\]$/gs, ""))
      .join(" + "),
    system: owner === undefined ? null : { name: owner.name, title: owner.title },
    charset: fieldCharset(volumes.charsetOf()).name,
    volumes: models,
    kinds: kinds.list,
    files,
    heap: workspace.heap.finish(),
    phrases: workspace.phrases.list,
    findings,
    provisional: volumes.provisional,
    objections: owner === undefined ? objectionsTo(media[0], options).map((why) => objectionLine(why).trim()) : [],
    leftOut: workspace.leftOut,
  };
  return { report, blobs: workspace.blobs.list };
}
