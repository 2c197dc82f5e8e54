import { InputError } from "../../../codecs/errors.ts";
import { NO_SECTOR } from "../layouts/fields.ts";
import { linkedSector } from "../layouts/sector.ts";
import { SPACE, toText } from "./characters.ts";

export const SECTOR = linkedSector.size;
export const { data: DATA, link: LINK } = linkedSector.sizes;
export const LINK_AT = linkedSector.offsets.link;

/** A disc address leaves five digits for the sector. */
export const MOST_SECTORS = 10 ** (LINK - 1);
export const LONGEST_RECORD = 9999;

/** The link that ends a chain; as a position in a file, its start. */
export const END = -1;
export const NOT_A_LINK = -2;

const ZERO = "0".charCodeAt(0);
const SLASH = NO_SECTOR.charCodeAt(0);

/** A pack's sectors as ASCII, whichever codes its image holds. */
export interface Sectors {
  readonly count: number;
  /** The result may be shared: never change it. */
  read(sector: number): Uint8Array;
  write(sector: number, ascii: Uint8Array): void;
}

/** A chain leads nowhere, or not where its label says. */
export class BrokenChain extends InputError {
  constructor(readonly sector: number) {
    super(`the chain through sector ${sector} is broken; validate the pack`);
  }
}

export function sectorsPerRecord(recordSize: number): number {
  return Math.ceil(recordSize / DATA);
}

/** Six digits as a number, or `END`, or `NOT_A_LINK`. */
export function parseLink(ascii: Uint8Array, at: number): number {
  let [value, digits, slashes] = [0, 0, 0];
  for (let index = at; index < at + LINK; index++) {
    const digit = ascii[index] - ZERO;
    if (digit >= 0 && digit <= 9) digits++;
    else if (ascii[index] === SLASH) slashes++;
    value = value * 10 + digit;
  }
  if (digits === LINK) return value;
  return slashes === LINK ? END : NOT_A_LINK;
}

export function putLink(ascii: Uint8Array, at: number, link: number): void {
  for (let index = at + LINK - 1, rest = link; index >= at; index--, rest = Math.floor(rest / 10)) {
    ascii[index] = link === END ? SLASH : ZERO + (rest % 10);
  }
}

/** Sector 0 holds the volume label, and is in no chain. */
export function isInside({ count }: Pick<Sectors, "count">, link: number): boolean {
  return link > 0 && link < count;
}

/** The next sector, or `END`. */
export function linkOf(disc: Sectors, sector: number): number {
  const link = parseLink(disc.read(sector), LINK_AT);
  if (link !== END && !isInside(disc, link)) throw new BrokenChain(sector);
  return link;
}

export function setLink(disc: Sectors, sector: number, link: number): void {
  const ascii = disc.read(sector).slice();
  putLink(ascii, LINK_AT, link);
  disc.write(sector, ascii);
}

/** Changes some characters of a sector. */
export function patch(disc: Sectors, sector: number, offset: number, characters: Uint8Array): void {
  const ascii = disc.read(sector).slice();
  ascii.set(characters, offset);
  disc.write(sector, ascii);
}

/** Fills sectors with data, then blanks, and links each to the next. The last links to `next`. */
export function writeLinked(disc: Sectors, sectors: readonly number[], data: Uint8Array, next: number): void {
  sectors.forEach((sector, index) => {
    const ascii = new Uint8Array(SECTOR).fill(SPACE);
    ascii.set(data.subarray(index * DATA, (index + 1) * DATA));
    putLink(ascii, LINK_AT, sectors[index + 1] ?? next);
    disc.write(sector, ascii);
  });
}

/** The data of some sectors, joined. */
export function textOf(disc: Sectors, sectors: readonly number[]): string {
  return sectors.map((sector) => toText(disc.read(sector), 0, DATA)).join("");
}
