// Decides where each sector goes in a flat image, so that one that is lost or extra moves no other.
import { commonest } from "../../../../codecs/commonest.ts";
import { DISKETTES, geometryOfTracks } from "../../geometry.ts";
import type { Geometry } from "../../medium.ts";
import type { Address } from "../../track-image.ts";
import { rules, type Fault } from "../rules.ts";
import { addressesOf, type Addressing, type Reading } from "./addresses.ts";
import { slotsOf, usualNumbers } from "./numbering.ts";
import {
  contradict,
  haveSameBytes,
  isSingleDensity,
  shortened,
  trackPlace,
  worthOf,
  type Sector,
  type Track,
  type TrackFile,
} from "./track.ts";

const USUAL_CYLINDERS: readonly number[] = [35, 40, 77, 80];
/** Programs try a few cylinders more than a disk has. */
const USUAL_OVERRUN = 4;

/** One track of the payload. */
export interface PlannedTrack extends Address {
  readonly sectorSize: number;
  /** The sector numbers that have a place, ascending, whether or not the file has them. */
  readonly slots: readonly number[];
  /** The best read of it. */
  readonly track?: Track;
  /** For each number that has a place and is in the file: the best copy, and then those that are the same. */
  readonly copies: ReadonlyMap<number, readonly Sector[]>;
}

export interface Plan {
  readonly tracks: readonly PlannedTrack[];
  readonly geometry: Geometry | undefined;
  readonly faults: readonly Fault[];
}

/** All the reads of one track, as one. */
interface Merged {
  readonly track: Track;
  readonly sectors: readonly Sector[];
  readonly numbers: readonly number[];
  readonly sectorSize: number;
  /** Tracks that share this are numbered alike. */
  readonly kind: string;
}

function merged(readings: readonly Reading[], side: number): Merged {
  const worth = ({ sectors }: Reading): number => sectors.reduce((sum, sector) => sum + worthOf(sector), 0);
  const ranked = readings.toSorted((left, right) => worth(right) - worth(left));
  const [{ track, sectors: best }] = ranked;
  const sectors = ranked.flatMap((reading) => reading.sectors);
  const numbers = [...sectors.map(({ number }) => number), ...track.numbers.slice(track.sectors.length)];
  const sectorSize = commonest(best.map(({ size }) => size))?.value ?? 0;
  return { track, sectors, numbers, sectorSize, kind: `${side} ${sectorSize} ${isSingleDensity(track.mode)}` };
}

function shapeOf({ slots, sectorSize }: Pick<PlannedTrack, "slots" | "sectorSize">): string {
  return `${slots.length} sectors of ${sectorSize} bytes`;
}

class Planner {
  readonly #tracks = new Map<number, Merged>();
  readonly #numbers = new Map<string, number[]>();
  /** A track of the commonest kind, for each side. */
  readonly #typical: readonly (Merged | undefined)[];

  constructor(
    private readonly addressing: Addressing,
    private readonly faults: Fault[],
  ) {
    const { heads, readings } = addressing;
    for (const [place, reads] of readings) this.#tracks.set(place, merged(reads, place % heads.length));
    // Of two kinds that are equally common the later wins, since it is cylinder 0 that differs.
    const latestFirst = [...this.#tracks].sort(([left], [right]) => right - left);
    this.#typical = heads.map((_, side) => {
      const own = latestFirst.flatMap(([place, track]) => (place % heads.length === side ? [track] : []));
      const kind = commonest(own.map((track) => track.kind))?.value;
      return own.find((track) => track.kind === kind) ?? latestFirst.at(0)?.[1];
    });
  }

  usualOn(side: number): Pick<PlannedTrack, "slots" | "sectorSize"> {
    const typical = this.#typical[side];
    return { slots: typical === undefined ? [] : this.#numbersLike(typical), sectorSize: typical?.sectorSize ?? 0 };
  }

  plan(cylinder: number, side: number): PlannedTrack {
    const { heads } = this.addressing;
    const [address, usual] = [{ cylinder, head: heads[side] }, this.usualOn(side)];
    const found = this.#tracks.get(cylinder * heads.length + side);
    if (found === undefined) return { ...address, ...usual, copies: new Map() };
    const { track, sectorSize } = found;
    const slots = slotsOf(found.numbers, this.#numbersLike(found), cylinder === 0);
    const isUsual = sectorSize === usual.sectorSize && slots.join() === usual.slots.join();
    // Cylinder 0 often has a density or a sector size of its own.
    if (!isUsual && (cylinder > 0 || found.kind === this.#typical[side]?.kind)) {
      const shapes = `${shapeOf({ slots, sectorSize })} from number ${slots[0]}; most have ${shapeOf(usual)}`;
      this.faults.push({ rule: rules.irregular, at: track.at, message: `${trackPlace(address)} has ${shapes}` });
    }
    return { ...address, sectorSize, slots, track, copies: this.#copies(found, slots, address) };
  }

  #numbersLike({ kind, sectorSize }: Merged): readonly number[] {
    const alike = (): (readonly number[])[] =>
      [...this.#tracks.values()].flatMap((track) => (track.kind === kind ? [track.numbers] : []));
    const numbers = this.#numbers.get(kind) ?? usualNumbers(alike(), sectorSize);
    this.#numbers.set(kind, numbers);
    return numbers;
  }

  #copies({ sectors }: Merged, slots: readonly number[], address: Address): Map<number, Sector[]> {
    const [copies, faults] = [new Map<number, Sector[]>(), new Array<Fault>()];
    for (const sector of sectors.toSorted((left, right) => worthOf(right) - worthOf(left))) {
      const report = (rule: Fault["rule"], outcome: string): void =>
        void faults.push({
          rule,
          at: sector.at,
          message: `${trackPlace(address)}, sector ${sector.number} ${outcome}`,
        });
      const known = copies.get(sector.number);
      if (!slots.includes(sector.number)) report(rules.stray, "is outside the numbering, and is left out");
      else if (known === undefined) copies.set(sector.number, [sector]);
      else if (haveSameBytes(known[0], sector) && known[0].isDeleted === sector.isDeleted) {
        known.push(sector);
        if (!this.addressing.expectsRepeats) report(rules.byAddress, "comes twice, with the same data");
      } else if (contradict(known[0], sector)) report(rules.doubled, "comes twice with other data; the first is used");
      else if (!this.addressing.expectsRepeats) report(rules.doubled, "comes twice; the better copy is used");
    }
    const warnings = faults.filter(({ rule }) => rule !== rules.byAddress);
    this.faults.push(...(warnings.length > 0 ? warnings : faults));
    return copies;
  }
}

function geometryOf(tracks: readonly PlannedTrack[], heads: number): Geometry | undefined {
  const sectorsOn = ({ slots, copies, sectorSize }: PlannedTrack): { number: number; size: number }[] =>
    slots.map((number) => ({ number, size: copies.get(number)?.[0].size ?? sectorSize }));
  return geometryOfTracks(tracks.map(sectorsOn), heads);
}

/** Empty tracks at the end are part of the disk as far as a usual size reaches. */
function withEmptyTracks(reached: number, listed: number, at: number, faults: Fault[]): number {
  if (listed <= reached) return reached;
  const kept = USUAL_CYLINDERS.find((usual) => usual >= reached && usual <= listed) ?? listed;
  const message = `cylinders ${kept} to ${listed - 1} are listed, hold nothing, and are left out`;
  if (kept < listed)
    faults.push({ rule: listed - kept > USUAL_OVERRUN ? rules.emptyTracks : rules.overrun, at, message });
  return kept;
}

/** Drives can format a few cylinders more than a well-known diskette has. With nothing but fill, those are not its. */
function withoutOverrun(
  tracks: readonly PlannedTrack[],
  geometry: Geometry | undefined,
  faults: Fault[],
): readonly PlannedTrack[] {
  const known =
    geometry &&
    DISKETTES.find((one) => hasTracksOf(one, geometry) && one.cylinders >= geometry.cylinders - USUAL_OVERRUN);
  const extra = tracks.filter(({ cylinder }) => cylinder >= (known?.cylinders ?? Infinity));
  const sectors = extra.flatMap(({ copies }) => [...copies.values()].map(([{ stored }]) => shortened(stored)));
  const isFill =
    sectors.every(({ length }) => length <= 1) && new Set(sectors.flatMap((stored) => [...stored])).size <= 1;
  if (extra.length === 0 || !isFill) return tracks;
  const message = `the cylinders from ${extra[0].cylinder} on hold nothing but fill, and are left out; --geometry keeps them`;
  faults.push({ rule: rules.overrun, at: extra.find(({ track }) => track)?.track?.at ?? 0, message, cause: "fill" });
  return tracks.slice(0, -extra.length);
}

function hasTracksOf(known: Geometry, { heads, sectors, sectorSize }: Omit<Geometry, "cylinders">): boolean {
  return known.heads === heads && known.sectors === sectors && known.sectorSize === sectorSize;
}

export function planDisk({ tracks: all, isWhole }: TrackFile, given: Geometry | undefined): Plan {
  const faults: Fault[] = [];
  const addressing = all.some(({ sectors }) => sectors.length > 0) ? addressesOf(all, faults) : undefined;
  if (addressing === undefined || addressing.readings.size === 0) {
    const message = `all ${all.length} tracks hold nothing`;
    return {
      tracks: [],
      geometry: undefined,
      faults: all.slice(0, 1).map(({ at }) => ({ rule: rules.emptyTracks, at, message })),
    };
  }
  const { heads, readings, listed } = addressing;
  const planner = new Planner(addressing, faults);
  const reached = Math.floor(Math.max(...readings.keys()) / heads.length) + 1;
  // A file that breaks off is still an image of a whole diskette.
  const { slots, sectorSize } = planner.usualOn(0);
  const whole = (given === undefined ? (isWhole ? [] : DISKETTES) : [given]).find(
    (known) =>
      hasTracksOf(known, { heads: heads.length, sectors: slots.length, sectorSize }) &&
      known.cylinders >= reached &&
      known.cylinders <= 256,
  );
  const length = whole?.cylinders ?? withEmptyTracks(reached, listed, all[all.length - 1].at, faults);
  const planned = Array.from({ length }, (_, cylinder) => heads.map((_, side) => planner.plan(cylinder, side))).flat();
  const tracks = given === undefined ? withoutOverrun(planned, geometryOf(planned, heads.length), faults) : planned;
  return { tracks, geometry: geometryOf(tracks, heads.length), faults };
}
