import { InputError } from "../../../codecs/errors.ts";
import type { Key } from "../../access/keys.ts";
import { FREE, USED, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { writeIFile } from "./e-file.ts";
import { buildIFile, DYNAMIC_LOAD, STATIC_LOAD, type IFileImage } from "./e/bulk-load.ts";
import { checkUnique, columnOf, type SortedEntries } from "./key-column.ts";
import { newIndexFiles } from "./s-file.ts";
import { slotsFor, USUAL_LOAD, writeIndex, writeMaster } from "./s/build.ts";
import { suitsIndex } from "./s/definition.ts";

export const FULL_LOAD = 100;

/** Refuses a file of which it is not certain what records it has. Indexes built from it could drop some. */
export function checkRecordsAreCertain(data: RecordFile): void {
  for (const { number, bytes, count, stride } of data.slots()) {
    for (let index = 0; index < count; index++) {
      const [status, flaw] = [bytes[(index + 1) * stride - 1], data.damage(number + index)];
      if (flaw === undefined && (status === USED || status === FREE)) continue;
      const reason = flaw === undefined ? "its status is neither used nor free" : `${flaw.place} is ${flaw.kind}`;
      throw new InputError(`record ${number + index} of ${data.name} is damaged: ${reason}`);
    }
  }
}

/** An index's entries, taken from the data records. */
export function entriesFromData(data: RecordFile, key: Key, number: number): SortedEntries {
  const entries = columnOf(data, key).sorted();
  checkUnique(key, number, entries, (record) => `record ${record}`);
  return entries;
}

/** The master file of an index, made anew if it is missing or of the wrong shape. */
export function usableMaster(
  store: FileStore,
  data: RecordFile,
  { number, key, file, master }: { number: number; key: Key; file: RecordFile; master: RecordFile | undefined },
): RecordFile {
  if (master !== undefined && suitsIndex(master, file)) return master;
  if (master !== undefined) store.deleteFiles([master]);
  const room = { volume: file.sections[0].volumeName, records: data.capacity };
  return store.createFiles(newIndexFiles(data, key, number, room).slice(1))[0];
}

/**
 * Rewrites an index file and its master, and returns the load factor. Without one, it takes the first from the usual
 * upwards that leaves a block free. A file that is too short is enlarged.
 */
export function rewriteSIndex(
  store: FileStore,
  file: RecordFile,
  master: RecordFile,
  entries: SortedEntries,
  loadFactor?: number,
): number {
  const slotsAt = (load: number): number => slotsFor(entries.records.length, file.blocking, load);
  const load = loadFactor ?? [USUAL_LOAD, 90].find((tried) => slotsAt(tried) < file.capacity) ?? FULL_LOAD;
  const isJammed = loadFactor === undefined && entries.records.length === file.capacity;
  if (slotsAt(load) > file.capacity || isJammed) store.enlarge(file, slotsAt(load) - file.capacity + file.blocking);
  writeMaster(master, entries, writeIndex(file, entries, load));
  return load;
}

/** Rewrites a whole I-file, enlarging it if need be. Without a load factor it is dynamic if that fits, or else static. */
export function rewriteIFile(
  store: FileStore,
  iFile: RecordFile,
  keys: readonly Key[],
  entriesOf: (key: Key, number: number) => SortedEntries,
  loadFactor?: number,
): IFileImage {
  let image = buildIFile(keys, entriesOf, loadFactor ?? DYNAMIC_LOAD);
  if (loadFactor === undefined && image.blocks > iFile.capacity) image = buildIFile(keys, entriesOf, STATIC_LOAD);
  if (image.blocks > iFile.capacity) store.enlarge(iFile, image.blocks - iFile.capacity);
  writeIFile(store, iFile, image);
  return image;
}
