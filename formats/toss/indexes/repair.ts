import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { Repairs } from "../../access/repairs.ts";
import { indexRules } from "../rules.ts";
import { USED, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { lackOfVolume, lostVolumeStep } from "../volume/refusal.ts";
import { isAddressable } from "./checks/e-file.ts";
import { Faults, type Fault } from "./checks/faults.ts";
import { checkIndexFile, checkMasterFile, givenIndexes } from "./checks/s-file.ts";
import { isIndexed } from "./companions.ts";
import { isOurForm } from "./e/tree-form.ts";
import { FreeChain } from "./free-chain.ts";
import {
  checkRecordsAreCertain,
  entriesFromData,
  rewriteIFile,
  rewriteSIndex,
  surveyEFile,
  usableMaster,
} from "./rebuilding.ts";
import { writeMaster } from "./s/build.ts";
import { sIndexesOf, type SIndexFiles } from "./s/definition.ts";

const BY_HAND = "toss rebuild-indexes with --key makes the indexes anew";

/** Mends a fault by what can be derived from the data records, or says why it cannot be. */
function derive(repairs: Repairs, data: RecordFile, fault: Fault, description: string, action: () => void): void {
  try {
    if (!data.isComplete) throw lackOfVolume(data, "repair");
    if (!repairs.acceptsLoss) checkRecordsAreCertain(data);
    repairs.mend(fault.rule, description, action);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    repairs.leave(fault.rule, `${fault.message}; this is left, because ${error.message}`);
  }
}

function repairSIndex(store: FileStore, data: RecordFile, index: SIndexFiles, repairs: Repairs): void {
  const { number, file, key, master } = index;
  const [faults, masterFaults] = [new Faults(), new Faults()];
  const audit = checkIndexFile(data, index, faults);
  const fault = faults.worst;
  if (audit === undefined || file === undefined || key === undefined) {
    if (fault !== undefined) repairs.leave(fault.rule, `${fault.message}; the key is not known, but ${BY_HAND}`);
    return;
  }
  const { trueKeyOffset } = audit;
  if (trueKeyOffset !== undefined) {
    const description = `Set the key address of ${file.name} to ${trueKeyOffset}, where its entries' keys lie`;
    repairs.mend(indexRules.definition, description, () => (file.keyAddress = trueKeyOffset));
    return repairSIndex(store, data, sIndexesOf(store, data)[number - 1], repairs);
  }
  if (master?.isSound === false) return;
  const masterFile = (): RecordFile => usableMaster(store, data, { number, key, file, master });
  if (fault !== undefined) {
    derive(repairs, data, fault, `Rebuilt ${file.name} and its master index from the records of ${data.name}`, () => {
      const entries = entriesFromData(data, key, number);
      rewriteSIndex(store, file, masterFile(), entries);
      repairs.giveUp(indexRules.wrongEntry, file.listedName);
    });
    return;
  }
  checkMasterFile(master, audit, masterFaults);
  if (masterFaults.worst === undefined) return;
  derive(repairs, data, masterFaults.worst, `Rebuilt the master index of ${file.name}`, () =>
    writeMaster(masterFile(), audit.subject.column.inOrder(audit.records), audit.slots),
  );
}

function repairEFile(store: FileStore, data: RecordFile, repairs: Repairs): void {
  const { forest, faults, dataChain, indexFaults, misflagged, entriesOf } = surveyEFile(store, data);
  const obstacle =
    faults.among(indexRules.notParsed, indexRules.continues) ??
    indexFaults.find(({ rule }) => rule === indexRules.definition);
  if (obstacle !== undefined) {
    const advice =
      obstacle.rule === indexRules.continues
        ? `give it. ${lostVolumeStep(data)}`
        : `its entries may be right, so it is left, but ${BY_HAND}`;
    repairs.leave(obstacle.rule, `${obstacle.message}; ${advice}`);
  }
  if (forest === undefined || obstacle !== undefined || !forest.iFile.isComplete) return;
  // This comes first, since a link of the free chain would overwrite the start of such a record.
  if (misflagged.length > 0) {
    const description = `Marked ${plural(misflagged.length, "record")} of ${data.name} used, as the prime index and the free chain show`;
    repairs.mend(indexRules.wrongEntry, description, () =>
      misflagged.forEach((record) => data.setStatus(record, USED)),
    );
    return repairEFile(store, data, repairs);
  }
  if (dataChain.worst !== undefined) {
    derive(repairs, data, dataChain.worst, `Laid the free chain of ${data.name} afresh`, () =>
      new FreeChain(data).rebuild(),
    );
  }
  const { iFile, keys } = forest;
  const fault = indexFaults[0] ?? faults.among(indexRules.corrupt, indexRules.unreachable);
  if (fault !== undefined && !isOurForm(forest.form)) {
    repairs.leave(fault.rule, `${fault.message}; Platter would write ${iFile.name} in another form, but ${BY_HAND}`);
  } else if (fault !== undefined) {
    derive(repairs, data, fault, `Rebuilt ${iFile.name} from the records of ${data.name}`, () => {
      rewriteIFile(store, iFile, keys, entriesOf);
      repairs.giveUp(indexRules.wrongEntry, iFile.listedName);
    });
  } else if (faults.worst !== undefined) {
    derive(repairs, iFile, faults.worst, `Laid the free chain of ${iFile.name} afresh`, () =>
      new FreeChain(iFile).rebuild(),
    );
  }
}

/** Drops whatever in an E-file leads to a volume that is lost. */
function cutLoose(store: FileStore, data: RecordFile, repairs: Repairs): void {
  const { forest, faults } = surveyEFile(store, data);
  const fault = faults.among(indexRules.continues);
  if (forest === undefined || fault === undefined) return;
  derive(repairs, data, fault, `Rebuilt the indexes and the free chain of ${data.name} from the records here`, () => {
    rewriteIFile(store, forest.iFile, forest.keys, (key, number) => entriesFromData(data, key, number));
    new FreeChain(data).rebuild();
  });
}

/**
 * Rebuilds the indexes, master indexes and free chains that have errors or warnings. Used records are never written.
 * `whole` is a file that the user has said to have no other volumes.
 */
export function repairIndexes(store: FileStore, repairs: Repairs, whole?: RecordFile): void {
  if (whole?.organisation === "D" && isAddressable(whole)) cutLoose(store, whole, repairs);
  for (const data of store.files.filter((file) => isIndexed(file) && isAddressable(file))) {
    if (data.organisation === "D") repairEFile(store, data, repairs);
    else for (const index of givenIndexes(store, data, new Faults())) repairSIndex(store, data, index, repairs);
  }
}
