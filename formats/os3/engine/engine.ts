import { parseIsoDate } from "../../../codecs/calendar.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { DISPOSE } from "../../media/disposal.ts";
import { aFunction, anything, aString, optionsArgument, type Shape } from "../../media/options.ts";
import type { Assignment } from "./assignments.ts";
import { Job } from "./job.ts";
import { DONE, orThrow, outcomeOf, type Outcome } from "./outcome.ts";
import { Packs } from "./packs.ts";
import { Sharing } from "./sharing.ts";
import type { EngineOptions, Site } from "./site.ts";

const OPTIONS: Shape<EngineOptions> = {
  console: aFunction,
  date: aString,
  compressedCode: anything,
  cannedMessages: anything,
  controlCharacters: anything,
  checkpointMark: aString,
  equates: aString,
};

function checkCompressedCode(code: ArrayLike<number>): void {
  const columns = new Set(Array.from(code).filter((column) => (column & 0xfff) === column));
  if (code.length !== 256 || columns.size !== 256) {
    throw new UsageError("compressedCode must have 256 different columns of 12 bits");
  }
}

/** OS/3's Common Data Interface. While it has files open, nothing else may change their drafts. */
export class Engine {
  readonly #site: Site;
  readonly #jobs: Job[] = [];

  constructor(options: EngineOptions = {}) {
    options = optionsArgument("new Engine", options, OPTIONS);
    const { date = new Date().toISOString().slice(0, 10), compressedCode } = options;
    const { year = 0 } = parseIsoDate(date) ?? {};
    if (year < 1950 || year > 2099)
      throw new UsageError(`the date is one from 1950-01-01 to 2099-12-31, not "${date}"`);
    if (compressedCode !== undefined) checkCompressedCode(compressedCode);
    this.#site = {
      options,
      date,
      provisional: new Set(),
      packs: new Packs(),
      sharing: new Sharing(),
      tapePositions: new WeakMap(),
      tapesInUse: new Set(),
    };
  }

  /** The provisional choices that the work so far rests on, a phrase each. */
  get provisional(): string[] {
    return [...this.#site.provisional];
  }

  /** Starts a job, with its devices by logical file name. */
  job(assignments: Readonly<Record<string, Assignment>> = {}): Job {
    const job = new Job(this.#site);
    for (const [name, assignment] of Object.entries(optionsArgument("engine.job", assignments, {})))
      job.assign(name, assignment);
    this.#jobs.push(job);
    return job;
  }

  /** Closes the files of every job. The outcome is the first failure, if there is one. */
  close(): Outcome {
    return this.#jobs.map((job) => job.close()).find(({ ok }) => !ok) ?? outcomeOf(DONE, "CLOSE");
  }

  [DISPOSE](): void {
    orThrow(this.close());
  }
}
