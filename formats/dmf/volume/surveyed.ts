// What a survey finds on a pack.
import type { FileLabel, IndexLabel, PoolLabel } from "./labels.ts";
import type { Pack } from "./pack.ts";
import { wholeRecords } from "./records.ts";
import { sectorsPerRecord } from "./sectors.ts";
import type { Traced, Tracer } from "./tracer.ts";

export interface SurveyedIndex {
  readonly label: IndexLabel;
  readonly entries: Traced;
}

export interface SurveyedFile {
  /** `POOL.FILE`. */
  readonly name: string;
  readonly label: FileLabel;
  readonly data: Traced;
  readonly indexLabels: Traced;
  readonly indexes: readonly SurveyedIndex[];
}

export interface SurveyedPool {
  readonly label: PoolLabel;
  readonly directory: Traced;
  readonly free: Traced;
  readonly files: SurveyedFile[];
}

/** The sectors of each whole record of a file. */
export function recordsOf({ data, label }: SurveyedFile): (readonly number[])[] {
  return wholeRecords(data.sectors, sectorsPerRecord(label.recordSize)).map(({ sectors }) => sectors);
}

export function usableIndexes({ indexes }: SurveyedFile): SurveyedIndex[] {
  return indexes.filter(({ label }) => label.problem === undefined);
}

/** A pack whose chains have been followed. */
export interface TracedPack {
  readonly pack: Pack;
  readonly tracer: Tracer;
  readonly files: readonly SurveyedFile[];
  /** The sectors that the pack should have. */
  readonly statedSectors: number;
}
