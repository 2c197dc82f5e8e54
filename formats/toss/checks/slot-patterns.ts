import { isFilledWith } from "../../../codecs/bytes.ts";
import { CHAIN_LINK, LARGEST_BLOCKING, LONGEST_RECORD, SECTOR } from "../volume/blocking.ts";
import { FREE, USED } from "../volume/record-file.ts";
import { endOf, type SectorRun } from "../volume/sector-runs.ts";
import { SPACE } from "../volume/slots.ts";
import type { Remains } from "./remains.ts";

/** A guess at how slots lie in blocks. */
interface SlotPattern {
  readonly stride: number;
  readonly slots: number;
  readonly sectors: number;
}

interface Candidate {
  readonly pattern: SlotPattern;
  readonly start: number;
  /** The sector after the last block with evidence, as far as the pattern has been followed. */
  readonly end: number;
  readonly score: number;
}

/** Whole blocks whose status bytes keep one pattern. */
export interface Run extends SectorRun {
  readonly recordLength: number;
  readonly blocking: number;
  /** Its free slots hold the links of a chain, as a D-file's do. */
  readonly isChained: boolean;
  /** Too few status bytes bear it out to be sure. */
  readonly isWeak: boolean;
}

// Weights of evidence, roughly in bits: chance puts FF in a given place once in 256 times.
const TELLING = 8;
const DISCARDED = -1;
const DIRTY_PADDING = -12;
const WRONG_STATUS = -32;
/** Zeroes after the last slot, if they are this many, weigh as much as one status byte. */
const CLEAN_PADDING = 8;
const STRONG = 4 * TELLING;
const WEAK = 2 * TELLING;
/** A pattern that misses every second status byte has half the evidence, so this factor tells it from the true one. */
const OUTWEIGHS = 1.5;

const LONGEST_BLOCK = 32;
/** Patterns are compared over this many sectors, and a run steps over this many that say nothing. */
const WINDOW = 48;

/** Finds records by the rhythm of their status bytes, in the sectors that nothing else has claimed. */
class RunFinder {
  readonly #bytes: Uint8Array;
  readonly #taken: Uint8Array;

  constructor(
    private readonly remains: Remains,
    claimed: readonly SectorRun[],
  ) {
    this.#bytes = remains.bytes;
    this.#taken = new Uint8Array(remains.sectors);
    for (const span of claimed) this.#taken.fill(1, span.base, endOf(span));
  }

  /** Each run that starts with at least this much evidence. */
  *runs(least: number): Generator<Run> {
    for (let sector = 0; sector < this.remains.sectors;) {
      const here = this.#bestAt(sector, least);
      if (here === undefined) {
        sector++;
        continue;
      }
      const { pattern, start, end } = this.#strongestWithin(here);
      const base = this.#follow(pattern, start, -1, Infinity).last;
      this.#taken.fill(1, base, end);
      yield { base, length: end - base, ...this.#formatOf(pattern, base, end), isWeak: least < STRONG };
    }
  }

  /** A slow pattern can pick out some of another file's status bytes, or step over that file. The other then goes first. */
  #strongestWithin(candidate: Candidate): Candidate {
    let holder = this.#extended(candidate);
    for (let sector = candidate.start; sector < holder.end; sector++) {
      const rival = this.#bestAt(sector, STRONG, holder);
      if (rival !== undefined) holder = this.#extended(rival);
    }
    return holder;
  }

  #extended(candidate: Candidate): Candidate {
    const { pattern, start } = candidate;
    return { ...candidate, end: this.#follow(pattern, start, 1, Infinity).last + pattern.sectors };
  }

  /** The evidence for a pattern in those of its blocks that touch a rival's. */
  #evidenceBeside({ pattern, start }: Candidate, rival: Candidate): number {
    const first = rival.start - ((rival.start - start) % pattern.sectors);
    let score = 0;
    for (let base = first; base < rival.end; base += pattern.sectors) {
      score += Math.max(0, this.#weigh(pattern, base) ?? 0);
    }
    return score;
  }

  /** The slot lengths that put a telling status byte at the end of a sector's first or second slot. */
  #strides(sector: number): number[] {
    const start = sector * SECTOR;
    const window = this.#bytes.subarray(start, start + LONGEST_RECORD + 1);
    if (isFilledWith(window, window[0], 0, SECTOR)) return window[0] === SPACE ? this.#blankStride(window) : [];
    const strides = new Set(this.#blankStride(window));
    for (let at = window.indexOf(USED, 1); at >= 0; at = window.indexOf(USED, at + 1)) {
      strides.add(at + 1);
      if (at % 2 === 1 && at > 1 && window[(at - 1) / 2] === FREE) strides.add((at + 1) / 2);
    }
    return [...strides];
  }

  #blankStride(window: Uint8Array): number[] {
    let at = CHAIN_LINK;
    while (window[at] === SPACE) at++;
    return at > CHAIN_LINK && window[at] === FREE ? [at + 1] : [];
  }

  /** With a `holder`, only a pattern that outweighs it inside its own run counts. */
  #bestAt(sector: number, least: number, holder?: Candidate): Candidate | undefined {
    if (this.#taken[sector] !== 0) return undefined;
    const reach = Math.min(WINDOW, (holder?.end ?? Infinity) - sector);
    let best: Candidate | undefined;
    for (const stride of this.#strides(sector)) {
      if (holder !== undefined && stride % holder.pattern.stride === 0) continue;
      for (let sectors = Math.ceil(stride / SECTOR); sectors <= LONGEST_BLOCK; sectors++) {
        const pattern = { stride, sectors, slots: Math.min(LARGEST_BLOCKING, Math.floor((sectors * SECTOR) / stride)) };
        if (pattern.slots * stride <= (sectors - 1) * SECTOR) continue;
        const first = this.#weigh(pattern, sector);
        // A longer block would hold the same wrong status bytes.
        if (first === -Infinity) break;
        if (first === undefined || first <= 0) continue;
        const { score, last } = this.#follow(pattern, sector, 1, reach);
        const total = least < STRONG && this.#hasCleanPadding(pattern, sector) ? score + TELLING : score;
        if (total < least || total <= (best?.score ?? 0)) continue;
        const candidate = { pattern, start: sector, end: last + sectors, score: total };
        if (holder === undefined || total > OUTWEIGHS * this.#evidenceBeside(holder, candidate)) best = candidate;
      }
    }
    return best;
  }

  /** Walks block by block until one does not fit. `last` is the furthest that had evidence of its own. */
  #follow(pattern: SlotPattern, from: number, direction: 1 | -1, reach: number): { last: number; score: number } {
    let [last, score] = [from, 0];
    for (let base = from; Math.abs(base - from) + pattern.sectors <= reach; base += direction * pattern.sectors) {
      const weight = Math.abs(base - last) > WINDOW ? undefined : this.#weigh(pattern, base);
      if (weight === undefined || weight === -Infinity) break;
      if (weight <= 0) continue;
      last = base;
      score += weight;
    }
    return { last, score };
  }

  /** The evidence that a block starts here: undefined if it cannot, and -Infinity if nor can any longer one. */
  #weigh({ stride, slots, sectors }: SlotPattern, base: number): number | undefined {
    if (base < 0 || base + sectors > this.remains.sectors) return -Infinity;
    for (let sector = base; sector < base + sectors; sector++) if (this.#taken[sector] !== 0) return -Infinity;
    const bytes = this.#bytes;
    const end = base * SECTOR + slots * stride;
    let [score, wrong] = [0, 0];
    for (let start = base * SECTOR; start < end; start += stride) {
      const at = start + stride - 1;
      if (bytes[at] === USED) score += isFilledWith(bytes, USED, start, at) ? 0 : TELLING;
      else if (bytes[at] === FREE) score += this.#weighFree(start, at);
      else if (++wrong > 1) return -Infinity;
    }
    const against = wrong * WRONG_STATUS + (isFilledWith(bytes, 0, end, (base + sectors) * SECTOR) ? 0 : DIRTY_PADDING);
    return against < 0 && score + against <= 0 ? undefined : score + against;
  }

  #weighFree(start: number, status: number): number {
    if (this.remains.touchesHole(status) || isFilledWith(this.#bytes, 0, start, status)) return 0;
    const from = status - start > CHAIN_LINK ? start + CHAIN_LINK : start;
    return isFilledWith(this.#bytes, SPACE, from, status) ? TELLING : DISCARDED;
  }

  #hasCleanPadding({ stride, slots, sectors }: SlotPattern, base: number): boolean {
    const [start, end] = [base * SECTOR + slots * stride, (base + sectors) * SECTOR];
    const isWhole = !this.remains.touchesHole(base * SECTOR, slots * stride);
    return isWhole && end - start >= CLEAN_PADDING && isFilledWith(this.#bytes, 0, start, end);
  }

  /** A pattern fills its blocks; the true blocking factor leaves out the slots that are zeroes in every one. */
  #formatOf(
    { stride, slots, sectors }: SlotPattern,
    base: number,
    end: number,
  ): Pick<Run, "recordLength" | "blocking" | "isChained"> {
    const bytes = this.#bytes;
    let blocking = Math.floor(((sectors - 1) * SECTOR) / stride) + 1;
    let [linked, plain] = [0, 0];
    for (let block = base; block < end; block += sectors) {
      for (let slot = 0, start = block * SECTOR; slot < slots; slot++, start += stride) {
        const at = start + stride - 1;
        if (isFilledWith(bytes, 0, start, at + 1)) continue;
        blocking = Math.max(blocking, slot + 1);
        if (bytes[at] !== FREE || at - start <= CHAIN_LINK || !isFilledWith(bytes, SPACE, start + CHAIN_LINK, at))
          continue;
        if (bytes[start] === 0) linked++;
        else plain++;
      }
    }
    return { recordLength: stride - 1, blocking, isChained: linked > plain };
  }
}

/** The runs of records outside the claimed sectors, in their order on the volume. */
export function findRuns(remains: Remains, claimed: readonly SectorRun[]): Run[] {
  const finder = new RunFinder(remains, claimed);
  // Sure runs go first, so that a chance FF cannot take their sectors.
  return [...finder.runs(STRONG), ...finder.runs(WEAK)].sort((left, right) => left.base - right.base);
}
