import { iFileName } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { isIndexed } from "../companions.ts";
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

/** Checks every index against its data, and the master indexes and free chains. */
export function checkIndexes(store: FileStore): void {
  const served = new Set(store.files.filter((file) => file.organisation === "D").map(({ name }) => iFileName(name)));
  for (const file of store.files) {
    if (file.organisation === "I" && !served.has(file.name)) {
      const message = `${file.name} is an I-file, but its D-file is on none of the volumes given`;
      store.report(rules.orphan, file, file.entryPlace("name"), message);
    }
    if (isIndexed(file) && isAddressable(file)) (file.organisation === "D" ? checkEFile : checkSFile)(store, file);
  }
}
