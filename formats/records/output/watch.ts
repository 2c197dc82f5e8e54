import type { Progress } from "../../../cli/terminal.ts";
import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";

const PROGRESS_STEP = 1 << 20;

/** Looks at records as they pass: it shows progress, and gathers the doubtful ones into a warning for each file. */
export class Watch {
  readonly warnings: string[] = [];
  #done = 0;

  constructor(private readonly progress: Progress | undefined) {}

  *over(name: string, runs: Iterable<RecordRun>): Generator<RecordRun> {
    let [doubtful, shown] = [0, this.#done];
    let first: RecordRun | undefined;
    for (const run of runs) {
      if (run.doubt !== undefined) [first, doubtful] = [first ?? run, doubtful + run.count];
      this.#done += run.count * run.length;
      if (this.#done - shown > PROGRESS_STEP) this.progress?.update((shown = this.#done));
      yield run;
    }
    if (first === undefined) return;
    const which = `the first is record ${first.number}: ${first.doubt}`;
    this.warnings.push(
      `${name} has ${plural(doubtful, "doubtful record")} (${which}); CSV and JSON Lines mark each with $doubt`,
    );
  }
}

export function hasDoubt(runs: Iterable<RecordRun>): boolean {
  for (const { doubt } of runs) if (doubt !== undefined) return true;
  return false;
}
