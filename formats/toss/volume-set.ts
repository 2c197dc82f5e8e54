import type { Charset } from "../../codecs/charset.ts";
import { UsageError } from "../../codecs/errors.ts";
import { printable } from "../../codecs/json.ts";
import type { Key } from "../access/keys.ts";
import type { RecordRun, Selection } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { FileEntry, IndexNode, VolumeSet, VolumeSummary } from "../access/system.ts";
import type { Findings } from "../media/findings.ts";
import { checkContents } from "./checks/check.ts";
import { checkReadable } from "./checks/lost-records.ts";
import { checkStatuses } from "./checks/statuses.ts";
import {
  evidentContinuationOf,
  indexFilesOf,
  indexNode,
  indexSlotStyle,
  keysOf,
  recordsByIndex,
} from "./indexes/hooks.ts";
import { isLog, logParts } from "./logs/hooks.ts";
import { RULES } from "./rules.ts";
import type { ExtentFile } from "./volume/extent-file.ts";
import type { RecordFile } from "./volume/record-file.ts";
import { regionsOf } from "./volume/regions.ts";
import { discardedRecords } from "./volume/selection.ts";
import type { Store } from "./volume/store.ts";
import { choicesFor, entryOf, summaryOf } from "./volume/summary.ts";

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

  *records(entry: FileEntry, selection: Selection): Generator<RecordRun> {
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

  protected select(file: ExtentFile, selection: Selection): Iterable<RecordRun> {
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
    if (!file.errors.has(RULES.extentsOverlap)) return true;
    if (this.#overlapAllowance < 0) {
      const message = `${printable(file.name)} is not read: it shares sectors with others, and such files have already given ${OVERLAP_ALLOWANCE} times what the volumes hold. Ask for it alone`;
      this.store.report(RULES.notRead, file, file.entryPlace("name"), message);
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
