// What a survey finds. A `Survey` is the body of survey.json, and the data of the index page.

/** The gravest first. */
export const STATUSES = ["errors", "unreadable", "too slow", "warnings", "sound", "unknown", "skipped"] as const;
export type Status = (typeof STATUSES)[number];

/** What looking at one file tells. */
export interface Examination {
  readonly sha256: string | null;
  readonly bytes: number | null;
  readonly container: string | null;
  readonly system: string | null;
  readonly volume: string | null;
  readonly files: number | null;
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
  readonly set: number | null;
}

export interface Survey {
  readonly version: 1;
  readonly folder: string;
  readonly images: readonly SurveyRow[];
  readonly identical: readonly { readonly sha256: string; readonly paths: readonly string[] }[];
  readonly sets: readonly { readonly name: string; readonly paths: readonly string[]; readonly report: string }[];
}

export function unexamined(status: Status, reason: string): Examination {
  const nothing = { sha256: null, bytes: null, container: null, system: null, volume: null, files: null };
  return { ...nothing, errors: null, warnings: null, lost: null, status, reason, report: null, fileNames: [] };
}

export function needsAttention({ status }: Examination): boolean {
  return status === "errors" || status === "unreadable" || status === "too slow";
}
