import { indexRules } from "../../rules.ts";
import { iFileName } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { DESCRIPTOR_BLOCK, E_FILE_CHOICES, iFileOf, isMarkedCorrupt, readDefinition } from "../e/definition.ts";
import { isOurForm, treeFormOf } from "../e/tree-form.ts";
import type { Audit } from "./audit.ts";
import { FollowedChain } from "./chain.ts";
import type { Faults } from "./faults.ts";
import { Forest } from "./tree.ts";

/** Whether a file's records can be found by their relative keys. */
export function isAddressable(file: RecordFile): boolean {
  return file.isSound && file.capacity > 0 && file.sections.every(({ number }, position) => number === position);
}

/** A D-file's trees; undefined, with one warning at most, if there are none to be read. */
export function forestOf(store: FileStore, data: RecordFile, faults: Faults): Forest | undefined {
  const iFile = iFileOf(store, data);
  if (iFile === undefined) {
    const message = `${data.name} is a D-file, but ${iFileName(data.name)} is on none of the volumes given`;
    faults.add(indexRules.notGiven, data, data.entryPlace("name"), message);
    return undefined;
  }
  if (!isAddressable(iFile)) return undefined;
  const definition = readDefinition(iFile, data.recordLength);
  const form = "keys" in definition ? treeFormOf(data, iFile, definition.keys) : undefined;
  if ("objection" in definition || form === undefined) {
    const reason = "objection" in definition ? definition.objection : "its blocks form no trees that Platter knows";
    const message = `${iFile.name} is damaged, or differs from Platter's provisional layout: ${reason}`;
    faults.add(indexRules.notParsed, iFile, iFile.place(DESCRIPTOR_BLOCK), message);
    return undefined;
  }
  store.provisional.add(E_FILE_CHOICES);
  if (isMarkedCorrupt(iFile)) {
    const message = `${iFile.name} is marked corrupt, so EDM will not open ${data.name}`;
    faults.add(indexRules.corrupt, iFile, iFile.place(DESCRIPTOR_BLOCK), message);
  }
  if (!isOurForm(form)) {
    const ending = form.hasOtherDummy ? ", and ends its blocks in another way than Platter" : "";
    const message = `${iFile.name} has its roots in records ${form.roots.join(", ")}${ending}`;
    faults.add(indexRules.differs, iFile, iFile.place(form.roots[0]), message, "trees");
  }
  return new Forest(data, iFile, definition.keys, form);
}

/** The faults of an E-file, by what would mend them. */
export interface EFaults {
  readonly iFile: Faults;
  readonly dataChain: Faults;
  /** Gives the collector for each index in turn. */
  index(): Faults;
}

function reportContinuation(file: RecordFile, faults: Faults): void {
  if (!file.isComplete) return;
  const message = `${file.name} seems to go on on a volume that was not given: pointers lead past its last record`;
  faults.add(indexRules.continues, file, file.entryPlace("name"), message);
}

/** Checks the trees and both free chains, and returns the D-file's. `keep` is shown each audit, which is too large to hold for long. */
export function checkForest(forest: Forest, faults: EFaults, keep?: (audit: Audit) => void): FollowedChain {
  const { data, iFile, keys } = forest;
  const indexedButFree = new Set<number>();
  let dataLeadsElsewhere = false;
  for (let number = 1; number <= keys.length; number++) {
    const audit = forest.audit(number, faults.index());
    dataLeadsElsewhere ||= audit.leadsElsewhere;
    for (const record of audit.freedRecords) indexedButFree.add(record);
    keep?.(audit);
  }
  forest.checkUnreachable(faults.iFile);
  const dataChain = new FollowedChain(data);
  const dataGoesOn = dataLeadsElsewhere || dataChain.goesOn;
  const iFileGoesOn = forest.leadsElsewhere || forest.chain.goesOn;
  if (dataGoesOn) reportContinuation(data, faults.iFile);
  if (iFileGoesOn) reportContinuation(iFile, faults.iFile);
  // A volume that holds more of one of the two files may hold more of the other.
  const lacksVolume = dataGoesOn || iFileGoesOn || !data.isComplete || !iFile.isComplete;
  dataChain.checkLinks(lacksVolume, faults.dataChain);
  dataChain.checkOmissions((record) => indexedButFree.has(record), faults.dataChain);
  forest.chain.checkLinks(lacksVolume, faults.iFile);
  forest.chain.checkOmissions((block) => forest.reaches(block), faults.iFile);
  return dataChain;
}
