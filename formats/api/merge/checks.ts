// Lets the volume's own checks choose between the versions that the vote leaves.
import { InputError } from "../../../codecs/errors.ts";
import type { Medium } from "../../media/medium.ts";
import type { ReadOptions } from "../detect.ts";
import { openVolumes } from "../volumes.ts";
import { differingBytes, type Version } from "./ballot.ts";
import type { Assembly, Decision } from "./docket.ts";

/** Each trial checks the whole volume, so a large one gets few. */
const BYTES_TO_CHECK = 2 ** 29;
const [FEWEST_TRIALS, MOST_TRIALS] = [4, 400];
/** Any number of warnings is better than one error. */
const ERROR = 2 ** 20;

function faultsIn(medium: Medium, options: ReadOptions): number {
  try {
    let faults = 0;
    for (const { severity, count, lost } of openVolumes(medium, options).check()) {
      if (severity === "error") faults += ERROR * (count + (lost?.count ?? 0));
      else if (severity === "warning") faults += count;
    }
    return faults;
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

type Change = readonly (readonly [Decision, Version])[];

class Trials {
  #left: number;
  #faults: number;

  constructor(
    private readonly assembly: Assembly,
    private readonly options: ReadOptions,
  ) {
    const medium = assembly.medium();
    this.#left = Math.min(MOST_TRIALS, Math.max(FEWEST_TRIALS, Math.floor(BYTES_TO_CHECK / medium.payload.size)));
    this.#faults = faultsIn(medium, options);
  }

  /** Makes a change, and takes it back unless the volume is the better for it. */
  attempt(change: Change): "better" | "same" | "worse" | "untried" {
    if (this.#left === 0) return "untried";
    this.#left--;
    const before: Change = change.map(([decision]) => [decision, decision.taken]);
    this.#apply(change);
    const faults = faultsIn(this.assembly.medium(), this.options);
    if (faults < this.#faults) {
      this.#faults = faults;
      return "better";
    }
    this.#apply(before);
    return faults === this.#faults ? "same" : "worse";
  }

  #apply(change: Change): void {
    for (const [decision, version] of change) {
      decision.taken = version;
      this.assembly.put(decision.unit, version);
    }
  }
}

function runsOf(decisions: readonly Decision[]): Decision[][] {
  const runs: Decision[][] = [];
  for (const [index, decision] of decisions.entries()) {
    if (index > 0 && decisions[index - 1].unit + 1 === decision.unit) runs[runs.length - 1].push(decision);
    else runs.push([decision]);
  }
  return runs;
}

/** One structure may span several units, and be mended only when all of them come from one read. */
function tryWholeReads(decisions: readonly Decision[], reads: number, trials: Trials): void {
  for (let read = 0; read < reads; read++) {
    const change = decisions.flatMap((decision): Change => {
      const version = decision.versions.find(({ from, isComposed }) => isComposed !== true && from.includes(read));
      return version === undefined || version === decision.taken ? [] : [[decision, version]];
    });
    if (change.length > 1) trials.attempt(change);
  }
}

/** Whether every other version is worse than the one that is left in place; undefined if not all were tried. */
function isSingledOut(decision: Decision, trials: Trials): boolean | undefined {
  let isAlone = true;
  for (const version of decision.versions.filter((other) => other !== decision.taken)) {
    const result = trials.attempt([[decision, version]]);
    if (result === "untried") return undefined;
    if (result !== "worse") isAlone = result === "better";
  }
  return isAlone;
}

/** Versions that differ in more than one byte may also differ where no check looks. */
function isNarrow({ versions, taken }: Decision): boolean {
  return versions.every(({ bytes }) => !bytes || !taken.bytes || differingBytes(bytes, taken.bytes) <= 1);
}

/** `options` must name the system. Returns the number of decisions that the trials did not reach. */
export function decideByChecks(assembly: Assembly, reads: number, options: ReadOptions): number {
  const open = assembly.decisions.filter(({ versions }) => versions.length > 0);
  if (open.length === 0) return 0;
  const trials = new Trials(assembly, options);
  const runs = runsOf(open);
  for (const run of runs.length > 1 ? [open, ...runs] : runs) tryWholeReads(run, reads, trials);
  let unreached = 0;
  const tiesFirst = open.toSorted(
    (left, right) => Number(right.certainty === "tie") - Number(left.certainty === "tie"),
  );
  for (const decision of tiesFirst) {
    const isAlone = isSingledOut(decision, trials);
    const wasLikeliest = decision.taken === decision.versions[0];
    if (isAlone === undefined) unreached++;
    if (isAlone !== true) {
      // It came with the rest of its read, and has nothing of its own to speak for it.
      if (!wasLikeliest) [decision.reason, decision.certainty] = ["none", "tie"];
    } else if (wasLikeliest && decision.certainty === "doubtful") decision.certainty = "settled";
    else [decision.reason, decision.certainty] = ["checks", isNarrow(decision) ? "settled" : "doubtful"];
  }
  return unreached;
}
