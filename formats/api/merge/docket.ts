// The list of disputed units, each with what has been decided so far.
import type { Flaw, Medium } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import type { Extent } from "../../media/source.ts";
import type { Ballot, Version } from "./ballot.ts";
import type { MergeOutcome } from "./report.ts";

/** Past this many decisions, those in a row that fared alike become one. */
const MOST_SINGLE = 20_000;
/** The bytes that are held for the volume's checks to choose from. */
const MOST_HELD = 2 ** 24;

export interface Decision {
  readonly unit: number;
  count: number;
  /** Without its bytes, unless it is one of `versions`. */
  taken: Version;
  /** What the checks may choose from; empty if there is no choice. */
  readonly versions: readonly Version[];
  reason: Ballot["reason"];
  certainty: Ballot["certainty"];
}

const NO_BYTES = new Uint8Array(0);

function fareAlike(one: Decision, other: Decision): boolean {
  const fate = ({ taken, reason, certainty, versions }: Decision): string =>
    [reason, certainty, versions.length, taken.bytes === undefined, taken.isBad, taken.isComposed, taken.from].join();
  return one.unit + one.count === other.unit && other.versions.length === 0 && fate(one) === fate(other);
}

export class Docket {
  readonly decisions: Decision[] = [];
  #held = 0;

  /** Units must come in order. */
  add(unit: number, ballot: Ballot): void {
    const versions = this.#hold(ballot.versions);
    const [likeliest] = ballot.versions;
    const taken = versions.at(0) ?? { ...likeliest, bytes: likeliest.bytes && NO_BYTES };
    const decision = { unit, count: 1, taken, versions, reason: ballot.reason, certainty: ballot.certainty };
    const latest = this.decisions.at(-1);
    if (latest !== undefined && this.decisions.length >= MOST_SINGLE && fareAlike(latest, decision)) latest.count++;
    else this.decisions.push(decision);
  }

  #hold(versions: readonly Version[]): Version[] {
    if (versions.length < 2 || this.#held > MOST_HELD || this.decisions.length >= MOST_SINGLE) return [];
    for (const { bytes } of versions) this.#held += bytes?.length ?? 0;
    return versions.map((version) => ({ ...version, bytes: version.bytes?.slice() }));
  }
}

export function outcomeOf({ taken, certainty }: Decision, kind: Medium["kind"]): MergeOutcome {
  if (taken.bytes === undefined && kind === "disk") return "missing";
  return taken.isBad === true ? "bad" : certainty;
}

export const MERGED_NAME = "the merged image";

export interface Located extends Extent {
  readonly place: string;
}

/** A disk or a tape whose units have all been voted on. */
export interface Assembly {
  readonly decisions: readonly Decision[];
  /** Puts another version in a unit's place. */
  put(unit: number, version: Version): void;
  /** As it now stands, for the checks. Its damage is not marked yet. */
  medium(): Medium;
  /** Once nothing changes any more. */
  finish(): {
    readonly image: NewImage;
    readonly flaws: readonly Flaw[];
    readonly units: number;
    /** One for each decision. */
    readonly places: readonly Located[];
    readonly warnings: readonly string[];
  };
}
