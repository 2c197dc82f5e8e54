import { iso646 } from "../../../codecs/charsets.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import { DELETED_MARK, directoryEntry, END_MARK, FILE_TYPES } from "../layouts/directory.ts";
import { DATA_SIZE, HEADER_SIZE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import {
  fileName,
  type Directory,
  type Entry,
  type Fault,
  type Listing,
  type Place,
  type StoredFile,
} from "./model.ts";
import { sectorsOfGranule, type Sectors } from "./sectors.ts";

export const ENTRIES_IN_SECTOR: number = DATA_SIZE / directoryEntry.size;
const ENTRY_SIZE = directoryEntry.size;
const { words: NAME_SIZE, type: TYPE_AT } = directoryEntry.offsets;
/** So many entries in a row that are not names show that the end mark is lost. */
const MOST_JUNK = 4;

/** The places of the entries in a sector. */
export function slotsIn(sector: number): Place[] {
  return Array.from({ length: ENTRIES_IN_SECTOR }, (_, index) => ({
    sector,
    at: HEADER_SIZE + index * directoryEntry.size,
  }));
}

/**
 * The deleted mark destroys two letters of a name. Platter keeps them in an entry's last word, where the last two are
 * unused, with their complement before them so that no other program's words pass for them. This is provisional.
 */
export function keptLetters(firstWord: number): number[] {
  return [firstWord ^ 0xffff, firstWord];
}

export function entryAt(bytes: Uint8Array, place: Place): Entry {
  const { sector, at } = place;
  const words = [0, 2, 4, 6].map((word) => wordAt(bytes, at + NAME_SIZE + word));
  const isDeleted = wordAt(bytes, at) === DELETED_MARK;
  const start = isDeleted && keptLetters(words[3])[0] === words[2] ? at + directoryEntry.size - 2 : at;
  const stored = iso646.decode(bytes, start, start + 2) + iso646.decode(bytes, at + 2, at + NAME_SIZE);
  const shown = stored.replace(/[^ -~]/g, "?");
  return {
    sector,
    at,
    name: shown.slice(0, directoryEntry.sizes.name).trimEnd(),
    type: shown.slice(directoryEntry.sizes.name).trimEnd(),
    wholeName: shown.trimEnd(),
    isWellNamed: shown === stored && stored[0] !== " ",
    isDeleted,
    words,
  };
}

export function hasKnownType(entry: Entry): boolean {
  return FILE_TYPES.includes(entry.type);
}

export function liveEntries({ entries }: Listing): Entry[] {
  return entries.filter((entry) => !entry.isDeleted);
}

/** Reads a granule as a directory, whether or not it is one. */
export function listingAt(sectors: Sectors, granule: number): Listing {
  const entries: Entry[] = [];
  let junk = 0;
  for (const sector of sectorsOfGranule(granule)) {
    const bytes = sectors.read(sector);
    if (bytes === undefined) continue;
    for (let at = HEADER_SIZE; at < bytes.length; at += ENTRY_SIZE) {
      const first = wordAt(bytes, at);
      if (first === END_MARK) return { granule, entries, end: { sector, at } };
      if (first === DELETED_MARK && wordAt(bytes, at + TYPE_AT) === 0) continue;
      const entry = entryAt(bytes, { sector, at });
      if (entry.isDeleted && !/^[A-Z]{2}$/.test(entry.type)) continue;
      entries.push(entry);
      junk = entry.isWellNamed || entry.isDeleted ? 0 : junk + 1;
      if (junk === MOST_JUNK) return { granule, entries: entries.slice(0, -junk), end: undefined };
    }
  }
  return { granule, entries, end: undefined };
}

/** Judges by names, types and the end mark alone, since nothing else of a directory has been seen. */
export function looksLikeDirectory(listing: Listing): boolean {
  const live = liveEntries(listing);
  const typed = live.filter((entry) => entry.isWellNamed && hasKnownType(entry)).length;
  const isClean = live.every((entry) => entry.isWellNamed);
  if (listing.end !== undefined && isClean) return live.length > 0 || listing.entries.some(hasKnownType);
  const isMostlyFiles = typed > 0 && typed * 2 >= live.length - 1;
  return isMostlyFiles && (listing.end !== undefined || typed >= 3 || (isClean && live.length >= 2));
}

/** A catalogue may have the shape of a directory. It names no files, but several users or one who has a directory. */
export function looksLikeCatalogue(listing: Listing, others: readonly Listing[]): boolean {
  const [first, second] = listing.entries;
  if (first === undefined || listing.entries.some(hasKnownType)) return false;
  const leadsTo = (other: Listing): boolean =>
    other.entries[0]?.wholeName === first.wholeName || first.words.some((word) => (word & 0x1fff) === other.granule);
  return second !== undefined || others.some((other) => other !== listing && leadsTo(other));
}

/** On tape the first live entry is the user's name. A disc's may be a file, and the catalogue then gives the user. */
export function asDirectory(listing: Listing, catalogued?: string, hasHeader?: boolean): Directory {
  const [first] = liveEntries(listing);
  const isHeader =
    first !== undefined &&
    (hasHeader ?? (first.wholeName === catalogued || !hasKnownType(first) || first.words.every((word) => word === 0)));
  const header = isHeader ? first : undefined;
  const user = header?.wholeName ?? catalogued ?? madeUpName("U", listing.granule);
  return { ...listing, entries: listing.entries.filter((entry) => entry !== header), user, header };
}

/** A name for something whose own is lost, from its address. */
export function madeUpName(letter: string, address: number): string {
  return letter + address.toString(16).toUpperCase().padStart(4, "0");
}

export function namedBy(directory: Directory, entry: Entry): Omit<StoredFile, "granules" | "addresses"> {
  return { directory, entry, name: entry.name, type: entry.type, isDeleted: entry.isDeleted };
}

export function directoryFaults(sectors: Sectors, directory: Directory): Fault[] {
  const faults: Fault[] = [];
  const seen = new Set<string>();
  const owner = `the directory of ${directory.user}`;
  if (directory.header?.isWellNamed === false) {
    faults.push({ ...directory.header, rule: rules.badName, message: `the user's name in ${owner} is not text` });
  }
  for (const entry of liveEntries(directory)) {
    const [{ sector, at }, name] = [entry, fileName(entry)];
    if (!entry.isWellNamed) {
      faults.push({ rule: rules.badName, sector, at, message: `${name} in ${owner} has bytes that are not text` });
    } else if (seen.has(name)) {
      faults.push({ rule: rules.duplicateName, sector, at, message: `${owner} names ${name} more than once` });
    } else if (!hasKnownType(entry)) {
      faults.push({
        rule: rules.unknownType,
        sector,
        at,
        message: `${name} is of no known type, and reads as sectors`,
      });
    }
    seen.add(name);
  }
  const missing = sectorsOfGranule(directory.granule).find((sector) => sectors.offsetOf(sector) === undefined);
  if (missing !== undefined && missing < (directory.end?.sector ?? Infinity)) {
    faults.push({
      rule: rules.sectorMissing,
      sector: directory.granule,
      at: 0,
      message: `part of ${owner} is not in the image`,
    });
  }
  return faults;
}
