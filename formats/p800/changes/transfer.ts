import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import { mediumArgument } from "../../media/arguments.ts";
import { TAPE_MARK, type Flaw, type Medium, type TapeItem } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { anything, optionsArgument, unlessIndex, type Shape } from "../../media/options.ts";
import { CATALOGUE_SECTOR, catalogueEntry, directoryEntry } from "../layouts/directory.ts";
import { MOST_GRANULES, TABLE_SECTOR } from "../layouts/grantb.ts";
import { SECTOR_SIZE, SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { cylinderOf, DEVICES, granulesOn, X1216 } from "../volume/devices.ts";
import { ENTRIES_IN_SECTOR } from "../volume/directory.ts";
import { formText, plainForm, slotOf, type SectorOrder } from "../volume/disc/form.ts";
import { fileName, liveFiles, type Entry, type StoredFile, type Volume } from "../volume/model.ts";
import { openVolume } from "../volume/open.ts";
import { follow, pointedAt, POINTERS } from "../volume/pointers.ts";
import { sectorsOfGranule, USED_AT, withUsed, type Sectors } from "../volume/sectors.ts";
import { orderIn, userIn } from "../volume/settings.ts";
import { CHOICES, DEFAULT_USER, entrySectors, headerEntry, sectorOf, wordsOf } from "../volume/structures.ts";
import { isGranuleAddress } from "../volume/table.ts";
import { formatDisc } from "./create.ts";
import { transferWarnings } from "./losses.ts";

export interface TransferOptions {
  /** Copy this user's files alone. */
  readonly user?: string;
  /** Of the disc image that is read or made. */
  readonly sectorOrder?: SectorOrder;
}

const OPTIONS: Shape<TransferOptions> = { user: anything, sectorOrder: anything };

export type Transfer = ChangeReport & { readonly image: NewImage };

/** A user, with the files that can be copied. */
interface Account {
  readonly user: string;
  readonly files: StoredFile[];
}

const FILES_IN_DIRECTORY = SECTORS_IN_GRANULE * ENTRIES_IN_SECTOR - 1;

/** Files with no entry go to the first user. A name that would clash, or that does not fit, goes to a further one. */
function accountsOf(volume: Volume, chosen: string | undefined): Account[] {
  const accounts = new Map<string, Account>();
  function accountOf(user: string): Account {
    const account = accounts.get(user) ?? { user, files: [] };
    accounts.set(user, account);
    return account;
  }
  const users = chosen === undefined ? volume.directories.map(({ user }) => user) : [chosen];
  users.forEach(accountOf);
  for (const file of liveFiles(volume).filter(({ granules }) => granules[0] !== undefined)) {
    if (chosen !== undefined && file.directory?.user !== chosen) continue;
    const user = file.directory?.user ?? users[0] ?? DEFAULT_USER;
    const isTaken = ({ files }: Account): boolean =>
      files.length === FILES_IN_DIRECTORY || files.some((other) => fileName(other) === fileName(file));
    let account = accountOf(user);
    for (let copy = 2; isTaken(account); copy++) account = accountOf(`${user.slice(0, 4)}-${copy}`);
    account.files.push(file);
  }
  return [...accounts.values()];
}

function filesOf(accounts: readonly Account[]): StoredFile[] {
  return accounts.flatMap(({ files }) => files);
}

function madeUpWarnings({ directories }: Volume, accounts: readonly Account[]): string[] {
  const known = new Set(directories.map(({ user }) => user));
  return accounts
    .filter(({ user }) => !known.has(user))
    .map(({ user }) => `user ${user} is made up, for files that had no directory or no room in their own`);
}

/** Why each of a file's sectors is not good data, where it is not. */
function damageOf(sectors: Sectors, { granules }: StoredFile): (Flaw["kind"] | undefined)[] {
  return granules.flatMap((granule) =>
    sectorsOfGranule(granule ?? 0).map((sector) =>
      granule === undefined || sectors.offsetOf(sector) === undefined ? "missing" : sectors.flawIn(sector)?.kind,
    ),
  );
}

/** A file's entry once it starts at `address`. The meaning of its words is not known, so as few as possible change. */
function entryFor(
  { name, type, entry, addresses }: StoredFile,
  address: number,
): Pick<Entry, "name" | "type" | "words"> {
  if (entry === undefined) return { name, type, words: [address, 0, 0, 0] };
  const pointer = POINTERS.find((way) => follow(way, entry) === addresses[0]);
  if (pointer === undefined) return { name, type, words: entry.words.with(0, address) };
  return { name, type, words: pointedAt(pointer, address, entry.words, entry.words[pointer.word]) };
}

/** A file's granules as they are, but for a table that lists `addresses`. A lost sector becomes an empty one. */
function copyOf(sectors: Sectors, { granules }: StoredFile, addresses: readonly number[]): Uint8Array[][] {
  const copies = granules
    .slice(0, addresses.length)
    .map((granule) =>
      sectorsOfGranule(granule ?? 0).map(
        (sector) => (granule === undefined ? undefined : sectors.read(sector))?.slice() ?? sectorOf(0),
      ),
    );
  const table = copies[0][TABLE_SECTOR];
  const used = withUsed(table, 2 * addresses.length);
  table.fill(0, USED_AT).set(wordsOf([used, ...addresses]), USED_AT);
  return copies;
}

function contentsText(accounts: readonly Account[]): string {
  return `${plural(filesOf(accounts).length, "file")} of ${accounts.map(({ user }) => user).join(", ")}`;
}

function restore(backup: Volume, accounts: readonly Account[], settings: Settings): Transfer {
  const files = filesOf(accounts);
  const lengthOf = (file: StoredFile): number => Math.min(file.granules.length, MOST_GRANULES);
  const needed = files.reduce((sum, file) => sum + lengthOf(file), 1 + accounts.length);
  const fitting = DEVICES.filter((candidate) => granulesOn(candidate) >= needed);
  if (fitting.length === 0) {
    throw new InputError(
      `the backup needs ${needed} granules, and an ${X1216.name} has ${granulesOn(X1216)}; restore one --user at a time`,
    );
  }
  const device = fitting.find(({ driveType }) => driveType === backup.label?.fields.driveType) ?? fitting[0];
  const form = plainForm(device, orderIn(settings));
  const { writer, image } = formatDisc(form, backup.label?.fields ?? { name: accounts[0].user, packNumber: "0001" });

  // Files go back to where they were, if they all can, since their entries and contents may hold such addresses.
  const wanted = files.flatMap((file) => file.addresses);
  const canReturn =
    new Set(wanted).size === wanted.length &&
    files.every((file) => file.addresses.length === file.granules.length) &&
    wanted.every((address) => isGranuleAddress(address) && address < granulesOn(device) * SECTORS_IN_GRANULE);
  if (canReturn) writer.mark(wanted, "allocated");
  const flaws: Flaw[] = [];
  const directories = accounts.map(({ user }) => writer.addUser(user));
  for (const [index, account] of accounts.entries()) {
    for (const file of account.files) {
      const addresses = canReturn ? file.addresses : (writer.allocate(lengthOf(file)) ?? []);
      const places = addresses.flatMap(sectorsOfGranule);
      const damage = damageOf(backup.sectors, file);
      for (const [position, copy] of copyOf(backup.sectors, file, addresses).flat().entries()) {
        copy.set(wordsOf([cylinderOf(places[position])]));
        writer.patch({ sector: places[position], at: 0 }, copy);
        const [kind, sector] = [damage[position], places[position]];
        const offset = (slotOf(form, sector) ?? 0) * form.sectorSize;
        if (kind !== undefined) flaws.push({ kind, offset, length: form.sectorSize, place: `sector ${sector}` });
      }
      writer.addEntry(directories[index], entryFor(file, addresses[0]));
    }
  }
  const provisional = [CHOICES.bitab, CHOICES.catalogue, CHOICES.header, CHOICES.entry];
  flaws.sort((left, right) => left.offset - right.offset);
  return {
    image: { ...image, ...(flaws.length > 0 && { flaws }) },
    provisional,
    summary: `restored ${contentsText(accounts)}: ${formText(form)}`,
  };
}

function blockOf(sectors: readonly (Uint8Array | undefined)[]): Uint8Array {
  const block = new Uint8Array(SECTORS_IN_GRANULE * SECTOR_SIZE);
  sectors.forEach((sector, index) => block.set(sector ?? [], index * SECTOR_SIZE));
  return block;
}

function labelItems({ label, sectors, directories }: Volume, accounts: readonly Account[]): TapeItem[] {
  if (label === undefined) return [];
  const granule = [sectors.read(label.sector)];
  // A backup with no catalogue is of one user.
  if (accounts.length > 1) {
    const granuleOf = (user: string): number | undefined =>
      directories.find((directory) => directory.user === user)?.granule;
    const entries = accounts
      .slice(0, ENTRIES_IN_SECTOR)
      .map(({ user }) => catalogueEntry.encode({ user, directory: granuleOf(user) }));
    [granule[CATALOGUE_SECTOR]] = entrySectors(entries, 1);
  }
  return [blockOf(granule), TAPE_MARK];
}

function accountItems(sectors: Sectors, { user, files }: Account): TapeItem[] {
  const entries = files.map((file) => directoryEntry.encode(entryFor(file, file.addresses[0])));
  const directory = entrySectors([headerEntry(user), ...entries], SECTORS_IN_GRANULE);
  return [...[directory, ...files.flatMap((file) => copyOf(sectors, file, file.addresses))].map(blockOf), TAPE_MARK];
}

/** The blocks that hold bad or missing sectors. `first` is the number of the first user's directory block. */
function badBlocksOf(sectors: Sectors, accounts: readonly Account[], first: number): Set<number> {
  const bad = new Set<number>();
  let block = first;
  for (const { files } of accounts) {
    block++;
    for (const file of files) {
      const damage = damageOf(sectors, file).slice(0, file.addresses.length * SECTORS_IN_GRANULE);
      for (const [at, kind] of damage.entries()) if (kind) bad.add(block + Math.floor(at / SECTORS_IN_GRANULE));
      block += damage.length / SECTORS_IN_GRANULE;
    }
  }
  return bad;
}

function backUp(disc: Volume, accounts: readonly Account[]): Transfer {
  const items: TapeItem[] = [
    ...labelItems(disc, accounts),
    ...accounts.flatMap((account) => accountItems(disc.sectors, account)),
    TAPE_MARK,
  ];
  const provisional = [CHOICES.tape, CHOICES.entry, ...(accounts.length > 1 ? [CHOICES.catalogue] : [])];
  const badBlocks = badBlocksOf(disc.sectors, accounts, Number(disc.label !== undefined));
  return { image: { kind: "tape", items, badBlocks }, provisional, summary: `backed up ${contentsText(accounts)}` };
}

/** Restores a backup to a new disc, or makes a backup of a disc. Sectors are copied as they are; deleted files are not. */
export function transfer(medium: Medium, options: TransferOptions = {}): Transfer {
  mediumArgument("the image of transfer", medium);
  const { user, sectorOrder } = optionsArgument("transfer", unlessIndex(options), OPTIONS);
  const settings = { user, sectorOrder };
  const volume = openVolume(medium, settings);
  const chosen = userIn(settings, [volume]);
  const accounts = accountsOf(volume, chosen);
  if (accounts.length === 0) throw new InputError(`${medium.name} has no directory and no file to copy`);
  const result = medium.kind === "disk" ? backUp(volume, accounts) : restore(volume, accounts, settings);
  return {
    ...result,
    warnings: [...transferWarnings(volume, filesOf(accounts), chosen), ...madeUpWarnings(volume, accounts)],
  };
}
