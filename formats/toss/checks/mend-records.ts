import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Repairs } from "../../access/repairs.ts";
import { keysOf, ownerOf } from "../indexes/companions.ts";
import { recordsByIndex } from "../indexes/reading.ts";
import { rules } from "../rules.ts";
import { hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { FREE, USED } from "../volume/record-file.ts";
import { mayBeBlankRecord } from "../volume/selection.ts";
import { isBlank } from "../volume/slots.ts";
import type { Store } from "../volume/store.ts";
import { formatWiped } from "../volume/wiped.ts";
import { wipedRecords } from "./lost-records.ts";
import { checkStatuses, isUnformatted, takeCensus, wrongStatuses } from "./statuses.ts";

function* keysIn(runs: Iterable<RecordRun>): Generator<number> {
  for (const { number, count } of runs) for (let key = number; key < number + count; key++) yield key;
}

function lastUsed(file: ExtentFile): number {
  let last = 0;
  for (const { number, count } of file.usedRecords()) last = number + count - 1;
  return last;
}

/** The records that a file's prime index lists; none if it has no index. */
function indexedKeys(store: Store, file: ExtentFile): Set<number> {
  return new Set(keysOf(store, file).length === 0 ? [] : keysIn(recordsByIndex(store, file, { index: 1 })));
}

/** Brings each LRN that lies past its file's end back to the last record in use. */
export function mendLrns(store: Store, repairs: Repairs): void {
  for (const file of store.files) {
    const isOnlyFault = file.errors.size === 1 && file.errors.has(rules.lrn);
    if (!isOnlyFault || (file.touchesDamage && !repairs.acceptsLoss)) continue;
    const isCounted = hasStatusBytes(file.organisation);
    // Nothing marks the end of an L or X file, so all of its sectors are kept.
    const lrn = isCounted ? lastUsed(file) : (file.capacity * file.recordLength) / SECTOR;
    const description = `${file.name}: set the LRN to ${lrn}, its last ${isCounted ? "used record" : "sector"}`;
    repairs.mend(rules.lrn, description, () => (file.lrn = lrn));
  }
}

/** What the rest of the volume says that a broken status byte should be, if anything. */
function statusOracle(store: Store, file: ExtentFile): (key: number) => number | undefined {
  const indexed = indexedKeys(store, file);
  // An index file is held against its data afterwards, so a wrong choice there is found and mended.
  const isIndexFile = ownerOf(store, file) !== undefined;
  return (key) => {
    if (indexed.has(key)) return USED;
    if (!isBlank(file.organisation, file.slot(key), 0, file.stride - 1)) return isIndexFile ? USED : undefined;
    return isIndexFile || !mayBeBlankRecord(file, key) ? FREE : undefined;
  };
}

function mendStatusBytes(store: Store, file: ExtentFile, repairs: Repairs): void {
  const census = takeCensus(file);
  if (census.wrong.count + census.wrongPastLrn.count === 0) return;
  const keys = [...wrongStatuses(file, 1, isUnformatted(file, census) ? file.lrn : file.capacity)];
  const statusOf = statusOracle(store, file);
  for (const [status, meaning] of [
    [USED, "used, as the index shows"],
    [FREE, "free, being blank"],
  ] as const) {
    const chosen = keys.filter((key) => statusOf(key) === status);
    const records = chosen.length === 1 ? `record ${chosen[0]}` : `${chosen.length} records`;
    repairs.mend(rules.statusByte, `${file.name}: marked ${records} ${meaning}`, () => {
      for (const key of chosen) file.setStatus(key, status);
    });
  }
}

/** Settles the status bytes that nothing decides: a slot that is read as a record stays one. */
function settleStatusBytes(file: ExtentFile, repairs: Repairs): void {
  const keys = [...wrongStatuses(file, 1, file.capacity)];
  const read = new Set(keys.length === 0 ? [] : keysIn(file.usedRecords()));
  const kept = keys.filter((key) => read.has(key)).length;
  const description = `${file.name}: marked ${plural(kept, "doubtful record")} used and ${plural(keys.length - kept, "blank slot")} free, as they are read`;
  repairs.mend(rules.statusByte, description, () => {
    for (const key of keys) file.setStatus(key, read.has(key) ? USED : FREE);
  });
}

/** After a crash an indexed file's LRN lags behind the records that its prime index lists (M23A 8.8). */
function mendLaggingLrn(store: Store, file: ExtentFile, repairs: Repairs): void {
  if (file.indexes === 0 || !file.isComplete || takeCensus(file).usedPastLrn.count === 0) return;
  const indexed = indexedKeys(store, file);
  const beyond = [...keysIn(file.usedRecords())].filter((key) => key > file.lrn);
  if (!beyond.every((key) => indexed.has(key))) return;
  const lrn = beyond[beyond.length - 1];
  repairs.mend(
    rules.pastLrn,
    `${file.name}: moved the LRN up to ${lrn}, the last indexed record`,
    () => (file.lrn = lrn),
  );
}

function mendWiped(store: Store, file: ExtentFile, repairs: Repairs): void {
  const { written } = wipedRecords(store, file);
  const description = `${file.name}: formatted ${plural(written.length, "lost record")} as free`;
  repairs.mend(rules.wiped, description, () => formatWiped(file, written));
}

export function mendRecords(store: Store, repairs: Repairs): void {
  for (const file of store.files.filter(({ organisation }) => hasStatusBytes(organisation))) {
    checkStatuses(store, file);
    if (!file.isSound) continue;
    mendStatusBytes(store, file, repairs);
    if (repairs.acceptsLoss) settleStatusBytes(file, repairs);
    mendLaggingLrn(store, file, repairs);
    mendWiped(store, file, repairs);
  }
}
