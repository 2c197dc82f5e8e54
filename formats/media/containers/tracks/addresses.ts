// Which track of the flat image each sector belongs to. Tracks are counted from 0 over both sides.
import { rules, type Fault } from "../rules.ts";
import { sidesOf, usualClaim, type Sides } from "./sides.ts";
import { contradict, shortened, trackPlace, type Sector, type Track } from "./track.ts";

/** The cylinder that a track claims once it has been taken out of use. */
const SPARED = 0xff;
const FEWEST_FOR_A_PATTERN = 4;

/** The sectors of one read of a track that belong together. */
export interface Reading {
  readonly track: Track;
  readonly sectors: readonly Sector[];
}

export interface Addressing {
  readonly heads: readonly number[];
  /** By the track of the flat image. */
  readonly readings: ReadonlyMap<number, readonly Reading[]>;
  /** The cylinders that the file lists, whether or not they hold anything. */
  readonly listed: number;
  /** Whether the way of reading met every track twice. */
  readonly expectsRepeats: boolean;
}

/** How the cylinders that sectors claim follow from where the head was. */
interface Stepping {
  /** The head's steps from one cylinder to the next. */
  readonly steps: 1 | 2;
  /** A claim above this is no place on the disk. -1 if no claim is. */
  readonly highest: number;
}

function steppingOf(tracks: readonly Track[], last: number, faults: Fault[]): Stepping {
  const claims = tracks.map((track) => ({ at: track.cylinder, claim: usualClaim(track, "cylinder") }));
  const share = (test: (pair: { at: number; claim: number }) => boolean): number =>
    claims.filter(test).length / claims.length;
  const cylinders = new Set(claims.map(({ at }) => at)).size;
  if (cylinders < FEWEST_FOR_A_PATTERN) return { steps: 1, highest: last + 1 };
  const isHalved = share(({ at, claim }) => Math.abs(2 * claim - at) <= 1) > 0.75;
  if (isHalved && share(({ at, claim }) => at === claim) <= 0.5) {
    const message = "the drive had twice as many cylinders as the disk; each sector is placed by the cylinder it bears";
    faults.push({ rule: rules.byAddress, at: tracks[0].at, message, cause: "stepping" });
    return { steps: 2, highest: last };
  }
  if (share(({ at, claim }) => claim === 2 * at) > 0.75) return { steps: 1, highest: 2 * last };
  if (new Set(claims.map(({ claim }) => claim)).size > 1) return { steps: 1, highest: last + 1 };
  const message = `every track bears the number of cylinder ${claims[0].claim}, so each is left where it was read`;
  faults.push({ rule: rules.wrongTrack, at: tracks[0].at, message });
  return { steps: 1, highest: -1 };
}

function isSpared(track: Track): boolean {
  return usualClaim(track, "cylinder") === SPARED && track.cylinder !== SPARED;
}

/** Some formats give one sector of every track another cylinder's number. It belongs with its neighbours all the same. */
function oddlyAddressedNumbers(tracks: readonly Track[]): Set<number> {
  const counts = new Map<number, number>();
  for (const track of tracks) {
    const claim = usualClaim(track, "cylinder");
    for (const { cylinder, number } of track.sectors)
      if (cylinder !== claim) counts.set(number, (counts.get(number) ?? 0) + 1);
  }
  return new Set([...counts].flatMap(([number, count]) => (2 * count > tracks.length ? [number] : [])));
}

/** A reading whose address does not follow from the tracks before it. */
interface Misfit extends Reading {
  readonly claimed: number | undefined;
  /** Where it would lie by its place among the others. */
  readonly expected: number;
}

class Addresser {
  readonly readings = new Map<number, Reading[]>();
  /** The spared tracks so far. */
  lag = 0;
  readonly #misfits: Misfit[] = [];
  /** The tracks since the latest one in sequence that may have been spared. */
  #blanks = 0;
  #latest = -1;
  readonly #oddNumbers: ReadonlySet<number>;

  constructor(
    private readonly sides: Sides,
    private readonly stepping: Stepping,
    private readonly faults: Fault[],
  ) {
    this.#oddNumbers = oddlyAddressedNumbers(sides.tracks);
  }

  position(track: Track): number {
    return track.cylinder * this.sides.heads.length + this.sides.readAt(track);
  }

  /** Tracks must come in the order of `position`. */
  add(track: Track): void {
    const [position, claim] = [this.position(track), usualClaim(track, "cylinder")];
    this.#blanks += Math.max(0, position - this.#latest - 1) + (isSpared(track) ? 1 : 0);
    this.#latest = position;
    const isOwn = ({ cylinder, number }: Sector): boolean =>
      cylinder === claim || cylinder > this.stepping.highest || this.#oddNumbers.has(number);
    this.#addReading({ track, sectors: track.sectors.filter(isOwn) }, claim, true);
    const others = track.sectors.filter((sector) => !isOwn(sector));
    for (const cylinder of new Set(others.map((sector) => sector.cylinder)))
      this.#addReading({ track, sectors: others.filter((sector) => sector.cylinder === cylinder) }, cylinder, false);
  }

  /** Places the misfits, now that it is known which places are taken. */
  finish(): void {
    const reached = Math.max(-1, ...this.readings.keys());
    for (const misfit of this.#misfits) {
      const { track, claimed, expected } = misfit;
      const isTaken = this.readings.get(expected)?.some((other) => other.track !== track) === true;
      if (claimed !== undefined) this.#settle(misfit, claimed, isTaken);
      else if (!isSpared(track) || (!isTaken && expected < reached)) this.#put(expected, misfit);
      else {
        const rule = misfit.sectors.every(({ stored }) => shortened(stored).length <= 1)
          ? rules.byAddress
          : rules.stray;
        this.faults.push({ rule, at: track.at, message: `${trackPlace(track)} is marked as spared, and is left out` });
      }
    }
  }

  #addReading(reading: Reading, claim: number, isMain: boolean): void {
    const { track } = reading;
    const { sides, stepping } = this;
    const heads = sides.heads.length;
    const claimed = claim > stepping.highest ? undefined : claim * heads + sides.claimedBy(track);
    const expected =
      stepping.steps === 2 ? (track.cylinder >> 1) * heads + sides.readAt(track) : this.position(track) - this.lag;
    const spared = claimed === undefined ? -1 : expected - claimed;
    if (stepping.steps === 2) {
      // Between two cylinders the head may pick up either.
      if (spared === 0 || (spared === -heads && claimed !== undefined && track.cylinder % 2 === 1))
        return this.#put(expected - spared, reading);
    } else if (spared === 0 || (isMain && spared > 0 && spared <= this.#blanks)) {
      const message = `the tracks from ${trackPlace(track)} on are numbered on without a spared one, and are placed so`;
      if (spared > 0) this.faults.push({ rule: rules.byAddress, at: track.at, message, cause: "spared" });
      [this.lag, this.#blanks] = [this.lag + spared, 0];
      return this.#put(expected - spared, reading);
    }
    return void this.#misfits.push({ ...reading, claimed, expected });
  }

  /** Sectors go where they claim, unless that would cost good data and their own place is free. */
  #settle(misfit: Misfit, claimed: number, isTaken: boolean): void {
    const { track, sectors, expected } = misfit;
    const rivals = (this.readings.get(claimed) ?? []).flatMap((reading) => reading.sectors);
    const stays = !isTaken && sectors.some((sector) => rivals.some((rival) => contradict(sector, rival)));
    const { heads } = this.sides;
    const address = trackPlace({ cylinder: Math.floor(claimed / heads.length), head: heads[claimed % heads.length] });
    const which = sectors.length === track.sectors.length ? "" : `sector ${sectors[0].number} of `;
    const outcome = stays ? "whose data differs, so it is left where it was read" : "and is placed there";
    const message = `${which}${trackPlace(track)} bears the address of ${address}, ${outcome}`;
    this.faults.push({ rule: rules.wrongTrack, at: track.at, message, cause: String(stays) });
    this.#put(stays ? expected : claimed, misfit);
  }

  #put(place: number, reading: Reading): void {
    const readings = this.readings.get(place) ?? [];
    readings.push(reading);
    this.readings.set(place, readings);
  }
}

/** Some track must have sectors. */
export function addressesOf(all: readonly Track[], faults: Fault[]): Addressing {
  const sides = sidesOf(all, faults);
  const inUse = all.filter((track) => !isSpared(track));
  const last = Math.max(0, ...inUse.map((track) => track.cylinder));
  const stepping = steppingOf(sides.tracks, last, faults);
  const addresser = new Addresser(sides, stepping, faults);
  const inOrder = sides.tracks.toSorted((left, right) => addresser.position(left) - addresser.position(right));
  for (const track of inOrder) addresser.add(track);
  addresser.finish();
  const { heads, isRepeated } = sides;
  const listed = stepping.steps === 2 ? (last >> 1) + 1 : last + 1 - Math.ceil(addresser.lag / heads.length);
  return { heads, readings: addresser.readings, listed, expectsRepeats: isRepeated || stepping.steps === 2 };
}
