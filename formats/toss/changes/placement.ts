import { extentUnit, GRANULE, MOST_SECTIONS, recordsIn, sectorsFor } from "../volume/blocking.ts";
import type { NewFile, NewSection, RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import { aligned, merged } from "../volume/sector-runs.ts";
import type { Store } from "../volume/store.ts";

/** A file that has no volume yet. */
export interface Unplaced extends Omit<NewFile, "sections"> {
  readonly records: number;
}

/** For each volume, the lengths of its free extents. */
type FreeRoom = Map<string, number[]>;

export function unplaced({ sections, ...file }: NewFile): Unplaced {
  return { ...file, records: sections.reduce((sum, section) => sum + section.records, 0) };
}

export function sectorsOf(files: readonly Unplaced[]): number {
  return files.reduce((sum, file) => sum + sectorsFor(file, file.records), 0);
}

function on(volume: string, file: Unplaced): NewFile {
  return { ...file, sections: [{ volume, records: file.records }] };
}

/** Takes up to `wanted` sectors from free extents, in whole units. */
function takeFrom(lengths: number[], wanted: number, unit: number): number {
  let taken = 0;
  for (const [at, length] of lengths.entries()) {
    const piece = Math.min(wanted - taken, length - (length % unit));
    lengths[at] -= piece;
    taken += piece;
  }
  return taken;
}

/** Fills the volumes in turn; undefined if they do not suffice. */
function spread(file: Unplaced, volumes: readonly string[], room: FreeRoom): NewFile | undefined {
  const sections: NewSection[] = [];
  let left = sectorsFor(file, file.records);
  for (const volume of volumes) {
    const taken = takeFrom(room.get(volume) ?? [], left, extentUnit(file));
    if (taken > 0) sections.push({ volume, records: recordsIn(file, taken) });
    left -= taken;
  }
  return left > 0 || sections.length > (file.organisation === "L" ? 1 : MOST_SECTIONS)
    ? undefined
    : { ...file, sections };
}

/** Ways to place a data file and its index files, best first. The data file is the first of each. */
function* placements(
  store: Store,
  data: Unplaced,
  indexFiles: readonly Unplaced[],
  volumes: readonly string[],
): Generator<NewFile[]> {
  const others = (volume: string): string[] => volumes.filter((other) => other !== volume);
  const apart = (dataVolume: string, indexVolume: string): NewFile[] => [
    on(dataVolume, data),
    ...indexFiles.map((file) => on(indexVolume, file)),
  ];
  for (const volume of volumes) yield apart(volume, volume);
  for (const volume of volumes) for (const other of others(volume)) yield apart(volume, other);
  for (const home of volumes.length > 1 ? [...volumes].reverse() : []) {
    const room: FreeRoom = new Map(
      store.volumes.map(({ name, free }) => [name, aligned(merged(free), GRANULE).map(({ length }) => length)]),
    );
    // The index and master files of an S-file share one volume (M23A 8.3.4); an I-file may go on.
    const files = indexFiles.map((file) =>
      spread(file, file.organisation === "I" ? [home, ...others(home)] : [home], room),
    );
    files.unshift(spread(data, volumes, room));
    if (files.every((file) => file !== undefined)) yield files;
  }
}

export function isLackOfRoom(error: unknown): error is Refusal & { reason: "no-space" } {
  return error instanceof Refusal && error.reason === "no-space";
}

/**
 * Creates a data file with its index files, all or none: on one of `volumes` if it can, and otherwise over several.
 * Undefined if they lack the sectors.
 */
export function place(
  store: Store,
  data: Unplaced,
  indexFiles: readonly Unplaced[],
  volumes: readonly string[],
): { data: RecordFile; indexFiles: RecordFile[] } | undefined {
  let otherRefusal: Refusal | undefined;
  for (const files of placements(store, data, indexFiles, volumes)) {
    try {
      const [made, ...rest] = store.createFiles(files);
      return { data: made, indexFiles: rest };
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason === "name-taken") throw error;
      if (!isLackOfRoom(error)) otherRefusal ??= error;
    }
  }
  if (otherRefusal !== undefined) throw otherRefusal;
  return undefined;
}
