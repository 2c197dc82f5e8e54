import { chainHead } from "../layouts/labels.ts";
import { BrokenChain, END, isInside, linkOf, parseLink, patch, putLink, setLink, type Sectors } from "./sectors.ts";

/** What a label says of a chain. A field that cannot be read is `NOT_A_LINK`. */
export interface Chain {
  readonly first: number;
  readonly last: number;
  readonly sectors: number;
}

/** Where a label says it. */
export interface ChainPlace {
  readonly sector: number;
  readonly offset: number;
}

const FIELDS = ["first", "last", "sectors"] as const;

export function chainOf(sectors: readonly number[]): Chain {
  return { first: sectors[0] ?? END, last: sectors.at(-1) ?? END, sectors: sectors.length };
}

export function statedChain(disc: Sectors, { sector, offset }: ChainPlace): Chain {
  const ascii = disc.read(sector);
  const [first, last, sectors] = FIELDS.map((field) => parseLink(ascii, offset + chainHead.offsets[field]));
  return { first, last, sectors };
}

/** Like `statedChain`, for those who will follow it. */
export function readChain(disc: Sectors, place: ChainPlace): Chain {
  const chain = statedChain(disc, place);
  if (chain.first !== END && !isInside(disc, chain.first)) throw new BrokenChain(place.sector);
  return chain;
}

export function writeChain(disc: Sectors, { sector, offset }: ChainPlace, chain: Chain): void {
  const ascii = new Uint8Array(chainHead.size);
  for (const field of FIELDS) putLink(ascii, chainHead.offsets[field], chain[field]);
  patch(disc, sector, offset, ascii);
}

/** A chain's sectors. A link is read only when the sector after it is wanted. */
export function* walk(disc: Sectors, place: ChainPlace): Generator<number> {
  let steps = 0;
  for (let sector = readChain(disc, place).first; sector !== END; sector = linkOf(disc, sector)) {
    if (++steps > disc.count) throw new BrokenChain(sector);
    yield sector;
  }
}

/** `count` sectors from `first` on, and the link after them. */
export function follow(disc: Sectors, first: number, count: number): { sectors: number[]; next: number } {
  const sectors: number[] = [];
  let next = first;
  while (sectors.length < count) {
    if (next === END) throw new BrokenChain(sectors.at(-1) ?? 0);
    sectors.push(next);
    next = linkOf(disc, next);
  }
  return { sectors, next };
}

/** What follows `prior`; `END` stands for the start of the chain. */
export function linkAfter(disc: Sectors, place: ChainPlace, prior: number): number {
  return prior === END ? readChain(disc, place).first : linkOf(disc, prior);
}

/** Puts a run of sectors, already linked to each other, after `prior`. */
export function linkIn(disc: Sectors, place: ChainPlace, prior: number, run: Chain): void {
  if (run.sectors === 0) return;
  const { first, last, sectors } = readChain(disc, place);
  const next = linkAfter(disc, place, prior);
  setLink(disc, run.last, next);
  if (prior !== END) setLink(disc, prior, run.first);
  writeChain(disc, place, {
    first: prior === END ? run.first : first,
    last: next === END ? run.last : last,
    sectors: sectors + run.sectors,
  });
}

export function append(disc: Sectors, place: ChainPlace, run: Chain): void {
  linkIn(disc, place, readChain(disc, place).last, run);
}

/** Takes out the `count` sectors after `prior`, and returns them. */
export function unlink(disc: Sectors, place: ChainPlace, prior: number, count: number): number[] {
  if (count === 0) return [];
  const { first, last, sectors } = readChain(disc, place);
  const { sectors: taken, next } = follow(disc, linkAfter(disc, place, prior), count);
  if (prior !== END) setLink(disc, prior, next);
  writeChain(disc, place, {
    first: prior === END ? next : first,
    last: next === END ? prior : last,
    sectors: sectors - count,
  });
  return taken;
}

/** Links loose sectors to each other in the order given. Their data stays. */
export function joined(disc: Sectors, sectors: readonly number[]): Chain {
  sectors.forEach((sector, index) => setLink(disc, sector, sectors[index + 1] ?? END));
  return chainOf(sectors);
}

/** Puts sectors at the head of a free list, lowest first, so that later records lie on consecutive sectors. */
export function release(disc: Sectors, free: ChainPlace, sectors: readonly number[]): void {
  linkIn(
    disc,
    free,
    END,
    joined(
      disc,
      sectors.toSorted((left, right) => left - right),
    ),
  );
}
