import type { Key } from "../../../access/keys.ts";
import { LONGEST_KEY } from "../../layouts/index-fields.ts";
import { INDEX_OVERHEAD, MASTER_OVERHEAD } from "../../layouts/s-index.ts";
import { indexFileName, masterFileName, MOST_S_INDEXES } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";

/** One index of an S-file, as far as the volumes given hold it. */
export interface SIndexFiles {
  /** From 1. */
  readonly number: number;
  readonly file: RecordFile | undefined;
  readonly master: RecordFile | undefined;
  /** Undefined without the index file, or if its record length and key address give no key within a data record. */
  readonly key: Key | undefined;
}

export function keyLengthOf(indexFile: RecordFile): number {
  return indexFile.recordLength - INDEX_OVERHEAD;
}

export function suitsIndex(master: RecordFile, indexFile: RecordFile): boolean {
  return master.recordLength === keyLengthOf(indexFile) + MASTER_OVERHEAD;
}

function keyIn(file: RecordFile, number: number, data: RecordFile): Key | undefined {
  const [offset, length] = [file.keyAddress, keyLengthOf(file)];
  const isKey = length >= 1 && length <= LONGEST_KEY && offset + length <= data.recordLength;
  return isKey ? { items: [{ offset, length }], duplicates: number > 1 } : undefined;
}

/** The indexes that a file's VTOC record counts. */
export function sIndexesOf(store: FileStore, data: RecordFile): SIndexFiles[] {
  const count = data.organisation === "S" ? Math.min(data.indexes, MOST_S_INDEXES) : 0;
  return Array.from({ length: count }, (_, position) => {
    const number = position + 1;
    const [file, master] = [indexFileName(data.name, number), masterFileName(data.name, number)]
      .map((name) => store.companion(name, data))
      .map((found) => (found?.organisation === "S" ? found : undefined));
    return { number, file, master, key: file && keyIn(file, number, data) };
  });
}
