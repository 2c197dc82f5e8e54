// Refuses reads that are not of one volume. Damage changes a read too, so each test allows for some.
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { recordsIn } from "../../access/records.ts";
import { crc32 } from "../../media/compression/checksums.ts";
import { isBare } from "../../media/containers/flat.ts";
import { trackPlace } from "../../media/containers/tracks/track.ts";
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
  const bare = media.find(isBare);
  const otherwise =
    bare === undefined
      ? `compare their files with "platter diff"`
      : `if ${bare.name} is a tape whose start is damaged, copy it first with "platter image --container NAME"`;
  throw new UsageError(
    `${media[0].name} is a ${media[0].kind} and ${other.name} is a ${other.kind}, so they are not reads of one medium; ` +
      `leave one out or ${otherwise}`,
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
function whyRecordsDiffer(one: Volumes, other: Volumes, { conflicts, conflictSize }: Overlap): string | undefined {
  const [own, others] = [recordsOf(one), recordsOf(other)];
  const shared = sum(Array.from(own, ([checksum, length]) => (others.has(checksum) ? length : 0)));
  const unshared = Math.min(sum(own.values()), sum(others.values())) - shared;
  const unexplained = Math.min(unshared - damagedBytes(one) - damagedBytes(other), 2 * conflictSize);
  // One misread block may hold all the records that there are.
  if (conflicts > 1 && unexplained > 2 * shared) return "most of their records differ";
  const sharesFile = one.files.some(({ name }) => other.files.some((file) => file.name === name));
  if (shared > 0 || sharesFile || one.files.length + other.files.length === 0) return undefined;
  const isFaultless = (volumes: Volumes): boolean => volumes.check().every(({ severity }) => severity === "note");
  return isFaultless(one) && isFaultless(other) ? "each is sound, and they have no file in common" : undefined;
}

function nameOf({ summaries: [{ name }] }: Volumes): string | undefined {
  return /^[ -~]+$/.test(name) ? name : undefined;
}

/** A read of tracks has only the geometry that is left of it, so this is for flat ones. */
function geometryOf({ media: [medium], summaries: [{ geometry }] }: Volumes): string | undefined {
  return medium.kind === "disk" && !medium.placedTracks && geometry ? geometryText(geometry) : undefined;
}

/** The size of the sectors on each track that a read has data for. */
function sectorSizesOf({ media: [medium] }: Volumes): Map<string, number> {
  const tracks = medium.kind === "disk" ? (medium.placedTracks?.() ?? []) : [];
  return new Map(tracks.filter(({ worth }) => worth > 0).map((track) => [trackPlace(track), track.sectors[0].size]));
}

function whyFormatsDiffer(one: Volumes, other: Volumes): string | undefined {
  const [own, others] = [sectorSizesOf(one), sectorSizesOf(other)];
  const shared = [...own.keys()].filter((place) => others.has(place));
  const unlike = shared.filter((place) => own.get(place) !== others.get(place));
  if (2 * unlike.length <= shared.length) return undefined;
  return `their geometries differ, with sectors of ${own.get(unlike[0])} and of ${others.get(unlike[0])} bytes`;
}

function contradict([one, other]: readonly (string | undefined)[]): boolean {
  return one !== undefined && other !== undefined && one !== other;
}

class Comparison {
  constructor(
    private readonly reads: readonly Volumes[],
    private readonly likeness: Likeness,
  ) {}

  whyDifferent(one: number, other: number): string | undefined {
    return (
      whyFormatsDiffer(this.reads[one], this.reads[other]) ??
      this.#whyLabelsDiffer(one, other) ??
      (this.#isBridged(one, other) ? undefined : this.#whyContentsDiffer(one, other))
    );
  }

  #whyLabelsDiffer(one: number, other: number): string | undefined {
    const { alike, conflicts } = this.likeness.between(one, other);
    const pair = [this.reads[one], this.reads[other]];
    // With no conflict, the labels differ only where one of them is marked as damaged, or is lost.
    if (conflicts === 0 || pair[0].system !== pair[1].system) return undefined;
    const isOtherwiseAlike = (): boolean =>
      alike >= OVERWHELMING * conflicts &&
      pair.some(({ files }) => files.length > 0) &&
      this.#whyContentsDiffer(one, other) === undefined;
    const [names, geometries] = [pair.map(nameOf), pair.map(geometryOf)];
    const mayBeMisread =
      names.some((name) => 2 * this.reads.filter((read) => nameOf(read) === name).length > this.reads.length) ||
      pair.some(({ media }) => media[0].flaws.some(({ kind }) => kind === "bad"));
    if (contradict(names) && !(mayBeMisread && isOtherwiseAlike())) return `their names are ${names.join(" and ")}`;
    if (contradict(geometries) && !isOtherwiseAlike()) return `their geometries are ${geometries.join(" and ")}`;
    return undefined;
  }

  #whyContentsDiffer(one: number, other: number): string | undefined {
    const [own, others] = [this.reads[one], this.reads[other]];
    const overlap = this.likeness.between(one, other);
    const { alike, conflicts, differing } = overlap;
    const unanswered = [overlap.unanswered, this.likeness.between(other, one).unanswered];
    const isKnown = own.system !== null && own.system === others.system;
    const unlike = conflicts + (alike === 0 ? sum(unanswered) : isKnown ? 0 : Math.min(...unanswered));
    if (unlike === conflicts && differing <= FEW_BYTES) return undefined;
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
