import { isFilledWith } from "../../../codecs/bytes.ts";
import { commonest } from "../../../codecs/commonest.ts";
import { toText } from "./characters.ts";
import { LinkMap } from "./link-map.ts";
import { DATA, END, isInside, LINK, LINK_AT, LONGEST_RECORD, MOST_SECTORS, NOT_A_LINK } from "./sectors.ts";
import { parseLink, SECTOR, sectorsPerRecord } from "./sectors.ts";

const LEAST_LINKED_SHARE = 0.2;

export type LinkEnd = "first" | "last";

/** A whole pack read on the guess that its links are at one end of the sectors. */
export interface Reading {
  readonly linkEnd: LinkEnd;
  readonly dataAt: number;
  readonly links: LinkMap;
  /** How much the links look like links. */
  readonly score: number;
}

/** Whether a sector's data is one character over and over, as formatting leaves it. */
export function isFill(ascii: Uint8Array, start: number): boolean {
  return isFilledWith(ascii, ascii[start], start, start + DATA);
}

/**
 * A chain without the never-used sectors at its end. A few blank ones may be the end of a record, so they go only if
 * there are more than any record has, or nothing else.
 */
export function withoutFill(chain: readonly number[], isUnused: (sector: number) => boolean): readonly number[] {
  const used = chain.findLastIndex((sector) => !isUnused(sector)) + 1;
  return used === 0 || chain.length - used >= sectorsPerRecord(LONGEST_RECORD) ? chain.slice(0, used) : chain;
}

/**
 * Numbers in records can pass for links. Real links seldom share a target, mostly lead to the very next sector, and
 * lead to a sector that has a link or an end mark itself.
 */
function scoreOf(next: Int32Array): number {
  const arrivals = new Int32Array(next.length);
  for (const target of next) if (target >= 0) arrivals[target]++;
  let score = 0;
  next.forEach((target, sector) => {
    if (target === END) score += 3;
    else if (target >= 0 && arrivals[target] === 1) {
      score += 1 + Number(target === sector + 1) + Number(next[target] !== NOT_A_LINK);
    }
  });
  return score;
}

export function readingWith(ascii: Uint8Array, linkEnd: LinkEnd): Reading {
  const count = ascii.length / SECTOR;
  const [linkAt, dataAt] = linkEnd === "first" ? [0, LINK] : [LINK_AT, 0];
  const stored = Int32Array.from({ length: count }, (_, sector) => parseLink(ascii, sector * SECTOR + linkAt));
  const addresses = new Set(stored.filter((link) => link >= 0 && isInside({ count }, link % MOST_SECTORS)));
  // The first digit of a disc address is the drive on which the pack was written.
  const base = commonest([...addresses].map((link) => link - (link % MOST_SECTORS)))?.value ?? 0;
  const next = stored.map((link, sector) => {
    if (link === END) return END;
    return isInside({ count }, link - base) && link - base !== sector ? link - base : NOT_A_LINK;
  });
  return { linkEnd, dataAt, links: new LinkMap(next), score: scoreOf(next) };
}

/** Digits in any other kind of image make a few chains by chance, and leave most of its sectors unexplained. */
function explainsImage(ascii: Uint8Array, { links, dataAt }: Reading): boolean {
  const used = [...links.next.keys()].filter((sector) => !isFill(ascii, sector * SECTOR + dataAt));
  const linked = used.filter((sector) => links.next[sector] !== NOT_A_LINK);
  return linked.length >= used.length * LEAST_LINKED_SHARE;
}

/** Every chain that holds data. The end mark is whatever most chains end in, since the real one is not known. */
export function chainsIn(ascii: Uint8Array, reading: Reading): (readonly number[])[] {
  if (!explainsImage(ascii, reading)) return [];
  const { links, dataAt } = reading;
  const linkAt = dataAt === 0 ? LINK_AT : 0;
  const linkText = (sector: number): string => toText(ascii, sector * SECTOR + linkAt, sector * SECTOR + linkAt + LINK);
  const all = links.chainsAmong([...links.next.keys()]);
  const endMark = commonest(
    all.filter((chain) => chain.length > 1).map((chain) => linkText(chain[chain.length - 1])),
  )?.value;
  return all
    .filter(([first]) => links.next[first] !== NOT_A_LINK || linkText(first) === endMark)
    .map((chain) => withoutFill(chain, (sector) => isFill(ascii, sector * SECTOR + dataAt)))
    .filter((chain) => chain.length > 0);
}
