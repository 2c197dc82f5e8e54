import { CATALOGUE_SECTOR } from "../layouts/directory.ts";
import { rules } from "../rules.ts";
import { bitabFaults, listed, unownedGranules } from "../volume/bitab-faults.ts";
import { sharedFault, tableFaults } from "../volume/disc/ownership.ts";
import { isDisc, type Disc } from "../volume/disc/read.ts";
import { FileData } from "../volume/file-data.ts";
import { fileName, liveFiles, type Fault, type Volume } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { sectorsOfGranule } from "../volume/sectors.ts";
import { entryPlace, isGranuleAddress } from "../volume/table.ts";

export function unownedWithData(disc: Disc): number[] {
  return unownedGranules(disc).filter((granule) => sectorsOfGranule(granule).some((at) => disc.sectors.holdsData(at)));
}

/** What BITAB still counts as a file, though no live entry does. */
function orphanFaults(disc: Disc): Fault[] {
  const unowned = new Set(unownedWithData(disc));
  if (unowned.size === 0 || unownedGranules(disc).length > (disc.bitab?.granules().length ?? 0) / 2) return [];
  const faults: Fault[] = [];
  for (const file of disc.files) {
    const { entry, isDeleted, granules } = file;
    if (!isDeleted || entry === undefined || !unowned.has(granules[0] ?? 0)) continue;
    for (const granule of granules) unowned.delete(granule ?? 0);
    const message = `the entry of ${qualifiedName(file)} is deleted, yet BITAB shows its granules as allocated; --deleted reads it`;
    faults.push({ rule: rules.fileUnlisted, sector: entry.sector, at: entry.at, message });
  }
  // Whatever lost a file its granules has been reported already.
  if (disc.faults.some(({ rule }) => rule.severity === "error")) return faults;
  const holding = [...unowned].filter((granule) => {
    const data = new FileData(disc.sectors, sectorsOfGranule(granule));
    return data.soundRecords(data.stream.nextSound(0)) > 1;
  });
  // With every directory gone, any data may be a file's.
  if (disc.directories.length === 0 && holding.length === 0) holding.push(...unowned);
  if (holding.length === 0) return faults;
  const message = `allocated granules hold records, and no file owns them: ${listed(holding)}; extract --salvage reads them`;
  return [...faults, { rule: rules.recordsUnowned, sector: holding[0], at: 0, message }];
}

function catalogueFaults({ catalogue, directories, label }: Disc): Fault[] {
  const absent = directories.filter(({ granule }) => !catalogue?.some(({ words }) => words[0] === granule));
  if (absent.length === 0 || label === undefined) return [];
  const message = `no catalogue in the provisional form leads to the directory of ${absent.map(({ user }) => user).join(", ")}, which was found by its shape`;
  return [{ rule: rules.catalogueUnknown, sector: CATALOGUE_SECTOR, at: 0, message }];
}

/** Reading a backup never follows the addresses in its tables, but they show the state of the disc that it came from. */
function addressFaults(backup: Volume): Fault[] {
  const addresses = liveFiles(backup).flatMap((file) => file.addresses);
  const [first] = liveFiles(backup).filter((file) => !file.addresses.every(isGranuleAddress));
  if (addresses.filter(isGranuleAddress).length * 2 < addresses.length) {
    const message =
      "the granule tables do not hold the sector numbers that Platter expects; a backup reads without them";
    return [{ rule: rules.tablesUnknown, ...entryPlace(first.granules[0] ?? 0, 0), message }];
  }
  const faults: Fault[] = [];
  const owners = new Map<string, string>();
  const unsound = new Set(backup.faults.map(({ file }) => file));
  for (const file of liveFiles(backup).filter((candidate) => !unsound.has(candidate))) {
    const own = [...tableFaults(file, Infinity)];
    faults.push(...own);
    for (const [index, address] of file.addresses.entries()) {
      if (own.some((fault) => fault.index === index)) continue;
      // A tape may hold backups of several days, so only one directory's files are compared.
      const key = `${file.directory?.granule} ${address}`;
      const owner = owners.get(key);
      if (owner === undefined) owners.set(key, fileName(file));
      else faults.push(sharedFault(file, index, owner));
    }
  }
  return faults;
}

/** The faults of allocation that reading does not meet. */
export function allocationFaults(volume: Volume): Fault[] {
  return isDisc(volume)
    ? [...bitabFaults(volume), ...orphanFaults(volume), ...catalogueFaults(volume)]
    : addressFaults(volume);
}
