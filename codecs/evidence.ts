import { refuseArgument } from "./arguments.ts";

/** A place in a manual or standard. */
export interface Citation {
  readonly maker: string;
  readonly title: string;
  readonly section: string;
}

export type EvidenceLevel = "documented" | "observed" | "inferred" | "provisional";

/** From the strongest to the weakest. */
export const LEVELS: readonly EvidenceLevel[] = ["documented", "observed", "inferred", "provisional"];

/** How many fields have each level. */
export type EvidenceCounts = Readonly<Record<EvidenceLevel, number>>;

/** How we know that a field lies where it does and means what we say. */
export interface Evidence {
  readonly level: EvidenceLevel;
  /** The citation, the source that was seen, or the reasoning. */
  readonly basis: string;
}

/** Names a manual once; the result cites its sections. */
export function manual(maker: string, title: string): (section: string) => Citation {
  return (section) => ({ maker, title, section });
}

export function citationText({ maker, title, section }: Citation): string {
  return `${maker}, ${title}, ${section}`;
}

/** The manual gives the place and the size, in words or in a figure that can be read. */
export function documented(citation: Citation): Evidence {
  if (citation?.section === undefined) refuseArgument("the citation of documented", "what manual() gives", citation);
  return { level: "documented", basis: citationText(citation) };
}

/** Seen on real media, or in a program that reads it. */
export function observed(where: string): Evidence {
  return { level: "observed", basis: where };
}

/** Reasoned from what is documented or observed. */
export function inferred(reasoning: string): Evidence {
  return { level: "inferred", basis: reasoning };
}

/** Our own choice, where nothing is known. */
export function provisional(why: string): Evidence {
  return { level: "provisional", basis: why };
}

export function countLevels(levels: readonly EvidenceLevel[]): EvidenceCounts {
  const counts = { documented: 0, observed: 0, inferred: 0, provisional: 0 };
  for (const level of levels) counts[level]++;
  return counts;
}

/** Undefined if nothing was counted. */
export function weakestLevel(counts: EvidenceCounts): EvidenceLevel | undefined {
  return LEVELS.filter((level) => counts[level] > 0).at(-1);
}

/** Such as `11 documented, 2 inferred`. */
export function countsText(counts: EvidenceCounts): string {
  const present = LEVELS.filter((level) => counts[level] > 0);
  return present.map((level) => `${counts[level]} ${level}`).join(", ") || "none";
}

/** The sentence that names the provisional choices behind a result. */
export function restingOn(choices: readonly string[]): string {
  return `this rests on provisional choices: ${choices.join("; ")}`;
}
