// Votes on every sector of a disk.
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { flat } from "../../media/containers/flat.ts";
import { tracksFilled } from "../../media/containers/tracks/format.ts";
import { SlidingWindow } from "../../media/containers/window.ts";
import { firstFlawFrom } from "../../media/flaws.ts";
import type { Disk, Flaw } from "../../media/medium.ts";
import { Overlay } from "../../media/overlay.ts";
import { memorySource, type ByteSource } from "../../media/source.ts";
import { isAgreed, withBadBytesMarked, type Copy, type Version } from "./ballot.ts";
import { Docket, MERGED_NAME, outcomeOf, type Assembly, type Located } from "./docket.ts";
import { isFailureNotice, isFill } from "./fill.ts";
import type { Likeness } from "./likeness.ts";
import type { SectorMap } from "./sector-map.ts";
import { isDeletedByVote, isFillInQuestion, voteOnSector, type Neighbours, type Offers } from "./sector-vote.ts";

function marksAt({ flaws }: Disk, offset: number, length: number): Flaw["kind"][] {
  const kinds: Flaw["kind"][] = [];
  for (let at = firstFlawFrom(flaws, offset); flaws[at]?.offset < offset + length; at++) kinds.push(flaws[at].kind);
  return kinds;
}

/**
 * Where a read's payload ends. A file of tracks that breaks off has the rest as missing, but that casts no doubt on the
 * fill of a flat read that plainly went further.
 */
function reachOf(disks: readonly Disk[], map: SectorMap, read: number): number {
  const { flaws, payload } = disks[read];
  let end = payload.size;
  for (const { kind, offset, length } of flaws.toReversed())
    if (kind === "missing" && offset + length === end) end = offset;
  const flats = disks.filter(({ placedTracks }) => placedTracks === undefined);
  for (let sector = 0; sector < map.count && end < payload.size; sector++) {
    const { offset, length } = map.extentOf(sector);
    const hasData = (other: Disk): boolean =>
      offset + length <= other.payload.size && !isFill(other.payload.read(offset, length));
    if ((map.offsetIn(read, sector) ?? 0) >= end && flats.some(hasData)) return end;
  }
  return payload.size;
}

/** Gives what the reads have of a sector. The bytes are good until the next call. */
function sectorReader(disks: readonly Disk[], map: SectorMap): (sector: number) => Offers {
  const windows = disks.map(({ payload }) => new SlidingWindow(payload));
  const reaches = disks.map((_, read) => reachOf(disks, map, read));
  return (sector) => {
    const { length } = map.extentOf(sector);
    const [copies, cut] = [new Array<Copy>(), new Array<Copy>()];
    let isMarkedMissing = false;
    for (const [read, disk] of disks.entries()) {
      const offset = map.offsetIn(read, sector);
      if (offset === undefined || offset >= reaches[read]) continue;
      const [bytes, marks] = [windows[read].read(offset, length), marksAt(disk, offset, length)];
      const usual = disk.container.marksDamage ? "good" : "unmarked";
      if (marks.includes("missing") || (usual === "unmarked" && isFailureNotice(bytes))) isMarkedMissing = true;
      else if (bytes.length < length) cut.push({ read, bytes: padded(bytes, length), state: "bad" });
      else
        copies.push({
          read,
          bytes,
          state: marks.includes("bad") ? "bad" : usual,
          isDeleted: marks.includes("deleted"),
        });
    }
    return { copies: copies.length > 0 ? withBadBytesMarked(copies) : cut, isMarkedMissing };
  };
}

function padded(bytes: Uint8Array, length: number): Uint8Array {
  const whole = new Uint8Array(length);
  whole.set(bytes);
  return whole;
}

/** The merged payload starts as a flat read that has the right size, so that only what differs from that is held. */
function startingPoint(disks: readonly Disk[], { size, tracks }: SectorMap): { read?: number; source: ByteSource } {
  if (tracks !== undefined) return { source: memorySource(new Uint8Array(size)) };
  const read = disks.findIndex(({ payload }) => payload.size === size);
  return { read, source: disks[read].payload };
}

export class DiskAssembly implements Assembly {
  readonly #docket = new Docket();
  readonly decisions = this.#docket.decisions;
  readonly #payload: Overlay;
  readonly #firstRead: number | undefined;
  readonly #deleted = new Set<number>();

  constructor(
    private readonly disks: readonly Disk[],
    private readonly map: SectorMap,
    likeness: Likeness,
  ) {
    const tooLong = disks.find(({ payload, placedTracks }) => !placedTracks && payload.size > map.size);
    if (tooLong !== undefined)
      throw new UsageError(`${tooLong.name} is far larger than the diskette of the other reads; leave it out`);
    const { read, source } = startingPoint(disks, map);
    [this.#firstRead, this.#payload] = [read, new Overlay(source)];
    this.#voteOnAll(likeness);
  }

  put(sector: number, { bytes }: Version): void {
    const { offset, length } = this.map.extentOf(sector);
    this.#payload.write(offset, bytes ?? new Uint8Array(length));
  }

  medium(): Disk {
    const flaws = Array.from(this.#deleted, (sector) => this.#flawAt(sector, "deleted"));
    return { ...flat.open(MERGED_NAME, this.#payload, { geometry: this.map.geometry }), flaws };
  }

  finish(): ReturnType<Assembly["finish"]> {
    const { map } = this;
    const [payload, flaws] = [this.#payload, this.#flaws()];
    const { geometry, tracks } = map;
    const asRead = (): ReturnType<NonNullable<Disk["asRead"]>> =>
      tracks && { tracks: tracksFilled(tracks, payload, flaws) };
    const places = this.decisions.map(({ unit, count }): Located => {
      const [{ offset }, last] = [map.extentOf(unit), map.extentOf(unit + count - 1)];
      return { place: map.placeOf(unit), offset, length: last.offset + last.length - offset };
    });
    const warnings = this.disks.flatMap(({ name }, read) => {
      const own = map.misfits.filter((misfit) => misfit.read === read);
      if (own.length === 0) return [];
      return `${name} has ${plural(own.length, "track")} with sectors of another size than in a better read, which are left out (the first is ${own[0].place})`;
    });
    return { image: { kind: "disk", payload, geometry, flaws, asRead }, flaws, units: map.count, places, warnings };
  }

  #flawAt(sector: number, kind: Flaw["kind"]): Flaw {
    return { kind, ...this.map.extentOf(sector), place: this.map.placeOf(sector) };
  }

  #flaws(): Flaw[] {
    const flaws = [...this.medium().flaws];
    for (const decision of this.decisions) {
      const outcome = outcomeOf(decision, "disk");
      if (outcome === "settled" || outcome === "doubtful") continue;
      for (let index = 0; index < decision.count; index++)
        flaws.push(this.#flawAt(decision.unit + index, outcome === "missing" ? "missing" : "bad"));
    }
    return flaws.sort((left, right) => left.offset - right.offset);
  }

  #voteOnAll(likeness: Likeness): void {
    const { disks, map } = this;
    const [offersAt, behind, ahead] = [0, 1, 2].map(() => sectorReader(disks, map));
    let neighbours: Neighbours | undefined;
    /** The first sector after the stretch that `neighbours` lie around. */
    let end = 0;
    for (let sector = 0; sector < map.count; sector++) {
      const offers = offersAt(sector);
      likeness.add(offers.copies);
      if (sector >= end) neighbours = undefined;
      const isUnanimous = isAgreed(offers.copies, disks.length);
      if (neighbours === undefined && !isUnanimous && isFillInQuestion(offers)) {
        for (end = sector + 1; end < map.count && isFillInQuestion(ahead(end));) end++;
        neighbours = [sector > 0 ? behind(sector - 1) : undefined, end < map.count ? ahead(end) : undefined];
      }
      this.#decide(sector, offers, isUnanimous, neighbours);
    }
  }

  #decide(sector: number, offers: Offers, isUnanimous: boolean, neighbours: Neighbours | undefined): void {
    const { copies } = offers;
    const isMarked = copies.some(({ isDeleted }) => isDeleted === true);
    const isDeleted = isMarked ? isDeletedByVote(copies) : false;
    if (isDeleted !== false) this.#deleted.add(sector);
    const isMarkDisputed = isMarked && copies.some((copy) => copy.state === "good" && copy.isDeleted !== true);
    if (isUnanimous && !isMarkDisputed) {
      if (this.#firstRead === undefined) this.put(sector, { bytes: copies[0].bytes, from: [] });
      return;
    }
    const ballot = voteOnSector(offers, neighbours);
    const [taken] = ballot.versions;
    if (taken.isComposed === true || !taken.from.some((read) => read === this.#firstRead)) this.put(sector, taken);
    if (isDeleted === undefined) this.#docket.add(sector, { versions: [taken], reason: "none", certainty: "tie" });
    else this.#docket.add(sector, isUnanimous ? { ...ballot, reason: "majority" } : ballot);
  }
}
