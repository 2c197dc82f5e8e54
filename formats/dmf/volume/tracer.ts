import type { MARKS } from "../layouts/labels.ts";
import { rules } from "../rules.ts";
import { statedChain, type Chain, type ChainPlace } from "./chains.ts";
import { toText } from "./characters.ts";
import type { Fault } from "./faults.ts";
import { hasMark } from "./labels.ts";
import { LinkMap } from "./link-map.ts";
import type { Pack } from "./pack.ts";
import { END, isInside, LINK, LINK_AT, NOT_A_LINK, parseLink, SECTOR } from "./sectors.ts";

export type ChainKind = "pool" | "file" | "index" | "data" | "entries" | "free";

/** A chain that a label names, and the sectors that it really has. */
export interface Traced {
  /** For a chain of labels, the kind of label. */
  readonly kind: ChainKind;
  /** For messages: "the free list of SYSPOL". */
  readonly title: string;
  readonly file: string | undefined;
  readonly place: ChainPlace;
  readonly stated: Chain;
  /** As far as they can be trusted. */
  readonly sectors: number[];
  fault?: Fault;
}

function holdsLabels(kind: ChainKind): kind is ChainKind & keyof typeof MARKS {
  return kind === "pool" || kind === "file" || kind === "index";
}

function linksOf(pack: Pack): LinkMap {
  const ascii = pack.read(0, pack.count);
  const next = new Int32Array(pack.count);
  for (let sector = 0; sector < pack.count; sector++) {
    const link = parseLink(ascii, sector * SECTOR + LINK_AT);
    next[sector] = link === END || isInside(pack, link) ? link : NOT_A_LINK;
  }
  return new LinkMap(next);
}

/** Follows chains, and gives each sector to one of them at most. */
export class Tracer {
  readonly links: LinkMap;
  readonly chains: Traced[] = [];
  readonly owners: (Traced | undefined)[];
  #settled = 0;

  constructor(private readonly pack: Pack) {
    this.links = linksOf(pack);
    this.owners = new Array<Traced | undefined>(pack.count).fill(undefined);
  }

  /** The chain has no sectors until `settle`. */
  add(kind: ChainKind, title: string, place: ChainPlace, file?: string, first?: number): Traced {
    const stated = statedChain(this.pack, place);
    const chain = { kind, title, file, place, stated: { ...stated, first: first ?? stated.first }, sectors: [] };
    this.chains.push(chain);
    return chain;
  }

  /** Traces the chains added since last time. Those that match their labels go first, so a crossing blames the other. */
  settle(): void {
    const added = this.chains.slice(this.#settled);
    this.#settled = this.chains.length;
    const doubtful = added.filter((chain) => !this.#matchesLabel(chain));
    for (const chain of added) if (this.#matchesLabel(chain)) this.#claim(chain, false);
    for (const chain of doubtful) this.#claim(chain, true);
  }

  /** The sectors that no chain has. */
  loose(): number[] {
    const sectors: number[] = [];
    for (let sector = 1; sector < this.owners.length; sector++) if (!this.owners[sector]) sectors.push(sector);
    return sectors;
  }

  #matchesLabel({ stated: { first, last, sectors } }: Traced): boolean {
    if (first === END) return last === END && sectors === 0;
    return this.links.lengths[first] === sectors && this.links.closesAt(first, last);
  }

  #claim(chain: Traced, isDoubtful: boolean): void {
    const { kind, stated, sectors } = chain;
    let at = stated.first;
    while (isInside(this.pack, at) && this.owners[at] === undefined) {
      if (isDoubtful && holdsLabels(kind) && !hasMark(this.pack, at, kind)) break;
      this.owners[at] = chain;
      sectors.push(at);
      const isComplete = at === stated.last && sectors.length === stated.sectors;
      at = this.links.next[at];
      if (isComplete) break;
    }
    if (isDoubtful || at !== END) chain.fault = this.#faultOf(chain, at);
  }

  #faultOf(chain: Traced, stop: number): Fault {
    const { title, file, place, stated, sectors } = chain;
    const from = sectors.at(-1);
    const label = { offset: place.sector * SECTOR + place.offset, file, cause: title };
    if (stop === END) {
      const shown = (value: number): string => (value < 0 ? "none" : String(value));
      const said = `its label gives a count of ${shown(stated.sectors)} and a last sector of ${shown(stated.last)}`;
      const found = `the links give ${sectors.length} and ${shown(from ?? END)}`;
      return { ...label, rule: rules.wrongLength, message: `${title}: ${said}, but ${found}` };
    }
    const where = from === undefined ? label : { ...label, offset: from * SECTOR + LINK_AT };
    const source = `${title}: ${from === undefined ? "its label" : `sector ${from}`} links`;
    const owner = this.owners[stop];
    if (owner === chain) return { ...where, rule: rules.loop, message: `${source} back to sector ${stop}` };
    if (owner !== undefined) {
      return { ...where, rule: rules.crossedLink, message: `${source} to sector ${stop}, which is in ${owner.title}` };
    }
    const link = JSON.stringify(toText(this.pack.toAscii(this.pack.medium.payload.read(where.offset, LINK))));
    const why = isInside(this.pack, stop) ? "which is no part of it" : "which is no sector of this image";
    return { ...where, rule: rules.badLink, message: `${source} to ${link}, ${why}` };
  }
}
