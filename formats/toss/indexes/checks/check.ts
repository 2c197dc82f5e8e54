import { indexRules } from "../../rules.ts";
import { stemOf } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { indexFilesOf, isIndexed } from "../companions.ts";
import { suitsIndex } from "../s/definition.ts";
import { checkForest, forestOf, isAddressable } from "./e-file.ts";
import { Faults, type Reporter } from "./faults.ts";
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
  const followOns = store.mayLackFiles ? [indexRules.notGiven, indexRules.fileMissing, indexRules.orphan] : [];
  return {
    report(rule, ...finding) {
      if (!followOns.includes(rule)) store.report(rule, ...finding);
    },
  };
}

/** An index file that no file claims is a finding about the file that its name points to, if that is there. */
function checkOrphans(store: FileStore, files: readonly RecordFile[], reporter: Reporter): void {
  const serving = new Set(store.files.flatMap((file) => indexFilesOf(store, file)));
  for (const orphan of store.files.filter((file) => !serving.has(file) && isIndexFile(store, file))) {
    const subject = store.files.find(({ name }) => stemOf(name) === orphan.name.slice(2)) ?? orphan;
    const message = `${orphan.name} is an index file, but no data file on the volumes given has it as one`;
    if (files.includes(subject))
      reporter.report(indexRules.orphan, subject, orphan.entryPlace("name"), message, orphan.name);
  }
}

/** Checks the indexes of some files against their data, and the master indexes and free chains. */
export function checkIndexes(store: FileStore, files: readonly RecordFile[]): void {
  const reporter = reporterFor(store);
  checkOrphans(store, files, reporter);
  for (const file of files.filter((own) => isIndexed(own) && isAddressable(own)))
    (file.organisation === "D" ? checkEFile : checkSFile)(store, file, reporter);
}
