// What a manifest says. A `Manifest` is the body of manifest.json; docs/guides/keeping.md describes it for its readers.
import { prettyJson } from "../../../codecs/json.ts";
import type { Finding } from "../../media/findings.ts";
import type { ImageLabel } from "../../media/medium.ts";
import type { DataFormat } from "../../records/formats.ts";
import { listingCsv } from "../../records/output/listing.ts";

export interface ManifestSource {
  /** As the user named it. A member of an archive has its path there added. */
  readonly image: string;
  /** Of the file as it was given, with its wrappers on. Null for a wrapped image whose original was not passed. */
  readonly sha256: string | null;
  readonly bytes: number | null;
  /** Of the image with its wrappers off. */
  readonly imageSha256: string;
  readonly wrappers: readonly string[];
  readonly member: string | null;
  readonly container: string;
  readonly volume: string | null;
  readonly label: ImageLabel | null;
}

export interface ManifestFile {
  /** On the volume. */
  readonly name: string;
  /** On the host, from the manifest's folder. */
  readonly path: string;
  readonly sha256: string;
  readonly bytes: number;
  /** Of each source: every volume of a set has a say in what its files hold. */
  readonly sourceSha256: readonly string[];
  /** When the file was made, if its volume says. */
  readonly date: string | null;
  readonly organisation: string | null;
  readonly format: DataFormat;
  /** Whether a layout has named its fields. */
  readonly hasLayout: boolean;
  readonly charset: string;
  /** Those that were written. */
  readonly records: number;
  /** Null if the records differ in length, or there are none. */
  readonly recordLength: number | null;
  /** The fewest records that the volume vouches for and cannot give. */
  readonly lost: number;
  readonly doubtful: number;
  /** Whether it has no lost or doubtful records, and no problems. */
  readonly isComplete: boolean;
  /** Its directory entry is deleted. */
  readonly isDeleted: boolean;
  /** The errors and warnings that concern it or the volume as a whole, a sentence each. */
  readonly problems: readonly string[];
}

export interface Manifest {
  readonly format: "platter-manifest";
  readonly version: 1;
  readonly software: string;
  readonly system: string | null;
  readonly sources: readonly ManifestSource[];
  /** The parts of the request that decide which records came out, such as `deleted` and `where`. */
  readonly selection: Readonly<Record<string, unknown>>;
  /** Whether there was no cause for an error or a warning. */
  readonly isComplete: boolean;
  readonly files: readonly ManifestFile[];
  /** The names of deleted files that can still be read, and are not here. */
  readonly deletedFilesLeftOut: readonly string[];
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly provisional: readonly string[];
}

export const MANIFEST_FILES = { json: "manifest.json", csv: "manifest.csv" } as const;

// prettier-ignore
const COLUMNS = [
  "name", "path", "sha256", "bytes", "source", "sourceSha256", "date", "organisation", "format", "hasLayout", "charset",
  "records", "recordLength", "lost", "doubtful", "isComplete", "isDeleted", "problems", "manifestVersion",
] as const;

export function manifestJson(manifest: Manifest): string {
  return `${prettyJson(manifest)}\n`;
}

export function manifestCsv({ files, sources, version }: Manifest): string {
  const source = sources.map(({ image }) => image);
  const rows = files.map((file) => ({ ...file, source, manifestVersion: version }));
  return listingCsv(COLUMNS, rows);
}
