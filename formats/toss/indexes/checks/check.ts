import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { indexFilesOf, isIndexed } from "../companions.ts";
import { suitsIndex } from "../s/definition.ts";
import { checkForest, forestOf, isAddressable } from "./e-file.ts";
import { Faults, type Reporter } from "./faults.ts";
import { rules } from "./rules.ts";
import { checkIndexFile, checkMasterFile, givenIndexes } from "./s-file.ts";

function checkSFile(store: FileStore, data: RecordFile, reporter: Reporter): void {
  for (const index of givenIndexes(store, data, new Faults(reporter))) {
    const audit = checkIndexFile(data, index, new Faults(reporter));
    if (audit !== undefined) checkMasterFile(index.master, audit, new Faults(reporter));
  }
}

function checkEFile(store: FileStore, data: RecordFile, reporter: Reporter): void {
  const faults = new Faults(reporter);
  const forest = forestOf(store, data, faults);
  if (forest !== undefined)
    checkForest(forest, { iFile: faults, dataChain: faults, index: () => new Faults(reporter) });
}

/** Whether a file is an I-file, or has the name, the shape and the master file of an S index. */
function isIndexFile(store: FileStore, file: RecordFile): boolean {
  if (file.organisation !== "S" || !/^I[1-4]./.test(file.name)) return file.organisation === "I";
  const master = store.find(`M${file.name.slice(1)}`, file.sections[0].volumeName);
  return master !== undefined && suitsIndex(master, file);
}

/** That a file is not there is no further finding once a VTOC is known to have lost some. */
function reporterFor(store: FileStore): Reporter {
  const followOns = store.mayLackFiles ? [rules.notGiven, rules.fileMissing, rules.orphan] : [];
  return {
    report(rule, ...finding) {
      if (!followOns.includes(rule)) store.report(rule, ...finding);
    },
  };
}

/** Checks every index against its data, and the master indexes and free chains. */
export function checkIndexes(store: FileStore): void {
  const reporter = reporterFor(store);
  const serving = new Set(store.files.flatMap((file) => indexFilesOf(store, file)));
  for (const file of store.files) {
    if (!serving.has(file) && isIndexFile(store, file)) {
      const message = `${file.name} is an index file, but no data file on the volumes given has it as one`;
      reporter.report(rules.orphan, file, file.entryPlace("name"), message);
    }
    if (isIndexed(file) && isAddressable(file))
      (file.organisation === "D" ? checkEFile : checkSFile)(store, file, reporter);
  }
}
