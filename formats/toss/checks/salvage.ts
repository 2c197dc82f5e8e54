import type { RecordRun, Selection } from "../../access/records.ts";
import type { Settings, VolumeSet } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { RULES } from "../rules.ts";
import { TossVolumeSet } from "../volume-set.ts";
import { SECTOR } from "../volume/blocking.ts";
import type { Entry } from "../volume/entries.ts";
import { ExtentFile } from "../volume/extent-file.ts";
import { USED } from "../volume/record-file.ts";
import { spanText, type Span } from "../volume/sector-runs.ts";
import { likelihood } from "../volume/slots.ts";
import { Store } from "../volume/store.ts";
import { entryOf } from "../volume/summary.ts";
import type { Volume } from "../volume/volume.ts";
import { Remains } from "./remains.ts";
import { findRuns, type Run } from "./rhythm.ts";
import { checkStatuses } from "./statuses.ts";
import { survivingRecords } from "./surviving-records.ts";

/** The sectors that need no search: the directory, and the extents whose VTOC records can be believed. */
function explainedSpans(store: Store, volume: Volume): Span[] {
  const extents = store.files.flatMap((file) =>
    file.stretches
      .filter((own) => own.volume === volume)
      .map(({ entry }) => entry)
      .filter((entry) => file.isSound || (file.doubt === undefined && likelihood(volume.disk, file, entry) > 0)),
  );
  return [...extents, ...(volume.directory === undefined ? [] : [volume.directory.fsat, volume.directory.vtoc])];
}

/** A run as a file of one extent, whose VTOC record exists only here. */
function fileOver(volume: Volume, run: Run, name: string): ExtentFile {
  const { base, length, recordLength, blocking } = run;
  const format = { organisation: run.isChained ? "D" : "S", recordLength, blocking } as const;
  const numbers = { section: 0, extent: 0, extents: 1, lrn: 0, indexes: 0, keyAddress: 0 };
  const entry: Entry = {
    ...format,
    ...numbers,
    name,
    base,
    length,
    created: "",
    retention: "",
    status: USED,
    address: 0,
  };
  const file = new ExtentFile([{ volume, section: 0, entries: [entry] }], format);
  // Its status bytes were what found it, and it has no LRN to hold them against.
  file.isChecked = true;
  if (run.isWeak) file.doubt = "its length is inferred from very few status bytes";
  return file;
}

/** The files that the VTOCs still name, and under made-up names the runs of records that they do not. */
class SalvagedSet extends TossVolumeSet {
  readonly #remains: readonly Remains[];
  readonly found: ExtentFile[] = [];

  constructor(store: Store) {
    super(store);
    for (const file of store.files) checkStatuses(store, file);
    this.#remains = store.volumes.map((volume) => new Remains(volume));
    for (const volume of store.volumes) {
      for (const run of findRuns(this.#remains[volume.index], explainedSpans(store, volume))) this.#add(volume, run);
    }
  }

  protected override select(file: ExtentFile, selection: Selection): Iterable<RecordRun> {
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
    const message = `${name} is a made-up name for ${spanText(run)}, read as records of ${run.recordLength} bytes, ${run.blocking} to a block`;
    this.store.report(RULES.salvaged, file, volume.place(run.base * SECTOR), message);
  }
}

/** Chance can beat in time for a few bytes, so without a label or VTOC it takes this many records to call a disk TOSS. */
const CONVINCING = 4;

function isConvincing(file: ExtentFile): boolean {
  let records = 0;
  for (const { count, doubt } of file.usedRecords()) {
    if (doubt === undefined && (records += count) >= CONVINCING) return true;
  }
  return false;
}

/** Finds VTOC sectors by their shape anywhere on the volumes, and other records by the rhythm of their status bytes. */
export function salvage(media: readonly Medium[], settings: Settings): VolumeSet | undefined {
  if (media.some((medium) => medium.kind !== "disk")) return undefined;
  const store = new Store(media, settings, Infinity);
  const set = new SalvagedSet(store);
  const hasDirectory = store.volumes.some(({ label, directory }) => label !== undefined || directory !== undefined);
  return hasDirectory || set.found.some(isConvincing) ? set : undefined;
}
