import { plural } from "../../../../codecs/wording.ts";
import { rules } from "../../rules.ts";
import { ownCatalogue } from "../catalogue.ts";
import { asDirectory, directoryFaults, hasKnownType, liveEntries, looksLikeCatalogue, namedBy } from "../directory.ts";
import { labelFaults } from "../label.ts";
import type { Directory, Entry, Fault, Label, StoredFile, Volume } from "../model.ts";
import { matchEntries } from "../pointers.ts";
import type { Sectors } from "../sectors.ts";
import { countFault, entryPlace } from "../table.ts";
import { unlistedFault, unlistedName } from "../unlisted.ts";
import { divide, isCountSound, type Group, type Run } from "./runs.ts";
import type { TapeSectors } from "./sectors.ts";

interface Pairing {
  readonly pairs: ReadonlyMap<Entry, Run>;
  /** Whether a file may have got its neighbour's name. */
  readonly isGuess?: boolean;
}

/** Files follow in the directory's order. The entries' words decide where the numbers differ, or where all of them fit. */
function pairUp(directory: Directory, runs: readonly Run[]): Pairing {
  const live = liveEntries(directory);
  const sure = runs.filter((run) => run.hasTable);
  const inOrder = (entries: readonly Entry[], among: readonly Run[]): Map<Entry, Run> =>
    new Map(entries.slice(0, among.length).map((entry, index) => [entry, among[index]]));

  const byAddress = new Map(sure.map((run) => [run.table.entries[0], run]));
  const pairs = new Map<Entry, Run>();
  for (const entries of [live, directory.entries.filter((entry) => entry.isDeleted)]) {
    for (const [entry, address] of matchEntries(entries, byAddress.keys()).addresses) {
      const run = byAddress.get(address);
      if (run !== undefined && byAddress.delete(address)) pairs.set(entry, run);
    }
  }
  if (live.length === sure.length && live.every((entry) => pairs.has(entry))) return { pairs };
  for (const among of [sure, runs]) if (live.length === among.length) return { pairs: inOrder(live, among) };
  if (pairs.size > 0) return { pairs };
  const fitting = [live.filter(hasKnownType), directory.entries].find((entries) => entries.length === sure.length);
  return { pairs: inOrder(fitting ?? live, sure), isGuess: fitting === undefined };
}

function fileOf(
  named: Omit<StoredFile, "granules" | "addresses">,
  { table, granules }: Run,
  faults: Fault[],
): StoredFile {
  const file = { ...named, granules: [...granules], addresses: table.entries };
  if (!isCountSound(table)) faults.push(countFault(table, file, granules.length));
  else if (granules.length < (table.count ?? 0)) {
    const message = `its granule table counts ${table.count} granules, and the tape has ${granules.length}`;
    faults.push({ rule: rules.fileCut, ...entryPlace(table.granule, granules.length), file, message, lost: {} });
  }
  return file;
}

function filesOf(
  sectors: Sectors,
  directory: Directory | undefined,
  runs: readonly Run[],
  faults: Fault[],
): StoredFile[] {
  const files: StoredFile[] = [];
  const { pairs, isGuess }: Pairing = directory === undefined ? { pairs: new Map() } : pairUp(directory, runs);
  for (const entry of directory?.entries ?? []) {
    if (directory === undefined) break;
    const run = pairs.get(entry);
    const file: StoredFile =
      run === undefined
        ? { ...namedBy(directory, entry), granules: [], addresses: [] }
        : fileOf(namedBy(directory, entry), run, faults);
    if (isGuess === true)
      file.doubt = "the directory and the tape differ in their files, so this may be another's name";
    const where = { sector: entry.sector, at: entry.at, file };
    if (run === undefined && !entry.isDeleted) {
      faults.push({
        rule: rules.fileUnlocated,
        ...where,
        message: "the directory names it, and the tape does not have it",
        lost: {},
      });
    } else if (run !== undefined && entry.isDeleted) {
      faults.push({
        rule: rules.fileUnlisted,
        ...where,
        message: "its entry is deleted, yet it was backed up; --deleted reads it",
      });
    }
    files.push(file);
  }
  const paired = new Set(pairs.values());
  for (const run of runs.filter((candidate) => !paired.has(candidate))) {
    const [first] = run.granules;
    if (run.hasTable) {
      const name = unlistedName(sectors, run.table.entries[0] ?? first, [...run.granules]);
      files.push(fileOf({ ...name, directory, isDeleted: false }, run, faults));
      faults.push(unlistedFault(files[files.length - 1]));
    } else {
      faults.push({
        rule: rules.strayBlocks,
        sector: first,
        at: 0,
        message: `no directory or file owns ${plural(run.granules.length, "granule")} from here`,
      });
    }
  }
  return files;
}

/** A user's name may end like a file's type, so there the number of files that follow decides. */
function directoryOf({ listing, runs }: Group): Directory | undefined {
  if (listing === undefined) return undefined;
  const live = liveEntries(listing);
  return asDirectory(listing, undefined, live.length > 0 && (!hasKnownType(live[0]) || runs.length < live.length));
}

/** What shows that a tape ends too soon, or has lost a whole user. */
function absenceFaults(
  sectors: Sectors,
  label: Label,
  directories: readonly Directory[],
  files: readonly StoredFile[],
): Fault[] {
  if (directories.length === 0 && files.length === 0) {
    return [{ rule: rules.directoryLost, sector: label.sector, at: 0, message: "no directory follows the label" }];
  }
  const absent = ownCatalogue(sectors, label.sector)?.filter(
    ({ wholeName }) => !directories.some(({ user }) => user === wholeName),
  );
  return (absent ?? []).map(({ sector, at, wholeName }) => {
    const message = `the catalogue, read in the provisional form, names ${wholeName}, whose directory is not on the tape`;
    return { rule: rules.userAbsent, sector, at, message };
  });
}

/** Reads a backup of one user or of a whole disc. The label may be anywhere before a directory, or absent. */
export function readBackup(tape: TapeSectors): Volume {
  const { sectors } = tape;
  const { label, groups } = divide(tape);
  const listings = groups.flatMap(({ listing }) => listing ?? []);
  const isCatalogue = ({ listing, runs }: Group): boolean =>
    listing === listings[0] && listing !== undefined && runs.length === 0 && looksLikeCatalogue(listing, listings);
  const faults = label === undefined ? [] : labelFaults(label).filter(({ rule }) => rule.severity !== "error");
  const directories: Directory[] = [];
  const files: StoredFile[] = [];
  for (const group of groups.filter((candidate) => !isCatalogue(candidate))) {
    const directory = directoryOf(group);
    // What follows a label and is no file is the catalogue, whose form is not known.
    const runs = group.runs.filter((run) => directory !== undefined || label === undefined || run.hasTable);
    if (directory !== undefined) {
      directories.push(directory);
      faults.push(...directoryFaults(sectors, directory));
    } else if (runs.some((run) => run.hasTable)) {
      faults.push({
        rule: rules.directoryLost,
        sector: group.runs[0].granules[0],
        at: 0,
        message: "files come before any directory",
      });
    }
    files.push(...filesOf(sectors, directory, runs, faults));
  }
  if (label !== undefined) faults.push(...absenceFaults(sectors, label, directories, files));
  const description = [
    `backup of ${plural(directories.length, "user")}`,
    `${sectors.size}-byte sectors`,
    ...(sectors.swapped ? ["byte-swapped"] : []),
    ...(label === undefined ? ["no label"] : []),
  ].join(", ");
  return { kind: "backup", description, sectors, label, directories, files, faults };
}
