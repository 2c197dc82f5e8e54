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

/** What is still known of a record that is gone. */
export interface LostRecord {
  readonly number?: number;
  /** As text, from an index that still has it. */
  readonly key?: string;
}

/** Records that the volume vouches for, by an index, a chain, a count, a trailer or an allocation, and cannot give. */
export interface Lost {
  /** Left out if the volume does not show how many. */
  readonly count?: number;
  /** Those that can be named, up to 1,000. */
  readonly records?: readonly LostRecord[];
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
  /** Present if the fault costs `file` some of its records, and covers every time that it was met. */
  readonly lost?: Lost;
}

export interface FindingContext {
  readonly sector?: number;
  readonly file?: string;
  /** Tells apart causes that share a rule and a file, and so must not be grouped. */
  readonly cause?: string | number;
  readonly lost?: Lost;
}

/** What a finding needs of a medium. */
export interface NamedImage {
  readonly name: string;
  fileOffset(payloadOffset: number): number;
}

/** Past this many causes under one rule, more are only counted, so that a wrecked image gives a readable list. */
const MOST_CAUSES = 100;

/** @internal The most lost records that a finding names. */
export const MOST_NAMED = 1000;

function together(known: Lost | undefined, more: Lost | undefined): { lost?: Lost } {
  if (more === undefined) return {};
  const counts = [known?.count, more.count ?? more.records?.length].filter((count) => count !== undefined);
  const named = known?.records ?? [];
  const records = named.length < MOST_NAMED ? [...named, ...(more.records ?? [])].slice(0, MOST_NAMED) : named;
  const count = counts.reduce((sum, part) => sum + part, 0);
  return { lost: { ...(counts.length > 0 && { count }), ...(records.length > 0 && { records }) } };
}

/** @internal One of the times that a finding's cause was met. */
export interface Instance {
  /** In the payload, since many missing or compressed sectors may share one offset in the file. */
  readonly offset: number;
  /** The offset is in the image file instead. */
  readonly isInFile: boolean;
  readonly message: string;
  readonly sector?: number;
}

/** So many later times are kept, for one finding and for all. The rest are only counted. */
const MOST_INSTANCES = { each: 5000, all: 50_000 };

/** Apart from the findings, which are printed and compared as they are. */
const instances = new WeakMap<Finding, Instance[]>();

/** @internal The times that a finding counts, in the order met. There may be fewer than `count`, but never none. */
export function instancesOf(finding: Finding): readonly Instance[] {
  const { offset, message, sector } = finding;
  return instances.get(finding) ?? [{ offset, isInFile: true, message, sector }];
}

/** Collects findings, one for each cause. */
export class Findings {
  readonly #byCause = new Map<string, Finding>();
  readonly #causesOfRule = new Map<string, { count: number; latest: string }>();
  #laterInstances = 0;

  /** Reports a fault at an offset in the medium's payload. */
  add(rule: Rule, medium: NamedImage, payloadOffset: number, message: string, where: FindingContext = {}): void {
    const instance = { offset: payloadOffset, isInFile: false, message, sector: where.sector };
    this.#add(rule, medium.name, medium.fileOffset(payloadOffset), instance, where);
  }

  /** Reports a fault at an offset in the image file itself. */
  addInFile(rule: Rule, image: string, offset: number, message: string, where: FindingContext = {}): void {
    this.#add(rule, image, offset, { offset, isInFile: true, message, sector: where.sector }, where);
  }

  list(): Finding[] {
    return [...this.#byCause.values()];
  }

  #add(rule: Rule, image: string, offset: number, instance: Instance, where: FindingContext): void {
    const { sector, file, cause, lost } = where;
    const ruleKey = `${image}\0${rule.id}`;
    const causes = this.#causesOfRule.get(ruleKey);
    const ownKey = `${ruleKey}\0${file}\0${cause}`;
    // A loss is never put down to another file.
    const isFolded = causes !== undefined && causes.count >= MOST_CAUSES && !this.#byCause.has(ownKey);
    const key = isFolded ? (lost === undefined ? causes.latest : `${ruleKey}\0${file}`) : ownKey;
    const known = this.#byCause.get(key);
    if (known !== undefined) return this.#countAgain(key, known, instance, lost);
    const place = { ...(sector === undefined ? {} : { sector }), ...(file === undefined ? {} : { file }) };
    const { id, severity, source } = rule;
    const finding = {
      image,
      rule: id,
      severity,
      offset,
      message: instance.message,
      ...place,
      source,
      count: 1,
      ...together(undefined, lost),
    };
    this.#byCause.set(key, finding);
    instances.set(finding, [instance]);
    this.#causesOfRule.set(ruleKey, { count: (causes?.count ?? 0) + 1, latest: key });
  }

  #countAgain(key: string, known: Finding, instance: Instance, lost: Lost | undefined): void {
    const finding = { ...known, count: known.count + 1, ...together(known.lost, lost) };
    const times = instances.get(known) ?? [];
    if (times.length < MOST_INSTANCES.each && this.#laterInstances++ < MOST_INSTANCES.all) times.push(instance);
    this.#byCause.set(key, finding);
    instances.set(finding, times);
  }
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === "error");
}
