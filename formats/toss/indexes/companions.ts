import type { Key } from "../../access/keys.ts";
import type { FileStore, NewFile, RecordFile } from "../volume/record-file.ts";
import { E_FILE_CHOICES, iFileOf, readDefinition } from "./e/definition.ts";
import { sIndexesOf, suitsIndex } from "./s/definition.ts";

export interface NewIndexedFile {
  readonly data: NewFile;
  /** The first is the prime key. */
  readonly keys: readonly Key[];
  readonly indexVolume?: string;
}

/** The index and master files, or the I-file, that serve a data file and are on the volumes given. */
export function indexFilesOf(store: FileStore, data: RecordFile): RecordFile[] {
  const files =
    data.organisation === "D"
      ? [iFileOf(store, data)]
      : sIndexesOf(store, data).flatMap(({ file, master }) => [file, master]);
  return files.filter((file) => file !== undefined);
}

/** A file's keys in the order of its indexes, as far as they can be read. */
export function keysOf(store: FileStore, data: RecordFile): Key[] {
  if (data.organisation !== "D") {
    const keys: Key[] = [];
    for (const { key } of sIndexesOf(store, data)) {
      if (key === undefined) break;
      keys.push(key);
    }
    return keys;
  }
  const iFile = iFileOf(store, data);
  const definition = iFile === undefined ? undefined : readDefinition(iFile, data.recordLength);
  if (definition === undefined || "objection" in definition) return [];
  store.provisional.add(E_FILE_CHOICES);
  return definition.keys;
}

/** Whether a record length is beyond doubt: an I-file has only one, and an index and its master bear each other's out. */
export function isFormatAttested(store: FileStore, file: RecordFile): boolean {
  if (file.organisation === "I") return true;
  return store.files
    .flatMap((data) => sIndexesOf(store, data))
    .some(({ file: index, master }) => [index, master].includes(file) && index && master && suitsIndex(master, index));
}

export function isIndexed(file: RecordFile): boolean {
  return file.organisation === "D" || (file.organisation === "S" && file.indexes > 0);
}

/** The data file that an index or master file, or an I-file, serves. */
export function ownerOf(store: FileStore, file: RecordFile): RecordFile | undefined {
  return store.files.find((data) => indexFilesOf(store, data).includes(file));
}
