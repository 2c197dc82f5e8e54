import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";
import type { RecordSource } from "../source.ts";

const PROGRESS_STEP = 1 << 20;

/** What has passed of one source. */
export interface Passed {
  readonly records: number;
  readonly doubtful: number;
  /** The one length that all the records have; null if they differ, or there are none. */
  readonly recordLength: number | null;
}

/** Looks at records as they pass: it shows progress, and gathers the doubtful ones into a warning for each file. */
export class Watch {
  /** For each source that has been read to its end. */
  readonly #verdicts = new Map<RecordSource, { passed: Passed; warning: string | undefined }>();
  #done = 0;

  constructor(private readonly onProgress: ((bytes: number) => void) | undefined) {}

  get warnings(): string[] {
    return [...this.#verdicts.values()].flatMap(({ warning }) => warning ?? []);
  }

  /** Undefined until the source has been read to its end. */
  passed(source: RecordSource): Passed | undefined {
    return this.#verdicts.get(source)?.passed;
  }

  *over(source: RecordSource, runs: Iterable<RecordRun>): Generator<RecordRun> {
    let [records, doubtful, shown] = [0, 0, this.#done];
    let recordLength: number | null = null;
    let first: RecordRun | undefined;
    for (const run of runs) {
      if (run.doubt !== undefined) [first, doubtful] = [first ?? run, doubtful + run.count];
      if (run.count > 0 && run.length !== recordLength) recordLength = records === 0 ? run.length : null;
      records += run.count;
      this.#done += run.count * run.length;
      if (this.#done - shown > PROGRESS_STEP) this.onProgress?.((shown = this.#done));
      yield run;
    }
    const which = first && `the first is record ${first.number}: ${first.doubt}`;
    const doubts = `${source.name} has ${plural(doubtful, "doubtful record")} (${which})`;
    const warning = which && `${doubts}; CSV and JSON Lines mark each with $doubt`;
    this.#verdicts.set(source, { passed: { records, doubtful, recordLength }, warning });
  }
}

export function hasDoubt(runs: Iterable<RecordRun>): boolean {
  for (const { doubt } of runs) if (doubt !== undefined) return true;
  return false;
}
