import { wordAt } from "../../../codecs/notations/back-links.ts";
import { CATALOGUE_SECTOR, directoryEntry, END_MARK } from "../layouts/directory.ts";
import { HEADER_SIZE } from "../layouts/sector-header.ts";
import { entryAt, slotsIn } from "./directory.ts";
import type { Entry } from "./model.ts";
import { matchEntries } from "./pointers.ts";
import type { Sectors } from "./sectors.ts";

const USER_NAME = /^[A-Z][A-Z0-9:$#@_-]*$/;

/** The catalogue as Platter writes it, in the granule of a label; none if that sector holds anything else. */
export function ownCatalogue(sectors: Sectors, labelSector: number = 0): Entry[] | undefined {
  const sector = labelSector + CATALOGUE_SECTOR;
  const bytes = sectors.read(sector);
  if (bytes === undefined) return undefined;
  const entries: Entry[] = [];
  for (const slot of slotsIn(sector)) {
    if (wordAt(bytes, slot.at) === END_MARK) break;
    entries.push(entryAt(bytes, slot));
  }
  return entries.every((entry) => entry.isWellNamed) ? entries : undefined;
}

/**
 * The users of directories, by granule. Neither the catalogue's place nor its entry has been seen, so this takes any
 * name in the given sectors that a pointer to a directory follows.
 */
export function cataloguedUsers(
  sectors: Sectors,
  within: readonly number[],
  directories: readonly number[],
): Map<number, string> {
  const names: Entry[] = [];
  for (const sector of within) {
    const bytes = sectors.read(sector) ?? new Uint8Array(0);
    for (let at = HEADER_SIZE; at + directoryEntry.offsets.words < bytes.length; at += 2) {
      if (!USER_NAME.test(String.fromCharCode(bytes[at]))) continue;
      const entry = entryAt(bytes, { sector, at });
      if (entry.isWellNamed && USER_NAME.test(entry.wholeName)) names.push(entry);
    }
  }
  return new Map([...matchEntries(names, directories).addresses].map(([entry, granule]) => [granule, entry.wholeName]));
}
