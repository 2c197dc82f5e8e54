// What a survey asks of its workers. Jobs and their results are plain JSON, so that they can be sent and cached.
import type { ReadOptions } from "../../formats/api/detect.ts";
import type { MediumOptions } from "../../formats/media/medium.ts";
import type { Examination, FileFacts } from "../../viewer/survey/model.ts";
import type { Candidate } from "./walk.ts";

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

/** A worker's first message, which it sends once its code is loaded. */
export const READY = "ready";
