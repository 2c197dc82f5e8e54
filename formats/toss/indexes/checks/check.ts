import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { indexFilesOf, isIndexed } from "../companions.ts";
import { suitsIndex } from "../s/definition.ts";
import { checkForest, forestOf, isAddressable } from "./e-file.ts";
import { Faults } from "./faults.ts";
import { rules } from "./rules.ts";
import { checkIndexFile, checkMasterFile, givenIndexes } from "./s-file.ts";

function checkSFile(store: FileStore, data: RecordFile): void {
  for (const index of givenIndexes(store, data, new Faults(store))) {
    const audit = checkIndexFile(data, index, new Faults(store));
    if (audit !== undefined) checkMasterFile(index.master, audit, new Faults(store));
  }
}

function checkEFile(store: FileStore, data: RecordFile): void {
  const faults = new Faults(store);
  const forest = forestOf(store, data, faults);
  if (forest !== undefined) checkForest(forest, { iFile: faults, dataChain: faults, index: () => new Faults(store) });
}

/** Whether a file is an I-file, or has the name, the shape and the master file of an S index. */
function isIndexFile(store: FileStore, file: RecordFile): boolean {
  if (file.organisation !== "S" || !/^I[1-4]./.test(file.name)) return file.organisation === "I";
  const master = store.find(`M${file.name.slice(1)}`);
  return master !== undefined && suitsIndex(master, file);
}

/** Checks every index against its data, and the master indexes and free chains. */
export function checkIndexes(store: FileStore): void {
  const serving = new Set(store.files.flatMap((file) => indexFilesOf(store, file)));
  for (const file of store.files) {
    if (!serving.has(file) && isIndexFile(store, file)) {
      const message = `${file.name} is an index file, but no data file on the volumes given has it as one`;
      store.report(rules.orphan, file, file.entryPlace("name"), message);
    }
    if (isIndexed(file) && isAddressable(file)) (file.organisation === "D" ? checkEFile : checkSFile)(store, file);
  }
}
