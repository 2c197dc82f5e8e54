import { concatBytes } from "../../../codecs/bytes.ts";
import { commonest } from "../../../codecs/commonest.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { imageList, mediumArgument } from "../../media/arguments.ts";
import { hasErrors } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { imageChunks, whyNoLabel, wrongKind } from "../../media/new-image.ts";
import { containerNamed } from "../../media/open.ts";
import { aBoolean, aString } from "../../media/options.ts";
import { together } from "../convert-image.ts";
import { readOptions, type ReadOptions } from "../detect.ts";
import { openAnyhow, type Volumes } from "../volumes.ts";
import { decideByChecks } from "./checks.ts";
import { DiskAssembly } from "./disks.ts";
import { outcomeOf, type Assembly, type Decision, type Located } from "./docket.ts";
import { Likeness } from "./likeness.ts";
import { distinctReads, inFixedOrder, unitedLabel } from "./reads.ts";
import { aboutContainer, aboutDisputes, aboutReads, countOf, filesOf, isDamaged } from "./remarks.ts";
import type { Dispute, MergedImage, MergeOutcome, MergeReport } from "./report.ts";
import { refuseMixedKinds, whyNotOneVolume } from "./same-volume.ts";
import { sectorMapOf } from "./sector-map.ts";
import { TapeAssembly } from "./tapes.ts";
import { filesIn } from "./touched-files.ts";

export interface MergeOptions extends Pick<ReadOptions, "system" | "charset"> {
  /** The container to write. By default it is ImageDisk if a read has tracks, flat for other disks, and SIMH for a tape. */
  readonly to?: string;
  /** Merges reads that seem to be of different volumes. */
  readonly sameVolume?: boolean;
  readonly [setting: string]: string | number | boolean | undefined;
}

function usualContainer(media: readonly Medium[]): string {
  if (media[0].kind === "tape") return "simh";
  return media.some((medium) => medium.kind === "disk" && medium.placedTracks) ? "imd" : "flat";
}

function assemble(reads: readonly Volumes[], likeness: Likeness): Assembly {
  const media = reads.map((read) => read.media[0]);
  const disks = media.filter((medium) => medium.kind === "disk");
  if (disks.length === 0)
    return new TapeAssembly(
      media.filter((medium) => medium.kind === "tape"),
      likeness,
    );
  const stated = reads.flatMap(({ summaries }, read) => disks[read].geometry ?? summaries[0].geometry ?? []);
  const usual = commonest(stated.map((geometry) => JSON.stringify(geometry)))?.value;
  const geometry = stated.find((each) => JSON.stringify(each) === usual);
  const isVolume = reads.some(({ system }) => system !== null);
  return new DiskAssembly(disks, sectorMapOf(disks, geometry, isVolume), likeness);
}

function disputesOf(
  decisions: readonly Decision[],
  places: readonly Located[],
  names: readonly string[],
  merged: Volumes,
): Dispute[] {
  const outcomes = decisions.map((decision) => outcomeOf(decision, merged.media[0].kind));
  const unsettled = places.filter((_, index) => outcomes[index] !== "settled");
  const files = filesIn(merged, unsettled).values();
  return decisions.map(({ count, reason, taken }, index) => ({
    ...places[index],
    count,
    outcome: outcomes[index],
    reason,
    from: taken.from.map((read) => names[read]).sort(),
    composed: taken.isComposed === true,
    leftOut: taken.bytes === undefined && outcomes[index] !== "missing",
    files: outcomes[index] === "settled" ? [] : (files.next().value ?? []),
  }));
}

function totalsOf(all: number, disputes: readonly Dispute[]): MergeReport["totals"] {
  const withOutcome = (wanted: MergeOutcome): number => countOf(disputes.filter(({ outcome }) => outcome === wanted));
  return {
    all,
    disputed: countOf(disputes),
    composed: countOf(disputes.filter(({ composed }) => composed)),
    settled: withOutcome("settled"),
    doubtful: withOutcome("doubtful"),
    tie: withOutcome("tie"),
    bad: withOutcome("bad"),
    missing: withOutcome("missing"),
  };
}

function readsSummary(media: readonly Medium[], disputes: readonly Dispute[]): MergeReport["reads"] {
  return media.map(({ name, container, label }) => ({
    name,
    container: container.name,
    ...(label && { label }),
    supplied: countOf(disputes.filter(({ from, composed, leftOut }) => !composed && !leftOut && from.includes(name))),
  }));
}

/** Decides every unit, by vote and then by the checks. */
function decide(
  media: readonly Medium[],
  options: ReadOptions,
  sameVolume: boolean,
): { assembly: Assembly; warnings: string[] } {
  const reads = media.map((medium) => openAnyhow(medium, options));
  const likeness = new Likeness(reads.length);
  const assembly = assemble(reads, likeness);
  const objection = whyNotOneVolume(reads, likeness);
  if (objection !== undefined && !sameVolume)
    throw new UsageError(
      `${objection}; leave one out, or see how with "platter diff"; if they are one, give --same-volume`,
    );
  const warnings = objection === undefined ? [] : [objection];
  const isAlone = (read: number): boolean =>
    reads.every((_, other) => other === read || likeness.between(read, other).alike === 0);
  for (const [read, { name }] of media.entries())
    if (objection === undefined && reads.length > 1 && isAlone(read) && assembly.decisions.length > 0)
      warnings.push(
        `${name} has no good data in common with another read, so nothing shows that it is of the same volume`,
      );
  // The system is fixed, or a version that wrecks the label would pass for having no faults.
  const system =
    commonest(reads.flatMap((read) => read.system ?? []))?.value ?? openAnyhow(assembly.medium(), options).system;
  const unreached = system === null ? 0 : decideByChecks(assembly, reads.length, { ...options, system });
  if (unreached > 0)
    warnings.push(`there are too many disputes to put each to the volume's checks; ${unreached} were not`);
  return { assembly, warnings };
}

/** The result for its check. Where every read marks what it could not read, zeroes are no sign of that. */
function asRead(merged: Medium, flaws: Medium["flaws"], reads: readonly Medium[]): Medium {
  if (merged.kind === "tape" || reads.some(({ container }) => !container.marksDamage)) return { ...merged, flaws };
  return { ...merged, flaws, container: { ...merged.container, marksDamage: true } };
}

/** The best image from several reads of one disk or tape, in any containers. It is `platter merge`. */
export function mergeReads(images: readonly Medium[], options: MergeOptions = {}): MergedImage {
  const given = imageList("mergeReads", images, mediumArgument);
  const {
    to,
    sameVolume = false,
    ...settings
  } = readOptions("mergeReads", options, { to: aString, sameVolume: aBoolean });
  const reading = settings as ReadOptions;
  const { media, warnings: repeats } = distinctReads(given);
  refuseMixedKinds(media);
  const target = containerNamed(to ?? usualContainer(media));
  if (target.kind !== media[0].kind) throw wrongKind(media[0].kind, target);
  const ordered = inFixedOrder(media);
  const { assembly, warnings } = decide(ordered, reading, sameVolume);
  const finished = assembly.finish();
  const label = whyNoLabel(target) === undefined ? unitedLabel(media) : undefined;
  const image = { ...finished.image, label };
  const merged = openAnyhow(asRead(assembly.medium(), finished.flaws, media), reading, (reason) =>
    warnings.push(reason),
  );
  const findings = merged.check();
  const names = ordered.map(({ name }) => name);
  const disputes = disputesOf(assembly.decisions, finished.places, names, merged);
  const damaged = disputes.filter(isDamaged);
  const report: MergeReport = {
    kind: target.kind,
    container: target.name,
    ...(label && { label }),
    reads: readsSummary(media, disputes),
    totals: totalsOf(finished.units, disputes),
    disputes,
    damagedFiles: filesOf(damaged),
    findings,
    isSound: damaged.length === 0 && !hasErrors(findings),
    ...together([
      { warnings: [...repeats, ...warnings, ...finished.warnings], notes: [] },
      aboutReads(media, disputes),
      aboutDisputes(disputes, target),
      ...aboutContainer(media, finished.flaws, target),
    ]),
  };
  const chunks = (): Iterable<Uint8Array> => imageChunks(image, target);
  return { report, chunks, bytes: () => concatBytes(chunks()) };
}
