import { UsageError } from "../../../codecs/errors.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Rule } from "../../media/findings.ts";
import { ownerOf } from "../indexes/companions.ts";
import { repairIndexes } from "../indexes/repair.ts";
import { rules } from "../rules.ts";
import { COPY_STEP } from "../volume/refusal.ts";
import { openStore, type Store } from "../volume/store.ts";
import { setAsideDamagedIndexes } from "./check.ts";
import { giveUpAbsentSections, settleLabels, settleNames, settleNumbering, settleVtocRecords } from "./give-up.ts";
import { mendCounts, mendFreeSpace } from "./mend-directory.ts";
import { giveUpExtents, mendExtents } from "./mend-extents.ts";
import { mendFormats, settleFormats, takeStatedFormat } from "./mend-formats.ts";
import { mendLrns, mendRecords } from "./mend-records.ts";
import { checkStatuses } from "./statuses.ts";

type Step = (store: Store, repairs: Repairs) => void;

const NOT_DERIVABLE = "nothing else on the volume gives the right value";
const PLACE_UNKNOWN = "only a guess could say where the extent really lies";
const FORMAT_UNKNOWN =
  "its sectors show no record format; --file with --record-length and --blocking gives one, and extract --salvage reads without";

const MISFIT_STEP = "Otherwise cp copies what can be read of it, and rm deletes it";

const WHY_LEFT = new Map<Rule, string>([
  [rules.labelLost, "the volume's name and device are lost with it"],
  [rules.imageCut, "the missing sectors cannot be made up"],
  [rules.unreadable, "the missing sectors cannot be made up"],
  [rules.vtocGarbled, "it may be all that is left of a file"],
  [rules.extentsOverlap, "either may be the sectors' true owner"],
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

/** What may be given up comes after what may be derived, which each of the other steps can make possible. */
const GIVING_UP: readonly Step[] = [
  settleLabels,
  settleVtocRecords,
  settleNames,
  settleNumbering,
  mendExtents,
  mendFormats,
  giveUpExtents,
  settleNumbering,
  mendFreeSpace,
  mendFormats,
  settleFormats,
  mendCounts,
];

/** Settling one overlap may uncover another. */
const MOST_ROUNDS = 4;

/** Gives a reason, and a way on, for each error of the volume layer that is still there. */
function explainWhatIsLeft(store: Store, repairs: Repairs, reasons: ReadonlyMap<Rule, string>): void {
  const usualStep = repairs.acceptsLoss || store.isBeyondRepair ? COPY_STEP : "--accept-loss settles it, and says how";
  for (const { rule: id, severity, message } of store.findings.list()) {
    const rule = Object.values<Rule>(rules).find((own) => own.id === id);
    if (rule === undefined || severity !== "error") continue;
    const step = rule === rules.formatMisfit && !store.isBeyondRepair ? MISFIT_STEP : usualStep;
    repairs.leave(rule, `${message}. Left, since ${reasons.get(rule) ?? WHY_LEFT.get(rule) ?? NOT_DERIVABLE}. ${step}`);
  }
}

/** Mends from the outside in, and opens the set afresh after each change, so that a step sees only what is still wrong. */
export function repair(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const open = (): Store => openStore(drafts, settings);
  const isFormatStated = settings.blocking !== undefined || settings.recordLength !== undefined;
  const wholeFile = isFormatStated ? undefined : settings.file?.toString();
  if (wholeFile !== undefined && !repairs.acceptsLoss)
    throw new UsageError("--file goes with --blocking, --record-length or --accept-loss");
  if (isFormatStated) takeStatedFormat(open(), repairs, settings);
  for (const step of [mendCounts, mendExtents, mendFormats]) step(open(), repairs);
  for (let round = 0; repairs.acceptsLoss && round < MOST_ROUNDS; round++) {
    const before = repairs.changes.length;
    if (open().isBeyondRepair) break;
    for (const step of GIVING_UP) step(open(), repairs);
    if (repairs.changes.length === before) break;
  }
  const reasons = mendFreeSpace(open(), repairs);
  if (wholeFile !== undefined) {
    const store = open();
    giveUpAbsentSections(store, store.named(wholeFile), repairs);
  }
  for (const step of [mendLrns, mendRecords]) step(open(), repairs);
  const store = open();
  for (const file of store.files) checkStatuses(store, file);
  for (const file of setAsideDamagedIndexes(store)) {
    const step = `toss rebuild-indexes --file ${ownerOf(store, file)?.listedName} moves it to good ones`;
    repairs.leave(
      rules.unreadable,
      `${file.name} lies partly in missing or bad sectors, which are not written; ${step}`,
    );
  }
  repairIndexes(store, repairs, wholeFile === undefined ? undefined : store.named(wholeFile));
  const mended = open();
  for (const file of mended.files) checkStatuses(mended, file);
  explainWhatIsLeft(mended, repairs, reasons);
}
