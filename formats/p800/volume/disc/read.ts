import { plural } from "../../../../codecs/wording.ts";
import { directoryEntry } from "../../layouts/directory.ts";
import { SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { rules } from "../../rules.ts";
import { granulesOn, SECTORS_IN_TRACK } from "../devices.ts";
import { namedBy } from "../directory.ts";
import { FileData } from "../file-data.ts";
import { labelAt, labelFaults } from "../label.ts";
import {
  dataSectorsIn,
  fileName,
  type Directory,
  type Entry,
  type Fault,
  type StoredFile,
  type Volume,
} from "../model.ts";
import { follow, matchEntries, OUR_POINTER, type Pointer } from "../pointers.ts";
import type { Sectors } from "../sectors.ts";
import { countFault, entryPlace, isGranuleAddress, recognisesItself, tableAt, type Table } from "../table.ts";
import { unlistedFault, unlistedName } from "../unlisted.ts";
import { Bitab } from "./bitab.ts";
import { findDirectories } from "./directories.ts";
import { displacements, formText, slotOf, type DiscForm } from "./form.ts";
import { fragmentsOf } from "./fragments.ts";
import { settleOwnership } from "./ownership.ts";

export interface Disc extends Volume {
  readonly kind: "disc";
  readonly form: DiscForm;
  readonly catalogue: readonly Entry[] | undefined;
  readonly pointer: Pointer;
  /** The label's granule, the directories and the files. */
  readonly inUse: ReadonlySet<number>;
  readonly bitab: Bitab | undefined;
}

export function isDisc(volume: Volume): volume is Disc {
  return volume.kind === "disc";
}

function formFaults(form: DiscForm, { medium, size }: Sectors): Fault[] {
  if (medium.kind === "tape") return [];
  const faults: Fault[] = [];
  const moved = displacements(form);
  if (moved.length > 0) {
    faults.push({
      rule: rules.displaced,
      sector: 0,
      at: 0,
      message: `${moved.join("; ")}. This was allowed for, and repair puts it right`,
    });
  }
  if (form.onlyHead !== undefined) {
    const message = `every cylinder has the data of head ${form.onlyHead} twice, so half of the disc is lost`;
    faults.push({ rule: rules.headLost, sector: form.onlyHead * SECTORS_IN_TRACK, at: 0, message });
  }
  const needed =
    (slotOf({ ...form, onlyHead: undefined }, (granulesOn(form.device) - 2) * SECTORS_IN_GRANULE) ?? 0) * size;
  if (medium.payload.size < needed) {
    faults.push({
      rule: rules.imageShort,
      sector: 0,
      at: 0,
      message: `the image has ${medium.payload.size} bytes, too few for an ${form.device.name}`,
    });
  }
  return faults;
}

function granulesOf(files: readonly StoredFile[]): number[] {
  return files.flatMap(({ granules }) => granules.filter((granule) => granule !== undefined));
}

/** Ties the directories' entries to the granule tables that recognise themselves, and makes files of what is left. */
class FileFinder {
  readonly files: StoredFile[] = [];
  readonly faults: Fault[] = [];
  readonly #unclaimed: Map<number, Table>;
  readonly #owners = new Map<Entry, Directory>();
  readonly #unlocated: StoredFile[] = [];
  #pointer: Pointer | undefined;

  constructor(
    private readonly sectors: Sectors,
    private readonly tables: ReadonlyMap<number, Table>,
    directories: readonly Directory[],
  ) {
    this.#unclaimed = new Map(tables);
    for (const directory of directories) for (const entry of directory.entries) this.#owners.set(entry, directory);
  }

  get pointer(): Pointer {
    return this.#pointer ?? OUR_POINTER;
  }

  get hasUnlocated(): boolean {
    return this.#unlocated.length > 0;
  }

  findListed(): void {
    const live = [...this.#owners].filter(([entry]) => !entry.isDeleted);
    const { addresses, pointer } = matchEntries(
      live.map(([entry]) => entry),
      this.tables.keys(),
    );
    this.#pointer = pointer;
    for (const [entry, directory] of live) {
      const table = this.tables.get(addresses.get(entry) ?? 0) ?? this.#tableWithWrongStart(entry);
      if (table === undefined) this.#unlocated.push({ ...namedBy(directory, entry), granules: [], addresses: [] });
      else this.#add(namedBy(directory, entry), table);
    }
  }

  /** Deleted entries keep their words, and so still lead to tables that nothing has overwritten. */
  findDeleted(): StoredFile[] {
    const deleted = [...this.#owners].filter(([entry]) => entry.isDeleted);
    const { addresses } = matchEntries(deleted.map(([entry]) => entry).reverse(), this.#unclaimed.keys());
    return deleted
      .reverse()
      .map(([entry, directory]) => {
        const table = this.#unclaimed.get(addresses.get(entry) ?? 0);
        this.#unclaimed.delete(table?.granule ?? 0);
        return { ...namedBy(directory, entry), granules: [...(table?.entries ?? [])], addresses: table?.entries ?? [] };
      })
      .reverse();
  }

  /** Tables that no entry leads to. Those that `isRemnant` picks are what is left of deleted files. */
  findUnlisted(isRemnant: (table: Table) => boolean): StoredFile[] {
    const listed = new Set(granulesOf(this.files));
    const remnants: StoredFile[] = [];
    for (const table of [...this.#unclaimed.values()].filter(({ granule }) => !listed.has(granule))) {
      const name = unlistedName(this.sectors, table.granule, [...table.entries]);
      if (isRemnant(table))
        remnants.push({ ...name, isDeleted: true, granules: [...table.entries], addresses: table.entries });
      else this.faults.push(unlistedFault(this.#add({ ...name, isDeleted: false }, table)));
    }
    return remnants;
  }

  /** If no entry's words make sense and a table is there for each, the fault may lie with our reading of the words. */
  reportUnlocated(): void {
    const [first] = this.#unlocated;
    if (first?.entry === undefined) return;
    const unlisted = this.files.filter((file) => file.entry === undefined).length;
    if (this.#pointer === undefined && unlisted >= this.#unlocated.length) {
      const names = this.#unlocated.slice(0, 12).map(fileName).join(", ");
      const message = `no word of ${this.#unlocated.length} directory entries (${names}) leads to a granule table; their meaning is provisional, and the files are listed under made-up names`;
      this.faults.push({
        rule: rules.pointersUnknown,
        sector: first.entry.sector,
        at: first.entry.at + directoryEntry.offsets.words,
        message,
      });
      return;
    }
    for (const file of this.#unlocated) {
      const { sector = 0, at = 0, words = [] } = file.entry ?? {};
      const message = `none of its entry's words (${words.join(", ")}) leads to a granule table`;
      this.faults.push({
        rule: rules.fileUnlocated,
        sector,
        at: at + directoryEntry.offsets.words + 2 * this.pointer.word,
        file,
        message,
        lost: this.#unlocated.length > unlisted ? {} : undefined,
      });
      this.files.push(file);
    }
  }

  #tableWithWrongStart(entry: Entry): Table | undefined {
    const granule = follow(this.pointer, entry);
    const table = tableAt(this.sectors, granule);
    const [, ...later] = table.entries;
    const isSoundOtherwise = table.count === Math.max(1, table.entries.length) && later.every(isGranuleAddress);
    return isGranuleAddress(granule) && isSoundOtherwise ? table : undefined;
  }

  #hasEnd(granules: readonly number[]): boolean {
    const data = new FileData(this.sectors, dataSectorsIn(granules));
    return data.length < data.numbers.length;
  }

  #add(named: Omit<StoredFile, "granules" | "addresses">, table: Table): StoredFile {
    const listed = [table.granule, ...table.entries.slice(1)];
    // A count above the entries is believed if the data run to the end of those.
    const isCut = (table.count ?? 0) > listed.length && !this.#hasEnd(listed);
    const addresses = isCut && table.count === listed.length + 1 ? [...listed, 0] : listed;
    const file = { ...named, granules: [...addresses], addresses };
    this.files.push(file);
    this.#unclaimed.delete(table.granule);
    if (table.count !== addresses.length) {
      this.faults.push({
        ...countFault(table, file, addresses.length),
        ...(isCut && { rightWord: undefined, lost: {} }),
      });
    }
    if (table.entries[0] !== table.granule) {
      const message = `its granule table lies in granule ${table.granule}, but starts with ${table.entries[0] ?? 0}`;
      this.faults.push({
        rule: rules.tableNotOwn,
        ...entryPlace(table.granule, 0),
        file,
        message,
        rightWord: table.granule,
      });
    }
    return file;
  }
}

/** The tables that recognise themselves. That they hold sector numbers is inferred, so granule numbers are tried too. */
function tablesOn(sectors: Sectors): { tables: Map<number, Table>; faults: Fault[] } {
  const all = sectors.granules().map((granule) => tableAt(sectors, granule));
  const plain = all.filter(recognisesItself);
  const scaled = all
    .filter(({ granule, count, entries }) => entries[0] * SECTORS_IN_GRANULE === granule && count === entries.length)
    .map((table) => ({ ...table, entries: table.entries.map((entry) => entry * SECTORS_IN_GRANULE) }))
    .filter(recognisesItself);
  const isScaled = plain.length === 0 && scaled.length > 0;
  const tables = new Map((isScaled ? scaled : plain).map((table) => [table.granule, table]));
  const message = "the granule tables hold granule numbers, not sector numbers; they are read so, and not written";
  return {
    tables,
    faults: isScaled ? [{ rule: rules.tablesUnknown, ...entryPlace(scaled[0].granule, 0), message }] : [],
  };
}

/** With a directory goes the last trace of any file whose table is gone too. Only BITAB still counts its granules. */
function withHiddenFiles(disc: Disc): Disc {
  const fault = disc.faults.find(({ rule }) => rule === rules.directoryLost);
  if (fault === undefined) return disc;
  const directories = disc.catalogue?.map(({ words }) => words[0]) ?? [SECTORS_IN_GRANULE];
  const unowned = disc.bitab?.unowned(disc.inUse).filter((granule) => !directories.includes(granule)) ?? [];
  if (unowned.length === 0) return disc;
  const message = `${fault.message}; BITAB shows ${plural(unowned.length, "granule")} in use that no table lists`;
  return { ...disc, faults: disc.faults.with(disc.faults.indexOf(fault), { ...fault, message, lost: {} }) };
}

/** Reads a disc's label, directories and granule tables. To salvage is to believe nothing that BITAB says. */
export function readDisc(sectors: Sectors, form: DiscForm, isSalvage: boolean = false): Disc {
  const label = labelAt(sectors, 0);
  const { tables, faults: tableFaults } = tablesOn(sectors);
  const { directories, catalogue, faults: directoryFaults } = findDirectories(sectors, tables);
  const finder = new FileFinder(sectors, tables, directories);
  finder.findListed();
  const deleted = finder.findDeleted();

  const structure = [0, ...directories.map(({ granule }) => granule)];
  const listed = new Set([...structure, ...granulesOf(finder.files)]);
  const firstBitab = label && Bitab.read(label, listed);
  const isWhole = !isSalvage && directories.length > 0 && directoryFaults.length === 0 && !finder.hasUnlocated;
  const isBelieved = isWhole && firstBitab !== undefined && [...listed].every((granule) => !firstBitab.isFree(granule));
  const remnants = finder.findUnlisted(({ granule }) => isBelieved && firstBitab.isFree(granule));
  finder.reportUnlocated();

  const faults = [
    ...formFaults(form, sectors),
    ...(label === undefined ? [] : labelFaults(label)),
    ...tableFaults,
    ...directoryFaults,
    ...finder.faults,
  ];
  if (label === undefined && form.onlyHead !== 1) {
    faults.push({
      rule: rules.labelMissing,
      sector: 0,
      at: 0,
      message: "sector 0 holds no volume label, and so no BITAB",
    });
  }
  if (directories.length === 0 && directoryFaults.length === 0 && finder.files.length > 0) {
    faults.push({
      rule: rules.directoryLost,
      sector: SECTORS_IN_GRANULE,
      at: 0,
      message: "the disc has files, and nothing on it has the shape of a directory",
    });
  }
  faults.push(...settleOwnership(sectors, directories, finder.files));

  const inUse = new Set([...structure, ...granulesOf(finder.files)]);
  for (const { granules } of [...deleted, ...remnants]) {
    const reused = granules.findIndex(
      (granule = 0, index) => inUse.has(granule) || !isGranuleAddress(granule) || (index > 0 && tables.has(granule)),
    );
    if (reused >= 0) granules.length = reused;
  }
  const files = [...finder.files, ...deleted, ...remnants];
  if (isSalvage) files.push(...fragmentsOf(sectors, new Set([...inUse, ...granulesOf(files)])));
  const bitab = label && Bitab.read(label, inUse);
  return withHiddenFiles({
    kind: "disc",
    description: formText(form),
    sectors,
    form,
    label,
    directories,
    catalogue,
    pointer: finder.pointer,
    files,
    inUse,
    bitab,
    faults,
  });
}
