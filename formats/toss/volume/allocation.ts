import { extentUnit, GRANULE, MOST_EXTENTS, SECTOR, sectorsFor, type RecordFormat } from "./blocking.ts";
import { Refusal } from "./refusal.ts";
import { aligned, endOf, merged, sectorsIn, without, type SectorRun } from "./sector-runs.ts";
import type { Volume } from "./volume.ts";

interface Room {
  readonly free: readonly SectorRun[];
  readonly vacancies: number;
}

/** The free granules that the container knows to be missing or bad. They stay in the FSAT, but no file gets them. */
function flawedGranules({ disk }: Volume, free: readonly SectorRun[]): SectorRun[] {
  const flawed: SectorRun[] = [];
  for (const span of disk.medium.flaws.length === 0 ? [] : free) {
    for (let base = span.base; base < endOf(span); base += GRANULE) {
      if (disk.damage(base * SECTOR, GRANULE * SECTOR) !== undefined) flawed.push({ base, length: GRANULE });
    }
  }
  return flawed;
}

/** The first free extent that is long enough or, failing that, the fewest pieces. Undefined if they do not suffice. */
function choose(free: readonly SectorRun[], sectors: number, unit: number): SectorRun[] | undefined {
  const whole = free.find(({ length }) => length >= sectors);
  if (whole !== undefined) return [{ base: whole.base, length: sectors }];
  const pieces: SectorRun[] = [];
  let needed = sectors;
  for (const { base, length } of [...free].sort((left, right) => right.length - left.length)) {
    const taken = Math.min(needed, length - (length % unit));
    if (taken > 0) pieces.push({ base, length: taken });
    needed -= taken;
  }
  return needed > 0 ? undefined : pieces.sort((left, right) => left.base - right.base);
}

/** Takes and gives back room on paper, so that a change is refused before any of it is written. */
export class Allocation {
  readonly #rooms = new Map<Volume, Room>();

  /** Extents for so many records of a file that has `held` extents on the volume already. */
  take(volume: Volume, file: RecordFormat & { readonly name: string }, records: number, held: number): SectorRun[] {
    if (volume.driveFault !== undefined) throw new Refusal("no-volume", `the drive of ${volume.title} fails`);
    const { free, vacancies } = this.#room(volume);
    const sectors = sectorsFor(file, records);
    const usable = aligned(without(free, flawedGranules(volume, free)), GRANULE);
    const pieces = choose(usable, sectors, extentUnit(file));
    const most = file.organisation === "L" ? 1 : MOST_EXTENTS;
    if (pieces === undefined || (most === 1 && pieces.length > 1)) {
      const available = sectorsIn(usable);
      const has = available < sectors ? `only ${available} are free` : "its free space is in pieces that are too small";
      throw new Refusal(
        "no-space",
        `volume ${volume.title} is full: ${file.name} needs ${sectors} sectors, and ${has}`,
      );
    }
    if (held + pieces.length > most) {
      const count = held + pieces.length;
      throw new Refusal(
        "extent-limit",
        `${file.name} would have ${count} extents on ${volume.title}; the limit is ${most}`,
      );
    }
    if (pieces.length > vacancies) {
      throw new Refusal("vtoc-full", `the VTOC of ${volume.title} is full: it has no record left for ${file.name}`);
    }
    this.#update(volume, { free: without(free, pieces), vacancies: vacancies - pieces.length });
    return pieces;
  }

  release(volume: Volume, extents: readonly SectorRun[]): void {
    const { free, vacancies } = this.#room(volume);
    this.#update(volume, { free: merged([...free, ...extents]), vacancies: vacancies + extents.length });
  }

  /** Writes the FSATs. */
  commit(): void {
    for (const [volume, { free }] of this.#rooms) volume.writeFree(free);
  }

  #room(volume: Volume): Room {
    return this.#rooms.get(volume) ?? { free: merged(volume.free), vacancies: volume.vacant.length };
  }

  #update(volume: Volume, room: Room): void {
    if (room.free.length > volume.fsatCapacity) {
      throw new Refusal(
        "fsat-full",
        `the FSAT of ${volume.title} is full: it holds ${volume.fsatCapacity} free extents`,
      );
    }
    this.#rooms.set(volume, room);
  }
}
