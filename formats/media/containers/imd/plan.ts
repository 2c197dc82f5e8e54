import { DISKETTES } from "../../geometry.ts";
import type { Geometry } from "../../medium.ts";
import { rules, type Fault } from "../rules.ts";
import type { ImdFile } from "./scan.ts";
import { isBad, trackPlace, UNAVAILABLE, type Sector, type Track } from "./track.ts";

/** One track of the payload. */
export interface PlannedTrack {
  readonly cylinder: number;
  readonly head: number;
  readonly sectorSize: number;
  /** The sector numbers that have a place, ascending, whether or not the file has them. */
  readonly slots: readonly number[];
  readonly track?: Track;
  /** The best copy of each sector that has a place, by its number. */
  readonly sectors: ReadonlyMap<number, Sector>;
}

export interface Plan {
  readonly tracks: readonly PlannedTrack[];
  readonly geometry: Geometry | undefined;
  readonly faults: readonly Fault[];
}

function ascending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((left, right) => left - right);
}

function tally(values: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function spanOf(numbers: readonly number[]): number {
  return numbers[numbers.length - 1] - numbers[0] + 1;
}

/** The sector numbers that at least half of these tracks have, with small holes closed. */
function usualNumbers(tracks: readonly Track[]): number[] {
  const counts = tally(tracks.flatMap((track) => ascending(track.numbers)));
  const usual = ascending([...counts].filter(([, count]) => count * 2 >= tracks.length).map(([number]) => number));
  if (usual.length === 0 || spanOf(usual) > usual.length * 1.5) return usual;
  return Array.from({ length: spanOf(usual) }, (_, index) => usual[0] + index);
}

/** A track keeps its own numbering if it is plainly formatted another way; otherwise it takes the usual one. */
function slotsOf(track: Track, usual: readonly number[]): readonly number[] {
  const own = ascending(track.numbers);
  const shared = own.filter((number) => usual.includes(number)).length;
  if (shared === own.length) return usual;
  return shared * 2 < own.length || (spanOf(own) === own.length && own.length >= usual.length) ? own : usual;
}

function worth({ type }: Sector): number {
  return type === UNAVAILABLE ? 0 : isBad(type) ? 1 : 2;
}

function worthOfTrack({ sectors }: Track): number {
  return sectors.reduce((sum, sector) => sum + worth(sector), 0);
}

function shapeOf({ slots, sectorSize }: Pick<PlannedTrack, "slots" | "sectorSize">): string {
  return `${slots.length} sectors of ${sectorSize} bytes`;
}

/** Decides where each sector goes in a flat image, so that one that is lost or extra moves no other. */
class Planner {
  readonly faults: Fault[] = [];
  readonly #byPlace = new Map<string, Track>();
  readonly #usual = new Map<string, number[]>();
  readonly tracks: readonly Track[];
  readonly heads: readonly number[];
  readonly sectorSize: number;

  constructor(found: readonly Track[]) {
    const onHead = tally(found.map((track) => track.head));
    // A few tracks on the other side are misread addresses, not a second side.
    this.heads = [0, 1].filter((head) => (onHead.get(head) ?? 0) * 8 > found.length);
    for (const track of found) this.#admit(track);
    this.tracks = [...this.#byPlace.values()];
    const sizes = [...tally(this.tracks.map((track) => track.sectorSize))];
    this.sectorSize = sizes.reduce((best, entry) => (entry[1] >= best[1] ? entry : best))[0];
  }

  usual(head: number, sectorSize: number = this.sectorSize): readonly number[] {
    const key = `${head} ${sectorSize}`;
    const known = this.#usual.get(key);
    if (known !== undefined) return known;
    const numbers = usualNumbers(this.tracks.filter((track) => track.head === head && track.sectorSize === sectorSize));
    this.#usual.set(key, numbers);
    return numbers;
  }

  plan(cylinder: number, head: number): PlannedTrack {
    const track = this.#byPlace.get(trackPlace({ cylinder, head }));
    const usual = { slots: this.usual(head), sectorSize: this.sectorSize };
    if (track === undefined) return { cylinder, head, ...usual, sectors: new Map() };
    const { sectorSize } = track;
    const slots = slotsOf(track, this.usual(head, sectorSize));
    // Cylinder 0 often has a format of its own.
    if (sectorSize === usual.sectorSize ? slots !== usual.slots : cylinder > 0) {
      const shapes = `${shapeOf({ slots, sectorSize })} from number ${slots[0]}; most have ${shapeOf(usual)}`;
      this.#report(rules.irregular, track.at, `${trackPlace(track)} has ${shapes}`);
    }
    return { cylinder, head, sectorSize, slots, track, sectors: this.#bestSectors(track, slots) };
  }

  #admit(track: Track): void {
    const place = trackPlace(track);
    if (!this.heads.includes(track.head)) {
      return this.#report(rules.stray, track.at, `${place} is on a side that the disk does not have, and is left out`);
    }
    const rival = this.#byPlace.get(place);
    if (rival !== undefined) this.#report(rules.doubled, track.at, `${place} comes twice; the better copy is used`);
    if (rival === undefined || worthOfTrack(track) > worthOfTrack(rival)) this.#byPlace.set(place, track);
  }

  #bestSectors(track: Track, slots: readonly number[]): Map<number, Sector> {
    const best = new Map<number, Sector>();
    for (const sector of track.sectors) {
      const rival = best.get(sector.number);
      const hasSlot = slots.includes(sector.number);
      if (!hasSlot || rival !== undefined) {
        const outcome = hasSlot ? "comes twice; the better copy is used" : "is outside the numbering, and is left out";
        const message = `${trackPlace(track)}, sector ${sector.number} ${outcome}`;
        this.#report(hasSlot ? rules.doubled : rules.stray, sector.data - 1, message);
      }
      if (hasSlot && (rival === undefined || worth(sector) > worth(rival))) best.set(sector.number, sector);
    }
    return best;
  }

  #report(rule: Fault["rule"], at: number, message: string): void {
    this.faults.push({ rule, at, message });
  }
}

function geometryOf(tracks: readonly PlannedTrack[], heads: number): Geometry | undefined {
  const [first, last] = [tracks[0], tracks[tracks.length - 1]];
  const isRegular = tracks.every(
    (planned) => planned.track?.sizes === undefined && (planned === first || shapeOf(planned) === shapeOf(last)),
  );
  if (!isRegular) return undefined;
  const firstTrack = { sectors: first.slots.length, sectorSize: first.sectorSize };
  return {
    cylinders: tracks.length / heads,
    heads,
    sectors: last.slots.length,
    sectorSize: last.sectorSize,
    ...(first.slots[0] === 1 ? {} : { firstSector: first.slots[0] }),
    ...(shapeOf(first) === shapeOf(last) ? {} : { firstTrack }),
  };
}

export function planDisk({ tracks: all, bytes }: ImdFile, given: Geometry | undefined): Plan {
  const found = all.filter((track) => track.numbers.length > 0);
  if (found.length === 0) return { tracks: [], geometry: undefined, faults: [] };
  const planner = new Planner(found);
  const { heads, sectorSize, faults } = planner;
  const reached = Math.max(...planner.tracks.map((track) => track.cylinder)) + 1;
  // A file that breaks off is still an image of a whole diskette.
  const last = all[all.length - 1];
  const isWhole = last.end === bytes.length && last.sectors.length === last.numbers.length;
  const sectors = planner.usual(heads[0]).length;
  const whole = (given === undefined ? (isWhole ? [] : DISKETTES) : [given]).find(
    (known) =>
      known.heads === heads.length &&
      known.sectors === sectors &&
      known.sectorSize === sectorSize &&
      known.cylinders >= reached &&
      known.cylinders <= 256,
  );
  const cylinders = Array.from({ length: whole?.cylinders ?? reached }, (_, cylinder) => cylinder);
  const tracks = cylinders.flatMap((cylinder) => heads.map((head) => planner.plan(cylinder, head)));
  return { tracks, geometry: geometryOf(tracks, heads.length), faults };
}
