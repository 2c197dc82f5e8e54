import type { Medium } from "./medium.ts";

export type Severity = "error" | "warning" | "note";

/** One thing that the checkers look for. The docs list the rules from these. */
export interface Rule {
  /** Stable: `toss.extents-overlap`. */
  readonly id: string;
  readonly severity: Severity;
  readonly summary: string;
  /** The manual's section, or what else the rule rests on. */
  readonly source: string;
}

/** Declares the rules of one family. `usualSource` serves those that name none. */
export function rulesOf(
  family: string,
  usualSource: string = "",
): (name: string, severity: Severity, summary: string, source?: string) => Rule {
  return (name, severity, summary, source = usualSource) => ({ id: `${family}.${name}`, severity, summary, source });
}

export interface Finding {
  /** The image's name, as the user gave it. */
  readonly image: string;
  readonly rule: string;
  readonly severity: Severity;
  /** The byte offset in the user's own file. */
  readonly offset: number;
  readonly message: string;
  readonly sector?: number;
  readonly file?: string;
  readonly source: string;
  /** How often this cause was met. The place and the message are those of the first time. */
  readonly count: number;
}

export interface Whereabouts {
  readonly sector?: number;
  readonly file?: string;
  /** Tells apart causes that share a rule and a file, and so must not be grouped. */
  readonly cause?: string | number;
}

/** Past this many causes under one rule, more are only counted, so that a wrecked image gives a readable list. */
const MOST_CAUSES = 100;

/** Collects findings, one for each cause. */
export class Findings {
  readonly #byCause = new Map<string, Finding>();
  readonly #causesOfRule = new Map<string, { count: number; latest: string }>();

  /** Reports a fault at an offset in the medium's payload. */
  add(rule: Rule, medium: Medium, payloadOffset: number, message: string, where: Whereabouts = {}): void {
    this.addInFile(rule, medium.name, medium.fileOffset(payloadOffset), message, where);
  }

  /** Reports a fault at an offset in the image file itself. */
  addInFile(rule: Rule, image: string, offset: number, message: string, where: Whereabouts = {}): void {
    const { sector, file, cause } = where;
    const ruleKey = `${image}\0${rule.id}`;
    const causes = this.#causesOfRule.get(ruleKey);
    const ownKey = `${ruleKey}\0${file}\0${cause}`;
    const key =
      causes !== undefined && causes.count >= MOST_CAUSES && !this.#byCause.has(ownKey) ? causes.latest : ownKey;
    const known = this.#byCause.get(key);
    if (known !== undefined) return void this.#byCause.set(key, { ...known, count: known.count + 1 });
    const place = { ...(sector === undefined ? {} : { sector }), ...(file === undefined ? {} : { file }) };
    const { id, severity, source } = rule;
    this.#byCause.set(key, { image, rule: id, severity, offset, message, ...place, source, count: 1 });
    this.#causesOfRule.set(ruleKey, { count: (causes?.count ?? 0) + 1, latest: key });
    return undefined;
  }

  list(): Finding[] {
    return [...this.#byCause.values()];
  }
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === "error");
}
