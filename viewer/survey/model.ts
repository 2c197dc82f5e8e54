// What a survey finds. A `Survey` is the body of survey.json, and the data of the index page.
import type { ImageLabel } from "../../formats/media/medium.ts";

/** The gravest first. */
export const STATUSES = ["errors", "unreadable", "too slow", "warnings", "sound", "unknown", "skipped"] as const;
export type Status = (typeof STATUSES)[number];

/** What looking at one file tells. */
export interface Examination {
  readonly sha256: string | null;
  readonly bytes: number | null;
  /** Of the sectors, or the blocks and tape marks, so that the container and the wrappers do not count. */
  readonly contentSha256: string | null;
  readonly label: ImageLabel | null;
  readonly container: string | null;
  readonly system: string | null;
  readonly volume: string | null;
  readonly files: number | null;
  /** Those that can still be read. They are not in the catalogue. */
  readonly deletedFiles: number | null;
  readonly errors: number | null;
  readonly warnings: number | null;
  /** The fewest records that the volume vouches for and cannot give. */
  readonly lost: number | null;
  readonly status: Status;
  /** The gravest finding, or why the file could not be examined. */
  readonly reason: string | null;
  /** From the survey's folder. */
  readonly report: string | null;
  readonly fileNames: readonly string[];
}

export interface SurveyRow extends Examination {
  /** From the surveyed folder, with `/` between its steps. */
  readonly path: string;
  /** Positions in the survey's lists of the same names, from 1. */
  readonly identical: number | null;
  readonly sameContents: number | null;
  readonly set: number | null;
  /** For a volume of a set, whose `report` is the set's: the report of it without the others. */
  readonly reportAlone: string | null;
}

/** What reading one file of an image tells. The figures are null if it cannot be read. */
export interface FileFacts {
  readonly name: string;
  readonly organisation: string | null;
  readonly date: string | null;
  readonly records: number | null;
  /** Of the records joined, as `extract` gives them. */
  readonly bytes: number | null;
  readonly sha256: string | null;
  readonly lost: number;
  readonly doubtful: number | null;
  /** The gravest finding about it. */
  readonly problem: string | null;
  /** The file that it serves, as an index does. */
  readonly partOf: string | null;
}

export interface CatalogueRow extends FileFacts {
  /** The `path` of a `SurveyRow`. */
  readonly image: string;
  readonly volume: string | null;
  readonly system: string | null;
  /** The other images of a set that hold a part of it. */
  readonly alsoOn: readonly string[];
}

export interface Survey {
  readonly version: 1;
  readonly folder: string;
  readonly images: readonly SurveyRow[];
  readonly identical: readonly { readonly sha256: string; readonly paths: readonly string[] }[];
  readonly sets: readonly { readonly name: string; readonly paths: readonly string[]; readonly report: string }[];
  /** Images that differ as files, and hold the same. */
  readonly sameContents: readonly { readonly contentSha256: string; readonly paths: readonly string[] }[];
  /** The files that were not read as images, by the reason. */
  readonly skipped: readonly { readonly reason: string; readonly count: number; readonly paths: readonly string[] }[];
  readonly catalogue: readonly CatalogueRow[];
}

export function unexamined(status: Status, reason: string): Examination {
  const identity = { sha256: null, bytes: null, contentSha256: null, label: null };
  const holdings = { container: null, system: null, volume: null, files: null, deletedFiles: null, fileNames: [] };
  return { ...identity, ...holdings, errors: null, warnings: null, lost: null, status, reason, report: null };
}

/** Whether nothing in the file was looked at as an image. */
export function isSkipped({ report }: Examination): boolean {
  return report === null;
}

export function commentLines({ label }: Examination): string[] {
  const lines = label?.comment.split(/[\r\n]+/) ?? [];
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

export function needsAttention({ status }: Examination): boolean {
  return status === "errors" || status === "unreadable" || status === "too slow";
}
