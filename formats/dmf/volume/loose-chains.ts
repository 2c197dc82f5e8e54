import { isFilledWith } from "../../../codecs/bytes.ts";
import { commonest } from "../../../codecs/commonest.ts";
import { toText } from "./characters.ts";
import { LinkMap } from "./link-map.ts";
import {
  DATA,
  END,
  isInside,
  LINK,
  LINK_AT,
  LONGEST_RECORD,
  MOST_SECTORS,
  NOT_A_LINK,
  parseLink,
  SECTOR,
  sectorsPerRecord,
} from "./sectors.ts";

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

function readingWith(ascii: Uint8Array, linkEnd: LinkEnd): Reading {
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

export function likeliestReading(ascii: Uint8Array, ends: readonly LinkEnd[] = ["last", "first"]): Reading {
  return ends.map((end) => readingWith(ascii, end)).sort((left, right) => right.score - left.score)[0];
}

/** Digits in any other kind of image make a few chains by chance, and leave most of its sectors unexplained. */
function explainsImage(ascii: Uint8Array, { links, dataAt }: Reading): boolean {
  const used = [...links.next.keys()].filter((sector) => !isFill(ascii, sector * SECTOR + dataAt));
  const linked = used.filter((sector) => links.next[sector] !== NOT_A_LINK);
  return linked.length >= used.length * LEAST_LINKED_SHARE;
}

function linkText(ascii: Uint8Array, { dataAt }: Reading, sector: number): string {
  const at = sector * SECTOR + (dataAt === 0 ? LINK_AT : 0);
  return toText(ascii, at, at + LINK);
}

/** Tells the sectors that end in the end mark. That is whatever most chains end in, since the real one is not known. */
export function endMarkTest(ascii: Uint8Array, reading: Reading): (sector: number) => boolean {
  const { next } = reading.links;
  const ends = new Set(next.filter((sector) => sector >= 0 && next[sector] < 0));
  const endMark = commonest([...ends].map((sector) => linkText(ascii, reading, sector)))?.value;
  return (sector) => next[sector] === END || linkText(ascii, reading, sector) === endMark;
}

/** Every chain that holds data. */
export function chainsIn(ascii: Uint8Array, reading: Reading): (readonly number[])[] {
  if (!explainsImage(ascii, reading)) return [];
  const { links, dataAt } = reading;
  const hasEndMark = endMarkTest(ascii, reading);
  return links
    .chainsAmong([...links.next.keys()])
    .filter(([first]) => links.next[first] !== NOT_A_LINK || hasEndMark(first))
    .map((chain) => withoutFill(chain, (sector) => isFill(ascii, sector * SECTOR + dataAt)))
    .filter((chain) => chain.length > 0);
}
