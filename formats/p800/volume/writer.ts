import { commonest } from "../../../codecs/commonest.ts";
import { InputError } from "../../../codecs/errors.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import type { Draft } from "../../media/draft.ts";
import { CATALOGUE_SECTOR, catalogueEntry, DELETED_MARK, directoryEntry, END_MARK } from "../layouts/directory.ts";
import { FIRST_DATA_SECTOR, MOST_GRANULES, TABLE_SECTOR } from "../layouts/grantb.ts";
import { volumeLabel } from "../layouts/label.ts";
import { RECORD_TRAILER } from "../layouts/record.ts";
import { DATA_SIZE, SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import { bitabFaults } from "./bitab-faults.ts";
import { ownCatalogue } from "./catalogue.ts";
import { cylinderOf } from "./devices.ts";
import { ENTRIES_IN_SECTOR, keptLetters, listingAt, slotsIn } from "./directory.ts";
import type { Bitab } from "./disc/bitab.ts";
import type { Disc } from "./disc/read.ts";
import { FileData } from "./file-data.ts";
import {
  dataSectorsIn,
  faultText,
  fileAtFault,
  liveFiles,
  type Directory,
  type Entry,
  type Fault,
  type Place,
  type StoredFile,
} from "./model.ts";
import { pointedAt } from "./pointers.ts";
import { copyAnew, REPAIR } from "./remedies.ts";
import { sectorsOfGranule, USED_AT, usedIn, type Sectors } from "./sectors.ts";
import { headerEntry, sectorOf, wordsOf } from "./structures.ts";

export type DirectoryPlace = Pick<Directory, "user" | "granule">;

export const MOST_DATA_SECTORS: number = MOST_GRANULES * SECTORS_IN_GRANULE - FIRST_DATA_SECTOR;

/** Warnings after which a write might land in the wrong place. */
const UNSAFE = [rules.displaced, rules.bitabUnknown, rules.pointersUnknown, rules.tablesUnknown];

/** A repair would have to write over what it does not understand, or has no room to. */
const UNMENDABLE = [rules.bitabUnknown, rules.pointersUnknown, rules.tablesUnknown, rules.headLost];

/** The faults for which a disc must not be written to. */
function faultsBarringWrites(disc: Disc): Fault[] {
  return [...disc.faults, ...bitabFaults(disc)].filter(
    ({ rule }) => rule.severity === "error" || UNSAFE.includes(rule),
  );
}

/** Why a disc must not be written to, and the step that helps. Faults in files do not bar a change of `damaged`, if it has one. */
export function writeRefusal(disc: Disc, damaged?: StoredFile): string | undefined {
  const faults = faultsBarringWrites(disc);
  const isAtFault = damaged !== undefined && faults.some((fault) => fileAtFault(disc, fault) === damaged);
  const barring = faults.filter((fault) => !isAtFault || fileAtFault(disc, fault) === undefined);
  const fault = barring.find(({ rule }) => UNMENDABLE.includes(rule)) ?? barring.at(0);
  if (fault === undefined) return undefined;
  const step = UNMENDABLE.includes(fault.rule) ? copyAnew(disc.sectors.medium.name) : REPAIR;
  return `${faultText(fault)} (${fault.rule.id}); ${step}`;
}

/** How many granules hold a file of so many data sectors. */
export function granulesFor(dataSectors: number): number {
  return Math.ceil((FIRST_DATA_SECTOR + dataSectors) / SECTORS_IN_GRANULE);
}

/** Changes a disc's structures, in whatever form the image has. */
export class DiscWriter {
  readonly directories: DirectoryPlace[];
  readonly #sectors: Sectors;
  readonly #bitab: Bitab;
  #firstSector: number | "absolute" | undefined;

  /** `disc` must have been read from the draft. */
  constructor(
    private readonly draft: Draft,
    private readonly disc: Disc,
  ) {
    if (disc.bitab === undefined) throw new InputError(`${draft.medium.name} has no BITAB to allocate from`);
    this.directories = [...disc.directories];
    this.#sectors = disc.sectors;
    this.#bitab = disc.bitab.copy();
  }

  /** In the order in which they are given out: those that still hold a deleted file come last. */
  freeGranules(): number[] {
    const deleted = new Set(this.disc.files.flatMap((file) => (file.isDeleted ? file.granules : [])));
    const free = this.#bitab.granules().filter((granule) => this.#bitab.isFree(granule) && this.isUsable(granule));
    return [...free.filter((granule) => !deleted.has(granule)), ...free.filter((granule) => deleted.has(granule))];
  }

  /** The step for a change that finds too few granules. */
  get wayToRoom(): string {
    const isShort = this.disc.faults.some(({ rule }) => rule === rules.imageShort);
    return isShort ? `the image is short, and ${copyAnew(this.draft.medium.name)}` : "`platter rm` frees some";
  }

  /** Whether the image has all of a granule, undamaged. */
  isUsable(granule: number): boolean {
    const sectors = this.#sectors;
    return sectorsOfGranule(granule).every(
      (sector) => sectors.offsetOf(sector) !== undefined && sectors.flawIn(sector) === undefined,
    );
  }

  /** Takes granules and empties them; undefined, with nothing taken, if there are too few. */
  allocate(count: number): number[] | undefined {
    const granules = this.freeGranules().slice(0, count);
    if (granules.length < count) return undefined;
    this.mark(granules, "allocated");
    for (const granule of granules) this.#empty(granule);
    return granules;
  }

  mark(granules: Iterable<number>, state: "free" | "allocated"): void {
    for (const granule of granules) this.#bitab.mark(granule, state);
    this.patch({ sector: 0, at: volumeLabel.offsets.bitab }, this.#bitab.bytes);
  }

  patch({ sector, at }: Place, words: Uint8Array): void {
    this.#sectors.write(this.draft.payload, sector, at, words);
  }

  writeSector(sector: number, data?: Uint8Array, used?: number): void {
    this.patch({ sector, at: 0 }, sectorOf(cylinderOf(sector), data, used));
  }

  writeTable(granules: readonly number[]): void {
    this.writeSector(granules[0] + TABLE_SECTOR, wordsOf(granules));
  }

  findDirectory(user: string): DirectoryPlace | undefined {
    return this.directories.find((directory) => directory.user.toUpperCase() === user.toUpperCase());
  }

  /** Makes a user's directory, and catalogues it. */
  addUser(user: string): DirectoryPlace {
    const refuse = (reason: string): never => {
      throw new InputError(
        `user ${user} cannot be added to ${this.draft.medium.name}: ${reason}; give a user that it has, as \`platter ls\` shows them`,
      );
    };
    const catalogue =
      (this.disc.catalogue && ownCatalogue(this.#sectors)) ??
      refuse("its catalogue is not in the form that Platter writes");
    if (catalogue.length === ENTRIES_IN_SECTOR) refuse(`the catalogue holds ${ENTRIES_IN_SECTOR} users`);
    const [granule] = this.allocate(1) ?? refuse("no granule is free");
    this.#append(
      slotsIn(CATALOGUE_SECTOR).slice(catalogue.length),
      catalogueEntry.encode({ user, directory: granule }),
    );
    return this.startDirectory(user, granule);
  }

  /** Writes an empty directory over a granule. */
  startDirectory(user: string, granule: number): DirectoryPlace {
    this.#empty(granule);
    const { directories } = this.disc;
    const hasHeader = directories.length === 0 || directories.some(({ header }) => header !== undefined);
    if (hasHeader) this.#append(slotsIn(granule), headerEntry(user));
    else this.writeSector(granule, wordsOf([END_MARK]), DATA_SIZE);
    this.directories.push({ user, granule });
    return { user, granule };
  }

  /** The words that lead to a granule in the way that this disc's entries do. The others are kept. */
  pointingAt(granule: number, words: readonly number[] = [0, 0, 0, 0]): number[] {
    const { pointer, files } = this.disc;
    const stored = files.flatMap(({ entry }) => entry?.words[pointer.word] ?? []);
    return pointedAt(pointer, granule, words, commonest(stored.map((word) => word & ~pointer.mask))?.value ?? 0);
  }

  /** The number that a back pointer gives a file's data sector, counted as this disc's files count. */
  backPointerTo(relative: number, sector: number): number {
    this.#firstSector ??= this.#usualFirstSector();
    return this.#firstSector === "absolute" ? sector : this.#firstSector + relative;
  }

  /** False if the directory is full. A deleted entry is used again only when no new one fits. */
  addEntry({ granule }: DirectoryPlace, entry: Pick<Entry, "name" | "type" | "words">): boolean {
    const { entries, end } = listingAt(this.#sectors, granule);
    const slots = sectorsOfGranule(granule).flatMap(slotsIn);
    const indexOf = (place: Place | undefined): number =>
      slots.findIndex(({ sector, at }) => sector === place?.sector && at === place.at);
    const bytes = directoryEntry.encode(entry);
    const after = slots.slice(end === undefined ? indexOf(entries.at(-1)) + 1 : indexOf(end));
    const reused = slots.find((slot) => wordAt(this.#read(slot.sector), slot.at) === DELETED_MARK);
    if (after.length > 0) this.#append(after, bytes);
    else if (reused !== undefined) this.patch(reused, bytes);
    return after.length > 0 || reused !== undefined;
  }

  deleteEntry({ sector, at, words }: Entry): void {
    if (words[2] === 0 && words[3] === 0) {
      const kept = wordsOf(keptLetters(wordAt(this.#read(sector), at)));
      this.patch({ sector, at: at + directoryEntry.size - kept.length }, kept);
    }
    this.patch({ sector, at }, wordsOf([DELETED_MARK]));
  }

  /** Leaves no deleted file behind, for one that lives on under another entry or has nothing left. */
  eraseEntry(place: Place): void {
    this.patch(place, wordsOf([DELETED_MARK, ...new Array<number>(directoryEntry.size / 2 - 1).fill(0)]));
  }

  renameEntry(place: Place, { name, type }: Pick<Entry, "name" | "type">): void {
    this.patch(place, directoryEntry.encode({ name, type }).subarray(0, directoryEntry.offsets.words));
  }

  #usualFirstSector(): number | "absolute" {
    const starts = liveFiles(this.disc).flatMap(({ granules }) => {
      const numbers = dataSectorsIn(granules.slice(0, 1));
      const { stream } = new FileData(this.#sectors, numbers);
      const size = stream.soundSize(0);
      if (size === 0) return [];
      const stated = wordAt(stream.bytes, size - RECORD_TRAILER);
      return [stated === numbers[0] ? ("absolute" as const) : stated];
    });
    return commonest(starts)?.value ?? 0;
  }

  #read(sector: number): Uint8Array {
    return this.#sectors.read(sector) ?? sectorOf(0);
  }

  #empty(granule: number): void {
    for (const sector of sectorsOfGranule(granule)) this.writeSector(sector);
  }

  /** Puts an entry in the first of some slots, and the end mark in the next if there is one. */
  #append([slot, next]: readonly Place[], entry: Uint8Array): void {
    this.patch(slot, entry);
    if (next !== undefined) this.patch(next, wordsOf([END_MARK]));
    for (const { sector } of [slot, next ?? slot]) {
      if (usedIn(this.#read(sector)) === 0) this.patch({ sector, at: USED_AT }, wordsOf([DATA_SIZE]));
    }
  }
}
