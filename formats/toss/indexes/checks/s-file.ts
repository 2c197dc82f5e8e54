import { indexRules } from "../../rules.ts";
import { indexFileName, masterFileName } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { keyLengthOf, sIndexesOf, suitsIndex, type SIndexFiles } from "../s/definition.ts";
import type { Audit } from "./audit.ts";
import { isAddressable } from "./e-file.ts";
import type { Faults } from "./faults.ts";
import { auditSIndex, checkMaster } from "./s-index.ts";

function reportMissing(data: RecordFile, name: string, faults: Faults): void {
  const message = `${name} is missing, though other index files of ${data.name}, which share its volume, are there`;
  faults.add(indexRules.fileMissing, data, data.entryPlace("indexes"), message, name);
}

/** A file's indexes; none, with a warning, if their volume was not given. */
export function givenIndexes(store: FileStore, data: RecordFile, faults: Faults): SIndexFiles[] {
  const indexes = sIndexesOf(store, data);
  if (indexes.length === 0 || indexes.some(({ file, master }) => (file ?? master) !== undefined)) return indexes;
  const message = `${data.name} has indexes, but ${indexFileName(data.name, 1)} is on none of the volumes given`;
  faults.add(indexRules.notGiven, data, data.entryPlace("indexes"), message);
  return [];
}

/** Undefined if the index cannot be read. */
export function checkIndexFile(
  data: RecordFile,
  { number, file, key }: SIndexFiles,
  faults: Faults,
): Audit | undefined {
  if (file === undefined) reportMissing(data, indexFileName(data.name, number), faults);
  if (file === undefined || !isAddressable(file)) return undefined;
  if (key !== undefined) return auditSIndex(data, file, key, number, faults);
  const defined = `a key of ${keyLengthOf(file)} bytes at ${file.keyAddress}`;
  const message = `${file.name} defines ${defined}; a key has 1 to 64 bytes, within the ${data.recordLength} of a record`;
  const field = file.keyAddress >= data.recordLength ? "keyAddress" : "recordLength";
  faults.add(indexRules.definition, file, file.entryPlace(field), message);
  return undefined;
}

export function checkMasterFile(master: RecordFile | undefined, audit: Audit, faults: Faults): void {
  const { data, indexFile, number } = audit.subject;
  if (master === undefined) return reportMissing(data, masterFileName(data.name, number), faults);
  if (!isAddressable(master)) return undefined;
  if (suitsIndex(master, indexFile)) return checkMaster(master, audit, faults);
  const message = `${master.name} has records of ${master.recordLength} bytes, for keys of ${keyLengthOf(indexFile)}`;
  return faults.add(indexRules.definition, master, master.entryPlace("recordLength"), message);
}
