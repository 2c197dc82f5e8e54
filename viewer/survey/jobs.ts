// What a survey asks of its workers. Jobs and their results are plain JSON, so that they can be sent and cached.
import type { ReadOptions } from "../../formats/api/detect.ts";
import type { MediumOptions } from "../../formats/media/medium.ts";
import type { Examination, FileFacts } from "./model.ts";

/** A file, a folder of TAPEMARK files or a member of an archive, that can be opened. */
export interface Candidate {
  /** From the surveyed folder. */
  readonly path: string;
  /** Differs whenever the content may. */
  readonly stamp: string;
  /** For a member: the archive's own path, and then the member's path in each archive in turn. */
  readonly steps?: readonly string[];
}

export type Found = Candidate | { readonly path: string; readonly refusal: Examination };

/** The same for every job of a run. */
export interface Setting {
  /** Real paths. */
  readonly root: string;
  readonly output: string;
  readonly medium: MediumOptions;
  readonly read: ReadOptions;
  /** As the user named them. Each thread loads them for itself. */
  readonly plugins: readonly string[];
}

export type Health = Pick<Examination, "errors" | "warnings" | "lost" | "status" | "reason">;

export interface Examined extends Examination {
  /** The files of which a part lies on another volume. */
  readonly partial: readonly string[];
  readonly catalogue: readonly FileFacts[];
  /** For an archive: the paths in it, each of which is then examined in its place. */
  readonly members?: readonly string[];
}

export interface Joined {
  /** Of each volume. The status and the reason are the whole set's, as its report has them. */
  readonly health: readonly Health[];
  readonly catalogue: readonly FileFacts[];
}

export interface Jobs {
  /** Identifies and validates one image, and writes its report. */
  examine: { job: { readonly image: Candidate; readonly report: string }; result: Examined };
  /** Finds which of some images complete the first; none, if none does. */
  match: { job: { readonly image: Candidate; readonly others: readonly Candidate[] }; result: readonly string[] };
  /** Validates the images of a set together, and writes their report. */
  join: { job: { readonly images: readonly Candidate[]; readonly report: string }; result: Joined };
}

export type Job<Kind extends keyof Jobs = keyof Jobs> = { [K in Kind]: { readonly kind: K } & Jobs[K]["job"] }[Kind];

/** `failure` concerns the job alone. `fatal` is a fault in writing the output, which every later job would meet. */
export type Reply<Result = unknown> =
  { readonly result: Result } | { readonly failure: string } | { readonly fatal: string };

export type Done<Result> = { readonly result: Result } | { readonly failure: Examination };

/** Whatever gets a survey's jobs done. */
export interface Workers {
  /** How many jobs an earlier run has answered. */
  readonly reused: number;
  run<Kind extends keyof Jobs>(label: string, jobs: readonly Job<Kind>[]): Promise<Done<Jobs[Kind]["result"]>[]>;
  /** The name for the report on some images. */
  claimReport(paths: readonly string[]): string;
}

/** A worker's first message, which it sends once its code is loaded. */
export const READY = "ready";
