import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";
import type { RecordSource } from "../source.ts";

const PROGRESS_STEP = 1 << 20;

/** Looks at records as they pass: it shows progress, and gathers the doubtful ones into a warning for each file. */
export class Watch {
  /** For each source that has been read to its end. */
  readonly #verdicts = new Map<RecordSource, string | undefined>();
  #done = 0;

  constructor(private readonly onProgress: ((bytes: number) => void) | undefined) {}

  get warnings(): string[] {
    return [...this.#verdicts.values()].filter((warning) => warning !== undefined);
  }

  hasSeen(source: RecordSource): boolean {
    return this.#verdicts.has(source);
  }

  *over(source: RecordSource, runs: Iterable<RecordRun>): Generator<RecordRun> {
    let [doubtful, shown] = [0, this.#done];
    let first: RecordRun | undefined;
    for (const run of runs) {
      if (run.doubt !== undefined) [first, doubtful] = [first ?? run, doubtful + run.count];
      this.#done += run.count * run.length;
      if (this.#done - shown > PROGRESS_STEP) this.onProgress?.((shown = this.#done));
      yield run;
    }
    const which = first && `the first is record ${first.number}: ${first.doubt}`;
    const doubts = `${source.name} has ${plural(doubtful, "doubtful record")} (${which})`;
    this.#verdicts.set(source, which && `${doubts}; CSV and JSON Lines mark each with $doubt`);
  }
}

export function hasDoubt(runs: Iterable<RecordRun>): boolean {
  for (const { doubt } of runs) if (doubt !== undefined) return true;
  return false;
}
