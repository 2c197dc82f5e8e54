import { isFilledWith } from "../../../codecs/bytes.ts";
import { HALF_SECTOR, SECTOR } from "../volume/blocking.ts";
import type { Entry } from "../volume/entries.ts";
import { ExtentFile } from "../volume/extent-file.ts";
import { USED } from "../volume/record-file.ts";
import type { SectorRun } from "../volume/sector-runs.ts";
import { likelihood } from "../volume/slots.ts";
import type { Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";
import type { Remains } from "./remains.ts";
import type { Run } from "./slot-patterns.ts";

/** The sectors that need no search: the directory, and the extents whose VTOC records can be believed. */
export function explainedSpans(store: Store, volume: Volume): SectorRun[] {
  const extents = store.files.flatMap((file) =>
    file.stretches
      .filter((own) => own.volume === volume)
      .map(({ entry }) => entry)
      .filter((entry) => file.isSound || (file.doubt === undefined && likelihood(volume.disk, file, entry) > 0)),
  );
  return [...extents, ...(volume.directory === undefined ? [] : [volume.directory.fsat, volume.directory.vtoc])];
}

/** A run as a file of one extent, whose VTOC record exists only here. */
export function fileOver(volume: Volume, run: Run, name: string): ExtentFile {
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

/** Chance can pattern in time for a few bytes, so without a label or VTOC it takes this many records to call a disk TOSS. */
const CONVINCING = 4;

export function isConvincing(file: ExtentFile): boolean {
  let records = 0;
  for (const { count, doubt } of file.usedRecords()) {
    if (doubt === undefined && (records += count) >= CONVINCING) return true;
  }
  return false;
}

/**
 * Some other systems end their sectors with FF, which reads as the status bytes of records that just fill sectors.
 * So such runs are weak evidence, unless they explain most of what is written.
 */
export function mayBeSectorEnds({ bytes, sectors }: Remains, runs: readonly Run[]): boolean {
  const lengthOf = (some: readonly Run[]): number => some.reduce((sum, { length }) => sum + length, 0);
  const [found, aligned] = [lengthOf(runs), lengthOf(runs.filter((run) => (run.recordLength + 1) % HALF_SECTOR === 0))];
  if (2 * aligned <= found) return false;
  let written = 0;
  for (let at = 0; at < sectors * SECTOR; at += SECTOR) if (!isFilledWith(bytes, bytes[at], at, at + SECTOR)) written++;
  return 3 * found < 2 * written;
}
