import { printable } from "../../../../codecs/json.ts";
import { rules } from "../../rules.ts";
import { blockSectors, extentUnit, GRANULE, hasStatusBytes, SECTOR } from "../blocking.ts";
import type { Entry } from "../entries.ts";
import type { ExtentFile } from "../extent-file.ts";
import type { FreeExtent } from "../fsat.ts";
import { between, endOf, runText, sectorsIn, type SectorRun } from "../sector-runs.ts";
import { fitOf, likelihood } from "../slots.ts";
import type { Volume } from "../volume.ts";
import { lostSpans, MOST_WEIGHED, suspectEntry } from "./lost-sectors.ts";
import { lacksExtents, outsideFault, placementFault, reportEntry, wholeBlocksFault } from "./vtoc.ts";

/** An extent with its file. */
interface Claim extends SectorRun {
  readonly file: ExtentFile;
  readonly entry: Entry;
}

function common(left: SectorRun, right: SectorRun): SectorRun {
  return between(Math.max(left.base, right.base), Math.min(endOf(left), endOf(right)));
}

function byBase<Item extends SectorRun>(spans: readonly Item[]): Item[] {
  return [...spans].sort((left, right) => left.base - right.base);
}

/** Each span that starts inside an earlier one, with the earlier one that reaches furthest. */
function* overlaps<Item extends SectorRun>(spans: readonly Item[]): Generator<[Item, Item]> {
  let furthest: Item | undefined;
  for (const span of byBase(spans)) {
    if (furthest !== undefined && span.base < endOf(furthest)) yield [furthest, span];
    if (furthest === undefined || endOf(span) > endOf(furthest)) furthest = span;
  }
}

function freeExtentFault(volume: Volume, free: FreeExtent): { field: "base" | "length"; reason: string } | undefined {
  const outside = outsideFault(volume, free);
  if (outside !== undefined) return outside;
  if (free.base % GRANULE !== 0)
    return { field: "base", reason: `starts at sector ${free.base}, which is no multiple of ${GRANULE}` };
  if (free.length % GRANULE === 0 || endOf(free) === volume.sectors) return undefined;
  return { field: "length", reason: `has ${free.length} sectors, which is no multiple of ${GRANULE}` };
}

/** Whether a file's records fill an extent to its end, and carry on in the sectors after it. */
function goesOnInto({ disk }: Volume, claim: Claim, rest: SectorRun): boolean {
  const { file } = claim;
  if (!hasStatusBytes(file.organisation)) return file.lrn * SECTOR > file.capacity * file.recordLength;
  const sectors = extentUnit(file);
  const [before, after] = [rest.base - sectors, rest.base].map((base) => fitOf(disk, file, { base, length: sectors }));
  return before.used > 0 && after.used > 0 && after.wrong === 0 && rest.length % sectors === 0;
}

function claimsOn(volume: Volume, files: readonly ExtentFile[]): Claim[] {
  return files.flatMap((file) =>
    file.stretches.flatMap(({ volume: own, entry }) =>
      own === volume ? [{ file, entry, base: entry.base, length: entry.length }] : [],
    ),
  );
}

/** Whether a file's records stop short of the sectors at the end of an extent, where they cannot have. */
function stopsBefore({ disk }: Volume, claim: Claim, tail: SectorRun): boolean {
  const { file, entry } = claim;
  if (!hasStatusBytes(file.organisation) || tail.base <= claim.base || endOf(tail) < endOf(claim)) return false;
  const sectors = blockSectors(file);
  const before = fitOf(disk, file, { base: tail.base - sectors, length: sectors });
  // Zeroes after the last record of all may be another system's idea of formatting.
  const isLast = file.stretches.at(-1)?.entry === entry;
  return before.formatted + (isLast ? 0 : before.used) > 0 && likelihood(disk, file, tail) <= 0;
}

/** Checks that every sector of one volume has exactly one owner. */
class SpaceCheck {
  readonly #claims: Claim[];
  readonly #lost: SectorRun[];
  #weighed = 0;
  /** A fault has been reported that accounts for lost sectors too. */
  #isExplained = false;

  constructor(
    private readonly volume: Volume,
    files: readonly ExtentFile[],
  ) {
    const claims = claimsOn(volume, files);
    this.#claims = byBase(claims.filter(({ entry }) => placementFault(volume, entry) === undefined));
    this.#lost = lostSpans(volume);
    this.#isExplained =
      this.#claims.length < claims.length ||
      volume.garbled.length > 0 ||
      claims.some(({ file, entry }) => wholeBlocksFault(file, entry) !== undefined) ||
      (!volume.mayLackEntries &&
        files.some(({ parts }) => parts.some((part) => part.volume === volume && lacksExtents(part))));
  }

  checkFiles(): void {
    for (const [earlier, later] of overlaps(this.#claims)) {
      const { culprit, field } = this.#blame(earlier, later);
      const other = culprit === earlier ? later : earlier;
      const shared = runText(common(earlier, later));
      const message = `extent ${culprit.entry.extent} shares ${shared} with extent ${other.entry.extent} of ${printable(other.file.name)}`;
      reportEntry(culprit.file, this.volume, { rule: rules.extentsOverlap, entry: culprit.entry, field, message });
      culprit.file.doubt ??= `the file shares ${shared} with ${other.file.name}`;
      other.file.errors.add(rules.extentsOverlap);
      this.#isExplained = true;
    }
  }

  checkFreeSpace(): void {
    const listed = this.volume.free.filter((free) => {
      const fault = freeExtentFault(this.volume, free);
      if (fault !== undefined) this.#reportFree(free, fault.field, fault.reason);
      return fault === undefined;
    });
    const overFiles = new Set<FreeExtent>();
    for (const pair of overlaps<Claim | FreeExtent>([...listed, ...this.#claims])) {
      const [claim, free] = "file" in pair[0] ? pair : [pair[1], pair[0]];
      if (!("file" in claim) || "file" in free) continue;
      overFiles.add(free);
      this.#reportConflict(claim, free);
    }
    for (const [earlier, later] of overlaps(listed.filter((free) => !overFiles.has(free)))) {
      const culprit = earlier.address > later.address ? earlier : later;
      this.#reportFree(culprit, "length", `lists ${runText(common(earlier, later))}, as another entry does`);
    }
    this.#checkShortExtents();
    if (!this.#isExplained && this.#lost.length > 0) this.#reportLost();
  }

  /** Lost sectors right after an extent may be the rest of it, and must then not be taken for free space. */
  #checkShortExtents(): void {
    const lostFrom = new Map(this.#lost.map((span) => [span.base, span]));
    for (const claim of this.#claims) {
      const { file, entry } = claim;
      const rest = lostFrom.get(endOf(claim));
      if (rest === undefined || !file.isSound || !goesOnInto(this.volume, claim, rest)) continue;
      const message = `extent ${entry.extent} ends with sector ${rest.base - 1}, but its records go on in ${runText(rest)}, which nothing accounts for`;
      reportEntry(file, this.volume, { rule: rules.extentShort, entry, field: "length", message, lost: {} });
      this.#isExplained = true;
    }
  }

  /** Lost sectors of the extent's own length that look more like its records than the sectors it points at. */
  #betterHome(claim: Claim): SectorRun | undefined {
    if (this.#weighed++ >= MOST_WEIGHED) return undefined;
    const { disk } = this.volume;
    const here = Math.max(0, likelihood(disk, claim.file, claim));
    const homes = this.#lost.filter(({ length }) => length === claim.length).slice(0, MOST_WEIGHED);
    return homes.find((home) => likelihood(disk, claim.file, home) > here);
  }

  /** Where an extent lay if it has slid: it then leaves lost sectors at one end, and takes others' at the other. */
  #homeBeside(claim: Claim, shared: SectorRun): SectorRun | undefined {
    const { base, length } = claim;
    if (shared.length >= length || this.#weighed++ >= MOST_WEIGHED) return undefined;
    const fitting = this.#lost.filter((lost) => lost.length >= shared.length && lost.length < length);
    const behind = fitting.find((lost) => endOf(lost) === base && endOf(shared) > base + length - lost.length);
    if (behind !== undefined) return { base: behind.base, length };
    const ahead = fitting.find((lost) => lost.base === endOf(claim) && shared.base < base + lost.length);
    return ahead && { base: base + ahead.length, length };
  }

  /** Which of two overlapping extents to point at. It only places the finding: repair never acts on it. */
  #blame(earlier: Claim, later: Claim): { culprit: Claim; field: "base" | "length" } {
    const moved =
      [later, earlier].find((claim) => this.#betterHome(claim) !== undefined) ??
      [later, earlier].find((claim) => this.#homeBeside(claim, common(earlier, later)) !== undefined);
    if (moved !== undefined) return { culprit: moved, field: "base" };
    const hasGrown = earlier.base < later.base && this.#lost.length === 0;
    if (hasGrown) return { culprit: earlier, field: "length" };
    const fitsLost = (claim: Claim): boolean => this.#weighed < MOST_WEIGHED && sectorsIn(this.#lost) === claim.length;
    return { culprit: fitsLost(earlier) && !fitsLost(later) ? earlier : later, field: "base" };
  }

  #reportConflict(claim: Claim, free: FreeExtent): void {
    const { file, entry } = claim;
    this.#isExplained = true;
    if (file.doubt !== undefined || wholeBlocksFault(file, entry) !== undefined) return;
    const shared = common(claim, free);
    const home = this.#betterHome(claim) ?? this.#homeBeside(claim, shared);
    if (home === undefined && (this.#lost.length > 0 || !stopsBefore(this.volume, claim, shared))) {
      const message = `an FSAT entry lists ${runText(shared)} as free, but ${printable(file.name)} lies there`;
      return this.volume.report(rules.freeOverFile, free.address, message, { cause: free.address });
    }
    const [field, truth] =
      home === undefined ? (["length", "end before that"] as const) : (["base", `lie in ${runText(home)}`] as const);
    const message = `extent ${entry.extent} takes ${runText(shared)}, which the FSAT lists as free; its records seem to ${truth}`;
    file.doubt = `extent ${entry.extent} of the file points into free space`;
    return reportEntry(file, this.volume, { rule: rules.extentMisplaced, entry, field, message });
  }

  #reportFree(free: FreeExtent, field: "base" | "length", reason: string): void {
    const { volume } = this;
    volume.report(rules.freeExtent, free.address + volume.fsatLayout.offsets[field], `an FSAT entry ${reason}`);
    this.#isExplained = true;
  }

  #reportLost(): void {
    const { volume } = this;
    const [first] = this.#lost;
    const more = this.#lost.length === 1 ? "" : `, and ${sectorsIn(this.#lost) - first.length} more sectors elsewhere`;
    const message = `neither a file nor the FSAT accounts for ${runText(first)}${more}`;
    const suspect = suspectEntry(volume, this.#lost);
    if (suspect !== undefined)
      return volume.report(rules.lostSectors, suspect.address, `${message}; ${suspect.clue}`, { lost: {} });
    const neighbour = volume.free.find((free) => endOf(free) === first.base || free.base === endOf(first));
    return volume.report(rules.lostSectors, neighbour?.address ?? (volume.directory?.fsat.base ?? 0) * SECTOR, message);
  }
}

/** Checks one volume's extents against each other and, if its FSAT can be trusted to be there, against that. */
export function checkSpace(volume: Volume, files: readonly ExtentFile[], hasFsat: boolean): void {
  const check = new SpaceCheck(volume, files);
  check.checkFiles();
  if (hasFsat) check.checkFreeSpace();
}
