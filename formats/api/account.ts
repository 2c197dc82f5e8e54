import { fewestLost, lossesIn } from "../access/losses.ts";
import type { RecordRun } from "../access/records.ts";
import type { FileEntry } from "../access/system.ts";
import type { Finding } from "../media/findings.ts";

/** What reading a file gave, beside what the volume vouches for. */
export interface Account {
  readonly file: string;
  /** The used records that could be read, the doubtful ones included. */
  readonly delivered: number;
  /** Those that may be wrong. Each has a `doubt` that says why. */
  readonly doubtful: number;
  /** The fewest that the volume vouches for and cannot give. The findings with `lost` name them. */
  readonly lost: number;
  /** All that `validate` knows of the file and its parts, and of the volume as a whole. */
  readonly findings: readonly Finding[];
  /** Whether nothing above is cause for a warning: every record came out, in its place, and nothing else did. */
  readonly isComplete: boolean;
}

export type Tally = Pick<Account, "delivered" | "doubtful">;

/** Passes runs on, and gives their tally if they are read to the end. */
export function* tallied(runs: Iterable<RecordRun>, onEnd: (tally: Tally) => void): Generator<RecordRun> {
  let [delivered, doubtful] = [0, 0];
  for (const run of runs) {
    delivered += run.count;
    if (run.doubt !== undefined) doubtful += run.count;
    yield run;
  }
  onEnd({ delivered, doubtful });
}

/** Findings by the files that they concern. */
export class Ledger {
  readonly #general: Finding[] = [];
  readonly #byFile = new Map<string, Finding[]>();

  constructor(findings: readonly Finding[], files: readonly FileEntry[]) {
    const owners = new Map(files.map(({ name, partOf }) => [name, partOf]));
    for (const finding of findings) {
      const { file } = finding;
      // A name that is not listed may be a file whose entry is spoilt, or one that holds others.
      if (file === undefined || !owners.has(file)) this.#general.push(finding);
      else
        for (const name of [file, owners.get(file) ?? []].flat())
          this.#byFile.set(name, [...(this.#byFile.get(name) ?? []), finding]);
    }
  }

  accountOf({ name }: FileEntry, tally: Tally): Account {
    const own = this.#byFile.get(name) ?? [];
    const findings = [...this.#general, ...own];
    const isComplete = tally.doubtful === 0 && findings.every(({ severity }) => severity === "note");
    return { file: name, ...tally, lost: fewestLost(lossesIn(own)), findings, isComplete };
  }

  /** Losses that no listed file answers for. */
  get otherLosses(): Finding[] {
    return lossesIn(this.#general);
  }
}
