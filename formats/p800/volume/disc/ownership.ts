import { SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { rules } from "../../rules.ts";
import { contentsOf, isSequential } from "../contents.ts";
import { FileData } from "../file-data.ts";
import { dataSectorsIn, type Directory, type Fault, type StoredFile } from "../model.ts";
import { qualifiedName } from "../names.ts";
import type { Sectors } from "../sectors.ts";
import { entryPlace, isGranuleAddress } from "../table.ts";

interface Claim {
  readonly file: StoredFile;
  readonly index: number;
}

function faultAt({ file, index }: Claim, rule: Fault["rule"], what: string): Fault {
  const message = `entry ${index + 1} of its granule table is ${file.addresses[index]}, ${what}`;
  return { rule, ...entryPlace(file.granules[0] ?? 0, index), file, message };
}

/** Faults of a table in itself: entries that are no granules, and entries that come round again. */
export function* tableFaults(file: StoredFile, limit: number): Generator<Fault & { readonly index: number }> {
  for (const [index, address] of file.addresses.entries()) {
    const first = file.addresses.indexOf(address);
    if (!isGranuleAddress(address) || address >= limit) {
      yield { ...faultAt({ file, index }, rules.granuleInvalid, "where no file's granule starts"), index };
    } else if (first < index) {
      yield { ...faultAt({ file, index }, rules.granuleLoop, `which loops back to entry ${first + 1}`), index };
    }
  }
}

export function sharedFault(file: StoredFile, index: number, owner: string): Fault {
  return faultAt({ file, index }, rules.granuleShared, `a granule that belongs to ${owner}`);
}

/** Gives each granule one owner. A claim that fails leaves a hole in its file, so that no file reads another's data. */
export function settleOwnership(
  sectors: Sectors,
  directories: readonly Directory[],
  files: readonly StoredFile[],
): Fault[] {
  const faults: Fault[] = [];
  const claims = new Map<number, Claim[]>();
  for (const file of files) {
    for (const fault of tableFaults(file, sectors.count)) {
      file.granules[fault.index] = undefined;
      faults.push(fault);
    }
    for (const [index, granule] of file.granules.entries()) {
      if (granule === undefined) continue;
      if (claims.get(granule)?.push({ file, index }) === undefined) claims.set(granule, [{ file, index }]);
    }
  }

  const readsWell = new Map<StoredFile, boolean>();
  function strength({ file, index }: Claim): number {
    if (index === 0) return 4;
    if (!readsWell.has(file)) readsWell.set(file, contentsOf({ kind: "disc", sectors }, file).faults.length === 0);
    return (
      (readsWell.get(file) === true ? 2 : 0) +
      Number(file.addresses[index] === file.addresses[index - 1] + SECTORS_IN_GRANULE)
    );
  }

  const beaten: Claim[] = [];
  for (const [granule, rivals] of claims) {
    const directory = directories.find((candidate) => candidate.granule === granule);
    if (rivals.length === 1 && directory === undefined) continue;
    const [winner, ...losers] = rivals.toSorted((a, b) => strength(b) - strength(a));
    const owner = directory === undefined ? qualifiedName(winner.file) : `the directory of ${directory.user}`;
    for (const loser of directory === undefined ? losers : rivals) {
      // Two entries that lead to one table share all its granules, for one cause.
      if (loser.index > 0 && loser.file.granules[0] === winner.file.granules[0] && directory === undefined) continue;
      faults.push(sharedFault(loser.file, loser.index, owner));
      if (directory !== undefined || strength(loser) < strength(winner)) beaten.push(loser);
      else loser.file.doubt = `it shares granule ${granule} with ${owner}`;
    }
  }
  for (const { file, index } of beaten) file.granules[index] = undefined;
  const costed = new Set<StoredFile>();
  return faults.map((fault) => {
    const { file } = fault;
    if (file === undefined || costed.has(file)) return fault;
    costed.add(file);
    return holeCostsRecords(sectors, file) ? { ...fault, lost: {} } : fault;
  });
}

/** A file of sectors keeps their places, and gives doubtful zeroes for those in a hole. */
function holeCostsRecords(sectors: Sectors, file: StoredFile): boolean {
  if (!file.granules.includes(undefined) || !isSequential(sectors, file)) return false;
  const { numbers, length } = new FileData(sectors, dataSectorsIn(file.granules));
  return numbers.slice(0, length).includes(undefined);
}
