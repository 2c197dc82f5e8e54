import { SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { rules } from "../../rules.ts";
import { cataloguedUsers, ownCatalogue } from "../catalogue.ts";
import { asDirectory, directoryFaults, listingAt, looksLikeCatalogue, looksLikeDirectory } from "../directory.ts";
import type { Directory, Entry, Fault } from "../model.ts";
import { sectorsOfGranule, type Sectors } from "../sectors.ts";
import { isGranuleAddress, type Table } from "../table.ts";

export interface Directories {
  readonly directories: Directory[];
  /** Present if the catalogue is as Platter writes it, so that users can be added. */
  readonly catalogue: readonly Entry[] | undefined;
  readonly faults: Fault[];
}

/** Finds the directories by their shape. The catalogue only lends names, and vouches for odd-looking ones. */
export function findDirectories(sectors: Sectors, tables: ReadonlyMap<number, Table>): Directories {
  const listings = sectors
    .granules()
    .flatMap((granule) => (granule === 0 || tables.has(granule) ? [] : [listingAt(sectors, granule)]));
  const isBare = ({ entries, end, granule }: (typeof listings)[number]): boolean =>
    entries.length === 0 && end?.sector === granule;
  const shaped = listings.filter((listing) => looksLikeDirectory(listing) || isBare(listing));
  const candidates = shaped.filter(
    (listing) => listing.granule !== SECTORS_IN_GRANULE || !looksLikeCatalogue(listing, shaped),
  );
  const granules = candidates.map(({ granule }) => granule);

  const isTaken = granules.includes(SECTORS_IN_GRANULE) || tables.has(SECTORS_IN_GRANULE);
  const users = cataloguedUsers(
    sectors,
    [...sectorsOfGranule(0).slice(1), ...(isTaken ? [] : sectorsOfGranule(SECTORS_IN_GRANULE))],
    granules,
  );
  const pointedAt = new Set(
    candidates.flatMap(({ entries }) => entries.flatMap((entry) => (entry.isDeleted ? [] : entry.words))),
  );
  const fileData = new Set(
    [...tables.values()].flatMap((table) => (pointedAt.has(table.granule) ? table.entries : [])),
  );
  const directories = candidates
    .filter((listing) => users.has(listing.granule) || !(isBare(listing) || fileData.has(listing.granule)))
    .map((listing) => asDirectory(listing, users.get(listing.granule)));

  const faults = directories.flatMap((directory) => directoryFaults(sectors, directory));
  const entries = ownCatalogue(sectors);
  const leadsTo = (entry: Entry): boolean => directories.some(({ granule }) => granule === entry.words[0]);
  const isOurs =
    entries !== undefined &&
    (directories.length === 0 ? entries.every(({ words }) => isGranuleAddress(words[0])) : entries.some(leadsTo));
  const catalogue = isOurs ? entries : undefined;
  for (const entry of catalogue ?? []) {
    const { sector, at, wholeName, words } = entry;
    if (leadsTo(entry) || directories.some(({ user }) => user === wholeName)) continue;
    faults.push({
      rule: isGranuleAddress(words[0]) ? rules.directoryLost : rules.catalogueUnknown,
      sector,
      at,
      message: `the catalogue puts the directory of ${wholeName} at sector ${words[0]}, and none is there`,
    });
  }
  return { directories, catalogue, faults };
}
