import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Rule } from "../../media/findings.ts";
import { repairIndexes } from "../indexes/hooks.ts";
import { RULES } from "../rules.ts";
import { openStore, type Store } from "../volume/store.ts";
import { setAsideDamagedIndexes } from "./check.ts";
import { mendCounts, mendFreeSpace } from "./mend-directory.ts";
import { mendLrns, mendRecords } from "./mend-records.ts";
import { checkStatuses } from "./statuses.ts";

const NOT_DERIVABLE = "nothing else on the volume gives the right value";
const PLACE_UNKNOWN = "only a guess could say where the extent really lies";
const FORMAT_UNKNOWN = "the status bytes suggest a record format but do not prove it; extract --salvage reads by them";

const WHY_LEFT = new Map<Rule, string>([
  [RULES.labelLost, "the volume's name and device are lost with it"],
  [RULES.imageCut, "the missing sectors cannot be made up"],
  [RULES.unreadable, "the missing sectors cannot be made up"],
  [RULES.vtocGarbled, "it may be all that is left of a file"],
  [RULES.extentsOverlap, "repair never chooses between two owners of a sector"],
  [RULES.extentOutside, PLACE_UNKNOWN],
  [RULES.extentMisaligned, PLACE_UNKNOWN],
  [RULES.extentMisplaced, PLACE_UNKNOWN],
  [RULES.extentShort, "the records after it could also be those of a deleted file; extract --salvage reads them"],
  [RULES.extentCount, "the VTOC record of an extent may be lost"],
  [RULES.recordLength, FORMAT_UNKNOWN],
  [RULES.blocking, FORMAT_UNKNOWN],
  [RULES.formatMisfit, FORMAT_UNKNOWN],
  [RULES.statusByte, "nothing says whether the slot was in use"],
]);

/** Gives a reason for each error of the volume layer that is still there. */
function explainWhatIsLeft(store: Store, repairs: Repairs, explained: readonly Rule[]): void {
  for (const { rule: id, severity, message } of store.findings.list()) {
    const rule = Object.values<Rule>(RULES).find((own) => own.id === id);
    if (rule === undefined || severity !== "error" || explained.includes(rule)) continue;
    repairs.leave(rule, `${message}. Left, since ${WHY_LEFT.get(rule) ?? NOT_DERIVABLE}`);
  }
}

/** Mends from the outside in, and opens the set afresh for each step, which then sees only what is still wrong. */
export function repairVolumes(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const open = (): Store => openStore(drafts, settings);
  mendCounts(open(), repairs);
  const explained = mendFreeSpace(open(), repairs);
  mendLrns(open(), repairs);
  mendRecords(open(), repairs);
  const store = open();
  for (const file of store.files) checkStatuses(store, file);
  for (const { name } of setAsideDamagedIndexes(store)) {
    const advice = "`platter image` makes a flat copy, in which it can be rebuilt if the data file is whole";
    repairs.leave(RULES.unreadable, `${name} lies partly in missing or bad sectors, which are not written; ${advice}`);
  }
  repairIndexes(store, repairs);
  const mended = open();
  for (const file of mended.files) checkStatuses(mended, file);
  explainWhatIsLeft(mended, repairs, explained);
}
