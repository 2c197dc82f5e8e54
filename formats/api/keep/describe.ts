// Puts together a manifest from what an extraction has met.
import { toHex } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import { isoDateOf } from "../../access/file-date.ts";
import { fullMessage, lostByFile } from "../../access/losses.ts";
import type { Medium } from "../../media/medium.ts";
import { chunksOf, type ByteSource } from "../../media/source.ts";
import { Ledger } from "../account.ts";
import type { ExtractedFile, Extraction, ExtractRequest } from "../extract/extraction.ts";
import type { ExtractReport } from "../extract/report.ts";
import type { Volumes } from "../volumes.ts";
import { fixityOf, type Fixity, type NewHasher } from "./fixity.ts";
import type { Manifest, ManifestFile, ManifestSource } from "./manifest.ts";

const SELECTING = ["file", "tapeFile", "salvage", "deleted", "index", "where", "fromKey", "toKey", "key"] as const;

/** An extracted file as it was written. */
export interface Written extends Fixity {
  readonly path: string;
  readonly extracted: ExtractedFile;
}

export function describeSources(
  { media, summaries }: Volumes,
  originals: readonly ByteSource[] | undefined,
  newHasher: NewHasher,
): ManifestSource[] {
  const measure = (file: ByteSource): Fixity => fixityOf(chunksOf(file), newHasher);
  const sourceOf = ({ name, file, wrapping, container, label }: Medium, position: number): ManifestSource => {
    const image = measure(file);
    const original = originals?.at(position);
    const given = wrapping === undefined ? image : original && measure(original);
    return {
      image: name,
      sha256: given?.sha256 ?? null,
      bytes: given?.bytes ?? null,
      imageSha256: image.sha256,
      wrappers: wrapping?.wrappers ?? [],
      member: wrapping?.member ?? null,
      container: container.name,
      volume: summaries[position].name || null,
      label: label ?? null,
    };
  };
  return media.map(sourceOf);
}

function selectionIn(request: ExtractRequest): Manifest["selection"] {
  const isGiven = (value: unknown): boolean => value !== undefined && value !== false && [value].flat().length > 0;
  const given = SELECTING.map((key) => [key, request[key]] as const).filter(([, value]) => isGiven(value));
  return Object.fromEntries(
    given.map(([key, value]) => [key, value instanceof Uint8Array ? `hex:${toHex(value)}` : value]),
  );
}

function describeFiles(
  extraction: Extraction,
  written: readonly Written[],
  sources: readonly ManifestSource[],
  { findings }: ExtractReport,
): ManifestFile[] {
  const { files, deletedFiles } = extraction.volumes;
  const faults = findings.filter(({ severity }) => severity !== "note");
  const ledger = new Ledger(faults, [...files, ...deletedFiles]);
  const lost = lostByFile(findings, files);
  return written.map(({ path, sha256, bytes, extracted: { name, source } }) => {
    const { file, charset } = source;
    const { records, recordLength, doubtful } = extraction.passed(source);
    const own = file === undefined ? faults : ledger.accountOf(file, { delivered: records, doubtful }).findings;
    return {
      name,
      path,
      sha256,
      bytes,
      sourceSha256: sources.map((image) => image.sha256 ?? image.imageSha256),
      date: (file && isoDateOf(file)) ?? null,
      organisation: file?.organisation ?? null,
      format: extraction.format,
      hasLayout: extraction.hasFields(source),
      charset: charset.name,
      records,
      recordLength,
      lost: lost.get(name) ?? 0,
      doubtful,
      isComplete: doubtful === 0 && own.length === 0,
      isDeleted: file !== undefined && deletedFiles.includes(file),
      problems: own.map(fullMessage),
    };
  });
}

/** Whoever opens the files in fifty years may not have the image. */
export function boundaryNotes(files: readonly ManifestFile[]): string[] {
  const joined = files.filter(
    ({ format, records, recordLength }) => format === "raw" && records > 0 && recordLength === null,
  );
  if (joined.length === 0) return [];
  const which =
    joined.length === 1 ? joined[0].name : `${joined[0].name} and ${plural(joined.length - 1, "more file")}`;
  return [
    `the records of ${which} differ in length, and raw bytes do not show where each ends; --format rdw keeps that`,
  ];
}

export function manifestOf(
  extraction: Extraction,
  request: ExtractRequest,
  written: readonly Written[],
  { sources, software }: Pick<Manifest, "sources" | "software">,
): Manifest {
  const report = extraction.report();
  const { findings, warnings, provisional } = report;
  const { system, deletedFiles } = extraction.volumes;
  const files = describeFiles(extraction, written, sources, report);
  const taken = new Set(written.map(({ extracted }) => extracted.source.file));
  return {
    format: "platter-manifest",
    version: 1,
    software,
    system,
    sources,
    selection: selectionIn(request),
    isComplete: warnings.length === 0 && findings.every(({ severity }) => severity === "note"),
    files,
    deletedFilesLeftOut: deletedFiles.filter((file) => !taken.has(file)).map(({ name }) => name),
    findings,
    warnings,
    notes: [...extraction.notes, ...boundaryNotes(files)],
    provisional,
  };
}
