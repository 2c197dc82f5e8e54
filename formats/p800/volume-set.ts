import type { Charset } from "../../codecs/charset.ts";
import { oneRecord, type RecordRequest, type RecordRun } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../access/system.ts";
import { Findings } from "../media/findings.ts";
import type { Extent } from "../media/source.ts";
import { allocationFaults } from "./checks/allocation.ts";
import { fileFaults } from "./checks/files.ts";
import { DATA_SIZE, SECTORS_IN_GRANULE } from "./layouts/sector-header.ts";
import { rules } from "./rules.ts";
import { withoutTrailingBlanks } from "./volume/blocking.ts";
import { contentsOf, isSequential, recordLengthIn, type Contents } from "./volume/contents.ts";
import { geometryOf, granulesOn } from "./volume/devices.ts";
import { isDisc } from "./volume/disc/read.ts";
import { liveFiles, type Fault, type StoredFile, type Volume } from "./volume/model.ts";
import { listedNames, qualifiedName, spellingsOf } from "./volume/names.ts";
import { regionsOf } from "./volume/regions.ts";
import { charsetIn, userIn } from "./volume/settings.ts";

const GRANULE_BYTES = SECTORS_IN_GRANULE * DATA_SIZE;
const BACKSLASH = 0x5c;

function summaryOf(volume: Volume): VolumeSummary {
  const { label, description, directories, sectors } = volume;
  const fields = label?.fields;
  const details = {
    users: directories.map(({ user }) => user),
    sectorSize: sectors.size,
    byteSwapped: sectors.swapped,
    ...(fields && {
      date: `${fields.day} ${fields.month} ${fields.year}`.trim() || null,
      packNumber: fields.packNumber,
    }),
  };
  const summary = { name: fields?.name ?? "", description, details };
  if (!isDisc(volume) || sectors.medium.kind === "tape") return summary;
  const { device, order } = volume.form;
  return {
    ...summary,
    geometry: geometryOf(device, sectors.size),
    capacity: granulesOn(device) * GRANULE_BYTES,
    used: volume.inUse.size * GRANULE_BYTES,
    details: { ...details, device: device.name, sectorOrder: order },
  };
}

/** Discs and backups opened together. No file spans two of them. */
export class P800VolumeSet implements VolumeSet {
  readonly volumes: readonly VolumeSummary[];
  readonly charset: Charset;
  readonly files: readonly FileEntry[];
  readonly deletedFiles: readonly FileEntry[];
  readonly findings: Findings = new Findings();
  readonly provisional: ReadonlySet<string> = new Set();
  readonly #names: ReadonlyMap<StoredFile, string>;
  readonly #homes = new Map<StoredFile, Volume>();
  readonly #stored = new Map<FileEntry, StoredFile>();
  readonly #read = new Set<StoredFile>();
  #isChecked = false;

  constructor(
    private readonly opened: readonly Volume[],
    private readonly settings: Settings,
  ) {
    this.volumes = opened.map(summaryOf);
    this.charset = charsetIn(settings);
    for (const volume of opened) for (const file of volume.files) this.#homes.set(file, volume);
    const user = userIn(settings, opened);
    const chosen = [...this.#homes.keys()].filter((file) => user === undefined || file.directory?.user === user);
    const [live, deleted] = [chosen.filter((file) => !file.isDeleted), chosen.filter((file) => file.isDeleted)];
    this.#names = new Map([...listedNames(live), ...listedNames(deleted)]);
    this.files = live.map((file) => this.#entryFor(file));
    this.deletedFiles = deleted.map((file) => this.#entryFor(file));
    for (const volume of opened) this.#report(volume, volume.faults);
  }

  *records(entry: FileEntry, { deleted }: RecordRequest): Generator<RecordRun> {
    const file = this.#stored.get(entry);
    const volume = file && this.#homes.get(file);
    if (file === undefined || volume === undefined) return;
    const contents = contentsOf(volume, file);
    this.#reportOnce(volume, file, contents);
    const isAfterEnd = deleted === true && !file.isDeleted;
    for (const [index, { bytes, doubt }] of (isAfterEnd ? contents.afterEnd : contents.items).entries()) {
      const number = index + 1 + (isAfterEnd ? contents.items.length : 0);
      yield oneRecord(number, bytes, { text: contents.isSequential ? this.#textOf(bytes) : undefined, doubt });
    }
  }

  sectorExtents(volume: number, sector: number): Extent[] {
    const { sectors } = this.opened[volume];
    const offset = sectors.offsetOf(sector);
    return offset === undefined ? [] : [{ offset, length: sectors.size }];
  }

  regions(volume: number): Iterable<Region> {
    return regionsOf(this.opened[volume], (file) => this.#nameOf(file));
  }

  check(entries?: readonly FileEntry[]): void {
    for (const volume of this.#isChecked ? [] : this.opened) this.#report(volume, allocationFaults(volume));
    this.#isChecked = true;
    for (const file of entries?.flatMap((entry) => this.#stored.get(entry) ?? []) ?? this.opened.flatMap(liveFiles)) {
      const volume = this.#homes.get(file);
      if (volume !== undefined && !file.isDeleted) this.#reportOnce(volume, file);
    }
  }

  #nameOf(file: StoredFile): string {
    return this.#names.get(file) ?? qualifiedName(file);
  }

  /** Trailing blanks are only filling: the monitor drops them, and adds one to reach a whole word. */
  #textOf(bytes: Uint8Array): string {
    const text = this.charset.decode(withoutTrailingBlanks(bytes));
    return this.settings.backslash === "tab" ? text.replaceAll(this.charset.decode([BACKSLASH]), "\t") : text;
  }

  #entryFor(file: StoredFile): FileEntry {
    const { sectors } = this.#homes.get(file) ?? this.opened[0];
    const hasRecords = isSequential(sectors, file);
    const entry = {
      name: this.#nameOf(file),
      aliases: spellingsOf(file),
      organisation: hasRecords ? "sequential" : "sectors",
      recordLength: hasRecords ? (recordLengthIn(sectors, file.granules) ?? 0) : DATA_SIZE,
      bytes: file.granules.length * GRANULE_BYTES,
      details: { user: file.directory?.user ?? null, type: file.type, granules: file.granules.length },
    };
    this.#stored.set(entry, file);
    return entry;
  }

  #reportOnce(volume: Volume, file: StoredFile, contents?: Contents): void {
    if (this.#read.has(file)) return;
    this.#read.add(file);
    const { granules, addresses, entry, isDeleted } = file;
    if (!isDeleted || (granules.length === addresses.length && granules.length > 0))
      return this.#report(volume, fileFaults(volume, file, contents));
    const message =
      granules.length === 0
        ? "it is deleted, and its contents are gone"
        : `it is deleted, and only ${granules.length} of its ${addresses.length} granules are left`;
    return this.#report(volume, [
      { rule: rules.overwritten, sector: entry?.sector ?? granules[0] ?? 0, at: entry?.at ?? 0, file, message },
    ]);
  }

  #report({ sectors, kind }: Volume, faults: readonly Fault[]): void {
    for (const { rule, sector, at, message, file, lost } of faults) {
      const name = file && this.#nameOf(file);
      const offset = Math.min((sectors.offsetOf(sector) ?? 0) + at, sectors.medium.payload.size - 1);
      const where = {
        sector: kind === "disc" ? sector : undefined,
        file: name,
        cause: file === undefined ? offset : undefined,
        lost,
      };
      this.findings.add(rule, sectors.medium, offset, message, where);
    }
  }
}
