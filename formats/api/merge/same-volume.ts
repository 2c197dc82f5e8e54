// Refuses reads that are not of one volume. Damage changes a read too, so each test allows for some.
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { recordsIn } from "../../access/records.ts";
import { crc32 } from "../../media/compression/checksums.ts";
import { geometryText } from "../../media/geometry.ts";
import type { Medium } from "../../media/medium.ts";
import type { Volumes } from "../volumes.ts";
import { isFill } from "./fill.ts";
import type { Likeness, Overlap } from "./likeness.ts";

/** Reads that differ in no more bytes than this are not told apart by their contents. */
const FEW_BYTES = 16;
/** Labels and empty directories, which different volumes share, do not fill this many units. */
const MOST_BOILERPLATE = 4000;
const MOST_RECORDS_SAMPLED = 20_000;
/** Reads with this many units alike for each that differs are of one volume, even if a label says otherwise. */
const OVERWHELMING = 4;

export function refuseMixedKinds(media: readonly Medium[]): void {
  const other = media.find(({ kind }) => kind !== media[0].kind);
  if (other === undefined) return;
  throw new UsageError(
    `${media[0].name} is a ${media[0].kind} and ${other.name} is a ${other.kind}, so they are not reads of one medium; ` +
      `leave one out, or compare their files with "platter diff"`,
  );
}

/** The length of each different record that is not blank, by its checksum. */
function recordsOf({ set }: Volumes): Map<number, number> {
  const lengths = new Map<number, number>();
  let sampled = 0;
  for (const file of set.files.filter(({ partOf }) => partOf === undefined)) {
    for (const { bytes } of recordsIn(set.records(file, { isStreamed: true }))) {
      if (!isFill(bytes)) lengths.set(crc32(bytes), bytes.length);
      if (++sampled === MOST_RECORDS_SAMPLED) return lengths;
    }
  }
  return lengths;
}

function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

function damagedBytes({ media }: Volumes): number {
  return sum(media[0].flaws.map(({ kind, length }) => (kind === "deleted" ? 0 : length)));
}

/** Small volumes of one system have most of their sectors in common, so it is their records that tell. */
function whyRecordsDiffer(one: Volumes, other: Volumes, { conflictSize }: Overlap): string | undefined {
  const [own, others] = [recordsOf(one), recordsOf(other)];
  const shared = sum(Array.from(own, ([checksum, length]) => (others.has(checksum) ? length : 0)));
  const unshared = Math.min(sum(own.values()), sum(others.values())) - shared;
  const unexplained = Math.min(unshared - damagedBytes(one) - damagedBytes(other), 2 * conflictSize);
  if (unexplained > 2 * shared) return "most of their records differ";
  const sharesFile = one.files.some(({ name }) => other.files.some((file) => file.name === name));
  if (shared > 0 || sharesFile || one.files.length + other.files.length === 0) return undefined;
  const isFaultless = (volumes: Volumes): boolean => volumes.check().every(({ severity }) => severity === "note");
  return isFaultless(one) && isFaultless(other) ? "each is sound, and they have no file in common" : undefined;
}

/** What a read's label says that the volume is; undefined where it does not say. */
const FACTS: Readonly<Record<string, (volumes: Volumes) => string | undefined>> = {
  systems: ({ system }) => system ?? undefined,
  names: ({ summaries: [{ name }] }) => (/^[ -~]+$/.test(name) ? name : undefined),
  geometries: ({ media: [medium], summaries: [{ geometry }] }) =>
    medium.kind === "disk" && !medium.placedTracks && geometry ? geometryText(geometry) : undefined,
};

class Comparison {
  constructor(
    private readonly reads: readonly Volumes[],
    private readonly likeness: Likeness,
  ) {}

  whyDifferent(one: number, other: number): string | undefined {
    const byLabel = this.#whyLabelsDiffer(one, other);
    if (byLabel !== undefined) return byLabel;
    return this.#isBridged(one, other) ? undefined : this.#whyContentsDiffer(one, other);
  }

  #whyLabelsDiffer(one: number, other: number): string | undefined {
    const { alike, conflicts } = this.likeness.between(one, other);
    // Then the labels differ only where one of them is marked as damaged, or is lost.
    if (conflicts === 0) return undefined;
    const pair = [this.reads[one], this.reads[other]];
    for (const [facts, factOf] of Object.entries(FACTS)) {
      const [own, others] = pair.map(factOf);
      if (own === undefined || others === undefined || own === others) continue;
      const isOutvoted = [own, others].some(
        (fact) => 2 * this.reads.filter((read) => factOf(read) === fact).length > this.reads.length,
      );
      const mayBeDamage = isOutvoted || pair.some(({ media }) => media[0].flaws.some(({ kind }) => kind === "bad"));
      const isDamage = mayBeDamage && alike >= OVERWHELMING * conflicts && this.#sharesFiles(one, other);
      if (!isDamage) return `their ${facts} are ${own} and ${others}`;
    }
    return undefined;
  }

  #sharesFiles(one: number, other: number): boolean {
    const [own, others] = [this.reads[one], this.reads[other]];
    return own.files.length + others.files.length > 0 && this.#whyContentsDiffer(one, other) === undefined;
  }

  #whyContentsDiffer(one: number, other: number): string | undefined {
    const [own, others] = [this.reads[one], this.reads[other]];
    const overlap = this.likeness.between(one, other);
    const { alike, conflicts, differing } = overlap;
    const unanswered = [overlap.unanswered, this.likeness.between(other, one).unanswered];
    const isKnown = own.system !== null && own.system === others.system;
    const unlike = conflicts + (alike === 0 ? sum(unanswered) : isKnown ? 0 : Math.min(...unanswered));
    if (unlike === conflicts && alike > 0 && differing <= FEW_BYTES) return undefined;
    const unit = own.media[0].kind === "disk" ? "sector" : "block";
    if (unlike > alike) return `blank ones aside, they agree in ${plural(alike, unit)} and differ in ${unlike}`;
    return isKnown && conflicts > 0 && alike < MOST_BOILERPLATE ? whyRecordsDiffer(own, others, overlap) : undefined;
  }

  /** Two reads differ by the damage of both. A third may side with each of them in enough places to show that. */
  #isBridged(one: number, other: number): boolean {
    const { alike, conflicts } = this.likeness.between(one, other);
    return this.reads.some((_, third) => {
      if (third === one || third === other || conflicts === 0) return false;
      const gains = [one, other].map((read) => this.likeness.between(read, third).alike - alike);
      return Math.min(...gains) > 0 && 2 * sum(gains) >= conflicts;
    });
  }
}

/** For the first two reads that are not of one volume, a sentence that says why. */
export function whyNotOneVolume(reads: readonly Volumes[], likeness: Likeness): string | undefined {
  const comparison = new Comparison(reads, likeness);
  for (let one = 0; one < reads.length; one++) {
    for (let other = one + 1; other < reads.length; other++) {
      const reason = comparison.whyDifferent(one, other);
      const [{ name }, { name: otherName }] = [reads[one].media[0], reads[other].media[0]];
      if (reason !== undefined) return `${name} and ${otherName} seem to be different volumes: ${reason}`;
    }
  }
  return undefined;
}
