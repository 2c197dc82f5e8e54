// Volumes come and go, and drives fail, while files are open (M23A 10.3).
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import type { Image } from "../../media/draft.ts";
import { indexFilesOf } from "../indexes/companions.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { checkIsToss, type Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";
import type { Monitor } from "./monitor.ts";
import type { OpenFile } from "./open-file.ts";
import { failure, type Failure } from "./outcome.ts";
import { settle } from "./transaction.ts";

/** Bit 14, for an overload or a seek error; or bit 15, for a disk failure. */
export const DRIVE_FAULTS = ["throughput error", "not operable"] as const;
export type DriveFault = (typeof DRIVE_FAULTS)[number];

/** The fault of the first of these volumes whose drive has one. */
export function faultOn(volumes: readonly Volume[], fileName: string): Failure | undefined {
  const faulty = volumes.find(({ driveFault }) => driveFault !== undefined);
  return (
    faulty?.driveFault && failure(faulty.driveFault, `the drive of ${faulty.title} fails, and ${fileName} needs it`)
  );
}

export function volumesOf({ volumes }: Store, files: readonly RecordFile[]): Volume[] {
  return files.flatMap(({ sections }) => sections.map(({ volume }) => volumes[volume]));
}

/** Which volume is in which drive. */
export class Drives {
  readonly #loaded: (Volume | undefined)[];
  /** For each empty drive, the files that were open on the volume that it had. */
  readonly #leftOpen = new Map<number, readonly OpenFile[]>();

  constructor(private readonly monitor: Monitor) {
    this.#loaded = [...monitor.store.volumes];
  }

  get volumeNames(): (string | undefined)[] {
    return this.#loaded.map((volume) => volume?.name);
  }

  mount(image: Image, drive: number = this.#firstEmpty()): number {
    const { store } = this.monitor;
    const most = this.#loaded.length + 1;
    if (!isWithin(drive, 1, most)) throw new UsageError(`the drive is a whole number from 1 to ${most}, not ${drive}`);
    const present = this.#loaded[drive - 1];
    if (present !== undefined) throw new UsageError(`${present.title} is in drive ${drive}; dismount it first`);
    const volume = store.readVolume(image);
    checkIsToss(volume);
    if (store.volumes.some(({ name }) => name === volume.name))
      throw new UsageError(`a volume named ${volume.title} is mounted already, and each needs a name of its own`);
    for (const file of [...this.#load(drive, volume), ...(this.#leftOpen.get(drive) ?? [])])
      file.outage = failure("new volume loaded", `${volume.title} was loaded after ${file.name} was opened`);
    this.#leftOpen.delete(drive);
    return drive;
  }

  dismount(name: string): string[] {
    const volume = this.#withoutLogs(name);
    const drive = this.#loaded.indexOf(volume) + 1;
    const stranded = this.#load(drive, undefined);
    for (const file of stranded)
      file.outage = failure("not operable", `${volume.title} was dismounted while ${file.name} was open`);
    this.#leftOpen.set(drive, stranded);
    return stranded.map((file) => file.name);
  }

  setFault(name: string, fault: DriveFault | undefined): void {
    this.#withoutLogs(name).driveFault = fault;
    for (const [file, parts] of this.#reachable())
      file.outage = faultOn(volumesOf(this.monitor.store, parts), file.name);
  }

  #firstEmpty(): number {
    return [...this.#loaded, undefined].indexOf(undefined) + 1;
  }

  /** TOSS had to be halted and started again to change the volume of a log (M23A 9.5.14). */
  #withoutLogs(name: string): Volume {
    const { store, logFiles } = this.monitor;
    const volume = findByName("volume", name, store.volumes, (own) => own.name);
    const log = logFiles.find((file) => volumesOf(store, [file]).includes(volume));
    if (log !== undefined)
      throw new UsageError(`${volume.title} holds ${log.name}, and must stay on line while it logs`);
    return volume;
  }

  /** The open files that still have all their volumes, each with its data file and the index files in use. */
  #reachable(): Map<OpenFile, RecordFile[]> {
    const files = new Map<OpenFile, RecordFile[]>();
    for (const { file, settings } of this.monitor.accesses) {
      if (file.isStranded) continue;
      if (settings.organisation === "indexed")
        files.set(file, [file.data, ...indexFilesOf(this.monitor.store, file.data)]);
      else if (!files.has(file)) files.set(file, [file.data]);
    }
    return files;
  }

  /** Changes what a drive holds. Gives the open files that are no longer what they were at their OPEN. */
  #load(drive: number, volume: Volume | undefined): OpenFile[] {
    const { store, accesses } = this.monitor;
    const before = this.#reachable();
    this.#loaded[drive - 1] = volume;
    store.setVolumes(this.#loaded.filter((own) => own !== undefined));
    const [after, present] = [this.#reachable(), new Set<RecordFile>(store.files)];
    const stranded = [...before].flatMap(([file, parts]) =>
      parts.every((part) => present.has(part) && after.get(file)?.includes(part)) ? [] : [file],
    );
    // TOSS would have removed withdrawn index entries at once, so the image must not leave with them.
    for (const access of accesses) if (stranded.includes(access.file)) settle(access);
    for (const file of stranded) file.isStranded = true;
    return stranded;
  }
}
