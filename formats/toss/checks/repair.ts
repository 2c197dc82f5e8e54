import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Rule } from "../../media/findings.ts";
import { repairIndexes } from "../indexes/repair.ts";
import { rules } from "../rules.ts";
import { openStore, type Store } from "../volume/store.ts";
import { setAsideDamagedIndexes } from "./check.ts";
import { mendCounts, mendFreeSpace } from "./mend-directory.ts";
import { mendLrns, mendRecords } from "./mend-records.ts";
import { checkStatuses } from "./statuses.ts";

const NOT_DERIVABLE = "nothing else on the volume gives the right value";
const PLACE_UNKNOWN = "only a guess could say where the extent really lies";
const FORMAT_UNKNOWN = "the status bytes suggest a record format but do not prove it; extract --salvage reads by them";

const WHY_LEFT = new Map<Rule, string>([
  [rules.labelLost, "the volume's name and device are lost with it"],
  [rules.imageCut, "the missing sectors cannot be made up"],
  [rules.unreadable, "the missing sectors cannot be made up"],
  [rules.vtocGarbled, "it may be all that is left of a file"],
  [rules.extentsOverlap, "repair never chooses between two owners of a sector"],
  [rules.extentOutside, PLACE_UNKNOWN],
  [rules.extentMisaligned, PLACE_UNKNOWN],
  [rules.extentMisplaced, PLACE_UNKNOWN],
  [rules.extentShort, "the records after it could also be those of a deleted file; extract --salvage reads them"],
  [rules.extentCount, "the VTOC record of an extent may be lost"],
  [rules.recordLength, FORMAT_UNKNOWN],
  [rules.blocking, FORMAT_UNKNOWN],
  [rules.formatMisfit, FORMAT_UNKNOWN],
  [rules.statusByte, "nothing says whether the slot was in use"],
]);

/** Gives a reason for each error of the volume layer that is still there. */
function explainWhatIsLeft(store: Store, repairs: Repairs, explained: readonly Rule[]): void {
  for (const { rule: id, severity, message } of store.findings.list()) {
    const rule = Object.values<Rule>(rules).find((own) => own.id === id);
    if (rule === undefined || severity !== "error" || explained.includes(rule)) continue;
    repairs.leave(rule, `${message}. Left, since ${WHY_LEFT.get(rule) ?? NOT_DERIVABLE}`);
  }
}

/** Mends from the outside in, and opens the set afresh for each step, which then sees only what is still wrong. */
export function repair(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const open = (): Store => openStore(drafts, settings);
  mendCounts(open(), repairs);
  const explained = mendFreeSpace(open(), repairs);
  mendLrns(open(), repairs);
  mendRecords(open(), repairs);
  const store = open();
  for (const file of store.files) checkStatuses(store, file);
  for (const { name } of setAsideDamagedIndexes(store)) {
    const advice = "`platter image` makes a flat copy, in which it can be rebuilt if the data file is whole";
    repairs.leave(rules.unreadable, `${name} lies partly in missing or bad sectors, which are not written; ${advice}`);
  }
  repairIndexes(store, repairs);
  const mended = open();
  for (const file of mended.files) checkStatuses(mended, file);
  explainWhatIsLeft(mended, repairs, explained);
}
