import { sharedFault, tableFaults } from "../disc/ownership.ts";
import { isDisc, type Disc } from "../disc/read.ts";
import { CATALOGUE_SECTOR } from "../layouts/directory.ts";
import { volumeLabel } from "../layouts/label.ts";
import { fileName, liveFiles, type Fault, type Volume } from "../volume/model.ts";
import { rules } from "./rules.ts";

/** Past this share of granules allocated to nothing, the table is more likely misread than wrong. */
const MOST_UNOWNED = 0.05;

function listed(granules: readonly number[]): string {
  return `${granules.slice(0, 8).join(", ")}${granules.length > 8 ? ` and ${granules.length - 8} more` : ""}`;
}

/** The granules that BITAB shows as allocated, and that nothing owns. */
export function unownedGranules({ bitab, inUse }: Disc): number[] {
  return bitab?.granules().filter((granule) => !bitab.isFree(granule) && !inUse.has(granule)) ?? [];
}

export function bitabFaults(disc: Disc): Fault[] {
  const { bitab, inUse, label } = disc;
  if (label === undefined) return [];
  if (bitab === undefined) {
    const message = `the label gives BITAB ${label.fields.bitabLength} bytes, if that word is its length`;
    return [{ rule: rules.bitabUnknown, sector: 0, at: volumeLabel.offsets.bitabLength, message }];
  }
  const unowned = unownedGranules(disc);
  const free = [...inUse].filter((granule) => bitab.isFree(granule)).sort((a, b) => a - b);
  if (free.length > 0) {
    const failsInAnyOrder = (granule: number): boolean => {
      const word = bitab.neighbours(granule);
      return word.filter((other) => !bitab.isFree(other)).length < word.filter((other) => inUse.has(other)).length;
    };
    const isSure =
      !bitab.isFree(0) && unowned.length <= bitab.granules().length * MOST_UNOWNED && free.some(failsInAnyOrder);
    const message = `BITAB shows granules in use as free: ${listed(free)}${isSure ? "" : ". Its bit order is provisional, so it may be sound"}`;
    return [{ rule: isSure ? rules.granuleFree : rules.bitabUnknown, sector: 0, at: bitab.offsetOf(free[0]), message }];
  }
  // Whatever lost a file its granules has been reported already.
  if (unowned.length === 0 || disc.faults.some(({ rule }) => rule.severity === "error")) return [];
  const message = `BITAB shows granules as allocated that no file or directory owns: ${listed(unowned)}`;
  return [{ rule: rules.granuleUnowned, sector: 0, at: bitab.offsetOf(unowned[0]), message }];
}

function catalogueFaults({ catalogue, directories, label }: Disc): Fault[] {
  const absent = directories.filter(({ granule }) => !catalogue?.some(({ words }) => words[0] === granule));
  if (absent.length === 0 || label === undefined) return [];
  const message = `no catalogue in the provisional form leads to the directory of ${absent.map(({ user }) => user).join(", ")}, which was found by its shape`;
  return [{ rule: rules.catalogueUnknown, sector: CATALOGUE_SECTOR, at: 0, message }];
}

/** Reading a backup never follows the addresses in its tables, but they show the state of the disc that it came from. */
function addressFaults(backup: Volume): Fault[] {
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
  return isDisc(volume) ? [...bitabFaults(volume), ...catalogueFaults(volume)] : addressFaults(volume);
}
