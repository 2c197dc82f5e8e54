import type { Charset } from "../../codecs/charset.ts";
import { UsageError } from "../../codecs/errors.ts";
import { printable } from "../../codecs/json.ts";
import type { Key } from "../access/keys.ts";
import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { FileEntry, IndexNode, Settings, VolumeSet, VolumeSummary } from "../access/system.ts";
import type { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import type { Extent } from "../media/source.ts";
import { checkContents } from "./checks/check.ts";
import { checkReadable } from "./checks/lost-records.ts";
import { Remains } from "./checks/remains.ts";
import { explainedSpans, fileOver, isConvincing, mayBeSectorEnds } from "./checks/salvage.ts";
import { findRuns, type Run } from "./checks/slot-patterns.ts";
import { checkStatuses } from "./checks/statuses.ts";
import { survivingRecords } from "./checks/surviving-records.ts";
import { indexFilesOf, keysOf } from "./indexes/companions.ts";
import { evidentContinuationOf } from "./indexes/continuation.ts";
import { indexNode, recordsByIndex } from "./indexes/reading.ts";
import { indexSlotStyle } from "./indexes/slot-styles.ts";
import { isLog } from "./logs/log-file.ts";
import { logParts } from "./logs/regions.ts";
import { rules } from "./rules.ts";
import { SECTOR } from "./volume/blocking.ts";
import type { ExtentFile } from "./volume/extent-file.ts";
import type { RecordFile } from "./volume/record-file.ts";
import { regionsOf } from "./volume/regions.ts";
import { runText } from "./volume/sector-runs.ts";
import { discardedRecords } from "./volume/selection.ts";
import { Store } from "./volume/store.ts";
import { choicesFor, entryOf, summaryOf } from "./volume/summary.ts";
import type { Volume } from "./volume/volume.ts";

/** How many times over the volumes are read for files that share sectors. */
const OVERLAP_ALLOWANCE = 4;

/** TOSS volumes as the commands see them. */
export class TossVolumeSet implements VolumeSet {
  readonly volumes: readonly VolumeSummary[];
  readonly files: FileEntry[];
  readonly charset: Charset;
  readonly findings: Findings;
  readonly provisional: Set<string>;
  readonly #byName = new Map<string, ExtentFile>();
  readonly #begun = new Set<ExtentFile>();
  /** In bytes. */
  #overlapAllowance: number;

  constructor(protected readonly store: Store) {
    ({ charset: this.charset, findings: this.findings, provisional: this.provisional } = store);
    for (const choice of store.volumes.flatMap(choicesFor)) this.provisional.add(choice);
    this.volumes = store.volumes.map(summaryOf);
    this.#overlapAllowance = OVERLAP_ALLOWANCE * this.volumes.reduce((sum, { capacity = 0 }) => sum + capacity, 0);
    const owners = new Map<RecordFile, ExtentFile>();
    for (const file of store.files) for (const companion of indexFilesOf(store, file)) owners.set(companion, file);
    this.files = store.files.map((file) => {
      const owner = owners.get(file);
      let keys: Key[] | undefined;
      return this.listed(file, {
        ...entryOf(file, store.uniqueName(file)),
        // An E-file's keys rest on a provisional choice, which only those who ask for them need hear of.
        get indexes() {
          keys ??= keysOf(store, file);
          return keys.length === 0 ? undefined : keys;
        },
        ...(owner === undefined ? {} : { partOf: store.uniqueName(owner) }),
      });
    });
  }

  *records(entry: FileEntry, selection: RecordRequest): Generator<RecordRun> {
    const file = this.fileOf(entry);
    if (!this.#begun.has(file)) {
      if (!this.#mayRead(file)) return;
      this.#begun.add(file);
      checkReadable(this.store, file);
      this.#reportContinuation(file);
    }
    for (const run of this.select(file, selection)) {
      if (run.doubt !== undefined) checkStatuses(this.store, file);
      yield run;
    }
  }

  sectorExtents(volume: number, sector: number): Extent[] {
    const { disk } = this.store.volumes[volume];
    return sector < disk.sectors ? disk.extents(sector * SECTOR, SECTOR) : [];
  }

  regions(volume: number): Iterable<Region> {
    const { store } = this;
    return regionsOf(store, store.volumes[volume], {
      styleOf: (file) => indexSlotStyle(store, file),
      partsOf: (file) => (isLog(file) ? logParts(store, file, volume) : undefined),
    });
  }

  check(files?: readonly FileEntry[]): void {
    checkContents(
      this.store,
      files?.map((file) => this.fileOf(file)),
    );
  }

  indexNode(entry: FileEntry, index: number, node?: number): IndexNode | undefined {
    return indexNode(this.store, this.fileOf(entry), index, node);
  }

  protected select(file: ExtentFile, selection: RecordRequest): Iterable<RecordRun> {
    if (selection.index !== undefined) return recordsByIndex(this.store, file, selection);
    return selection.deleted === true ? discardedRecords(file) : file.usedRecords();
  }

  protected listed(file: ExtentFile, entry: FileEntry): FileEntry {
    this.#byName.set(entry.name, file);
    return entry;
  }

  protected fileOf({ name }: FileEntry): ExtentFile {
    const file = this.#byName.get(name);
    if (file === undefined) throw new UsageError(`${name} is not a file of these volumes`);
    return file;
  }

  /** A wrecked VTOC can give one volume to thousands of files, which must not each be written out. */
  #mayRead(file: ExtentFile): boolean {
    if (!file.errors.has(rules.extentsOverlap)) return true;
    if (this.#overlapAllowance < 0) {
      const message = `${printable(file.name)} is not read: it shares sectors with others, and such files have already given ${OVERLAP_ALLOWANCE} times what the volumes hold. Ask for it alone`;
      this.store.report(rules.notRead, file, file.entryPlace("name"), message);
      return false;
    }
    this.#overlapAllowance -= file.capacity * file.stride;
    return true;
  }

  /** Nothing in the VTOC shows that an E-file goes on, so that without this half a file would pass for the whole. */
  #reportContinuation(file: ExtentFile): void {
    const fault = evidentContinuationOf(this.store, file);
    if (fault !== undefined) this.store.report(fault.rule, file, file.entryPlace("name"), fault.message);
  }
}

/** The files that the VTOCs still name, and under made-up names the runs of records that they do not. */
class SalvagedSet extends TossVolumeSet {
  readonly #remains: readonly Remains[];
  readonly found: ExtentFile[] = [];
  readonly hasDirectory: boolean;
  readonly mayBeChance: boolean;

  constructor(store: Store) {
    super(store);
    for (const file of store.files) checkStatuses(store, file);
    this.#remains = store.volumes.map((volume) => new Remains(volume));
    const runs = store.volumes.map((volume) => findRuns(this.#remains[volume.index], explainedSpans(store, volume)));
    for (const volume of store.volumes) for (const run of runs[volume.index]) this.#add(volume, run);
    this.hasDirectory = store.volumes.some(({ label, directory }) => label !== undefined || directory !== undefined);
    this.mayBeChance = !this.hasDirectory && this.#remains.every((remains, at) => mayBeSectorEnds(remains, runs[at]));
  }

  protected override select(file: ExtentFile, selection: RecordRequest): Iterable<RecordRun> {
    const isPlain = selection.index === undefined && selection.deleted !== true;
    return isPlain ? survivingRecords(file, this.#remains) : super.select(file, selection);
  }

  #add(volume: Volume, run: Run): void {
    // No TOSS name has more than eight characters, so these never clash with one.
    const name = `FOUND-${String(this.found.length + 1).padStart(3, "0")}`;
    const file = fileOver(volume, run, name);
    const details = { blocking: run.blocking, capacity: file.capacity, firstSector: run.base, volumes: [volume.name] };
    this.found.push(file);
    this.files.push(this.listed(file, { ...entryOf(file, name), details }));
    const message = `${name} is a made-up name for ${runText(run)}, read as records of ${run.recordLength} bytes, ${run.blocking} to a block`;
    this.store.report(rules.salvaged, file, volume.place(run.base * SECTOR), message);
  }
}

/** Finds VTOC sectors by their shape anywhere on the volumes, and other records by the rhythm of their status bytes. */
export function salvage(media: readonly Medium[], settings: Settings): VolumeSet | undefined {
  if (media.some((medium) => medium.kind !== "disk")) return undefined;
  const set = new SalvagedSet(new Store(media, settings, Infinity));
  return set.hasDirectory || set.found.some(isConvincing) ? set : undefined;
}
