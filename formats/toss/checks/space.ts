import { printable } from "../../../codecs/json.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { blockSectors, GRANULE, hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import { oddities, type Entry, type FreeExtent } from "../volume/entries.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { fitOf, likelihood } from "../volume/slots.ts";
import { between, endOf, sectorsIn, spanText, without, type Span } from "../volume/spans.ts";
import type { Volume } from "../volume/volume.ts";
import { RULES } from "./rules.ts";
import { outsideFault, placementFault, reportEntry } from "./vtoc.ts";

/** An extent with its file. */
interface Claim extends Span {
  readonly file: ExtentFile;
  readonly entry: Entry;
}

/** Weighing evidence reads sectors, so a wrecked VTOC gets it only for its first conflicts. */
const MOST_WEIGHED = 64;

function common(left: Span, right: Span): Span {
  return between(Math.max(left.base, right.base), Math.min(endOf(left), endOf(right)));
}

function byBase<Item extends Span>(spans: readonly Item[]): Item[] {
  return [...spans].sort((left, right) => left.base - right.base);
}

/** Each span that starts inside an earlier one, with the earlier one that reaches furthest. */
function* overlaps<Item extends Span>(spans: readonly Item[]): Generator<[Item, Item]> {
  let furthest: Item | undefined;
  for (const span of byBase(spans)) {
    if (furthest !== undefined && span.base < endOf(furthest)) yield [furthest, span];
    if (furthest === undefined || endOf(span) > endOf(furthest)) furthest = span;
  }
}

/** Where files and free space may lie: from the reserved area to the first legal end that holds all that is in use. */
export function dataArea(volume: Volume): Span {
  const spans = [...volume.entries, ...volume.free].filter((span) => outsideFault(volume, span) === undefined);
  const highest = spans.reduce((most, span) => Math.max(most, endOf(span)), volume.reserved.length);
  const end = volume.sizes.find((size) => size >= highest) ?? highest;
  return between(volume.reserved.length, Math.max(volume.reserved.length, end - (end % GRANULE)));
}

/** The sectors that are neither in a file nor in the FSAT. */
export function lostSpans(volume: Volume): Span[] {
  return without([dataArea(volume)], [...volume.entries, ...volume.free]);
}

/** A VTOC record that is marked free, yet still has its name and describes sectors that nothing else accounts for. */
export function abandonedEntry(volume: Volume, lost: readonly Span[]): Entry | undefined {
  const named = volume.vacant.filter((entry) => oddities(entry) === 0).slice(0, MOST_WEIGHED);
  return named.find((entry) => without([entry], lost).length === 0);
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
function goesOnInto({ disk }: Volume, claim: Claim, rest: Span): boolean {
  const { file } = claim;
  if (!hasStatusBytes(file.organisation)) return file.lrn * SECTOR > file.capacity * file.recordLength;
  const sectors = blockSectors(file);
  const [before, after] = [rest.base - sectors, rest.base].map((base) => fitOf(disk, file, { base, length: sectors }));
  return before.used > 0 && after.used > 0 && after.wrong === 0 && rest.length % sectors === 0;
}

/** Checks that every sector of one volume has exactly one owner. */
class SpaceCheck {
  readonly #claims: Claim[];
  readonly #lost: Span[];
  #weighed = 0;
  /** A fault has been reported that accounts for lost sectors too. */
  #isExplained = false;

  constructor(
    private readonly volume: Volume,
    claims: readonly Claim[],
  ) {
    this.#claims = byBase(claims.filter(({ entry }) => placementFault(volume, entry) === undefined));
    this.#lost = lostSpans(volume);
    this.#isExplained = this.#claims.length < claims.length || volume.garbled.length > 0;
  }

  checkFiles(): void {
    for (const [earlier, later] of overlaps(this.#claims)) {
      const { culprit, field } = this.#blame(earlier, later);
      const other = culprit === earlier ? later : earlier;
      const shared = spanText(common(earlier, later));
      const message = `extent ${culprit.entry.extent} shares ${shared} with extent ${other.entry.extent} of ${printable(other.file.name)}`;
      reportEntry(culprit.file, this.volume, { rule: RULES.extentsOverlap, entry: culprit.entry, field, message });
      culprit.file.doubt ??= `the file shares ${shared} with ${other.file.name}`;
      other.file.errors.add(RULES.extentsOverlap);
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
      this.#reportFree(culprit, "length", `lists ${spanText(common(earlier, later))}, as another entry does`);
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
      const message = `extent ${entry.extent} ends with sector ${rest.base - 1}, but its records go on in ${spanText(rest)}, which nothing accounts for`;
      reportEntry(file, this.volume, { rule: RULES.extentShort, entry, field: "length", message });
      this.#isExplained = true;
    }
  }

  /** Lost sectors of the extent's own length that look more like its records than the sectors it points at. */
  #betterHome(claim: Claim): Span | undefined {
    if (this.#weighed++ >= MOST_WEIGHED) return undefined;
    const { disk } = this.volume;
    const here = Math.max(0, likelihood(disk, claim.file, claim));
    const homes = this.#lost.filter(({ length }) => length === claim.length).slice(0, MOST_WEIGHED);
    return homes.find((home) => likelihood(disk, claim.file, home) > here);
  }

  /** Which of two overlapping extents to point at. It only places the finding: repair never acts on it. */
  #blame(earlier: Claim, later: Claim): { culprit: Claim; field: "base" | "length" } {
    const moved = [later, earlier].find((claim) => this.#betterHome(claim) !== undefined);
    if (moved !== undefined) return { culprit: moved, field: "base" };
    const hasGrown = earlier.base < later.base && this.#lost.length === 0;
    if (hasGrown) return { culprit: earlier, field: "length" };
    const fitsLost = (claim: Claim): boolean => this.#weighed < MOST_WEIGHED && sectorsIn(this.#lost) === claim.length;
    return { culprit: fitsLost(earlier) && !fitsLost(later) ? earlier : later, field: "base" };
  }

  #reportConflict(claim: Claim, free: FreeExtent): void {
    const { file, entry } = claim;
    this.#isExplained = true;
    if (file.doubt !== undefined) return;
    const home = this.#betterHome(claim);
    const shared = spanText(common(claim, free));
    if (home === undefined) {
      const message = `an FSAT entry lists ${shared} as free, but ${printable(file.name)} lies there`;
      return this.volume.report(RULES.freeOverFile, free.address, message, { cause: free.address });
    }
    const message = `extent ${entry.extent} points at ${shared}, which the FSAT lists as free; its records seem to lie in ${spanText(home)}`;
    file.doubt = `extent ${entry.extent} of the file points into free space`;
    return reportEntry(file, this.volume, { rule: RULES.extentMisplaced, entry, field: "base", message });
  }

  #reportFree(free: FreeExtent, field: "base" | "length", reason: string): void {
    this.volume.report(RULES.freeExtent, free.address + fsatEntry.offsets[field], `an FSAT entry ${reason}`);
    this.#isExplained = true;
  }

  #reportLost(): void {
    const { volume } = this;
    const [first] = this.#lost;
    const more = this.#lost.length === 1 ? "" : `, and ${sectorsIn(this.#lost) - first.length} more sectors elsewhere`;
    const message = `neither a file nor the FSAT accounts for ${spanText(first)}${more}`;
    const abandoned = abandonedEntry(volume, this.#lost);
    if (abandoned !== undefined) {
      const clue = `; a VTOC record that is marked free gives ${spanText(abandoned)} to ${printable(abandoned.name)}`;
      return volume.report(RULES.lostSectors, abandoned.address + vtocRecord.offsets.status, message + clue);
    }
    const neighbour = volume.free.find((free) => endOf(free) === first.base || free.base === endOf(first));
    return volume.report(RULES.lostSectors, neighbour?.address ?? (volume.directory?.fsat.base ?? 0) * SECTOR, message);
  }
}

/** Checks one volume's extents against each other and, if its FSAT can be trusted to be there, against that. */
export function checkSpace(volume: Volume, files: readonly ExtentFile[], hasFsat: boolean): void {
  const claims = files.flatMap((file) =>
    file.stretches.flatMap((own) =>
      own.volume === volume ? [{ file, entry: own.entry, base: own.entry.base, length: own.entry.length }] : [],
    ),
  );
  const check = new SpaceCheck(volume, claims);
  check.checkFiles();
  if (hasFsat) check.checkFreeSpace();
}
