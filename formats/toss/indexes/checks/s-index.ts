import { isFilledWith } from "../../../../codecs/bytes.ts";
import type { Key } from "../../../access/keys.ts";
import { indexRules } from "../../rules.ts";
import { FREE, USED, type Place, type RecordFile } from "../../volume/record-file.ts";
import { compareKeys, HIGHEST, shownKey } from "../key-bytes.ts";
import { columnOf } from "../key-column.ts";
import { MasterIndex } from "../s/master-index.ts";
import { RECORD_AT, recordIn } from "../s/slots.ts";
import { Audit } from "./audit.ts";
import type { Faults } from "./faults.ts";

/** Shows the audit every entry, and returns the slot of the last. */
function walk(audit: Audit): number {
  const { indexFile, column, faults } = audit.subject;
  const { spot } = audit;
  const { keyLength } = column;
  let last = 0;
  spot.pointerOffset = keyLength + RECORD_AT;
  for (const { number, bytes, count, length, stride } of indexFile.slots()) {
    for (let index = 0, at = 0; index < count; index++, at += stride) {
      const status = bytes[at + length];
      if (status === FREE) continue;
      const record = recordIn(bytes, at, keyLength);
      if (status !== USED) {
        faults.addKnown(
          indexRules.wrongEntry,
          `Record ${number + index} of ${indexFile.name} is neither used nor free`,
        );
        if (!audit.matches(bytes, at, record)) continue;
      }
      spot.slot = last = number + index;
      audit.see(bytes, at, record);
    }
  }
  return last;
}

/** The status byte of a free index record that still holds a record's entry. */
function freedEntry(audit: Audit, record: number): Place | undefined {
  const { indexFile, column } = audit.subject;
  for (const { number, bytes, count, length, stride } of indexFile.slots()) {
    for (let index = 0, at = 0; index < count; index++, at += stride) {
      const isOwn = recordIn(bytes, at, column.keyLength) === record && audit.matches(bytes, at, record);
      if (isOwn) return indexFile.place(number + index, length);
    }
  }
  return undefined;
}

export function auditSIndex(data: RecordFile, indexFile: RecordFile, key: Key, number: number, faults: Faults): Audit {
  const audit = new Audit({ data, indexFile, number, column: columnOf(data, key), faults });
  const last = walk(audit);
  const { lrn, name } = indexFile;
  if (last === 0 && lrn === 0 && audit.subject.column.count > 0) {
    faults.add(
      indexRules.notBuilt,
      indexFile,
      indexFile.entryPlace("lrn"),
      `${name} has not been built: it has no entries`,
    );
    return audit;
  }
  if (last > lrn) {
    const message = `${name} has entries up to record ${last}, but its LRN is ${lrn}`;
    faults.add(indexRules.lrnBehind, indexFile, indexFile.entryPlace("lrn"), message);
  }
  audit.finish(true, (record) => freedEntry(audit, record));
  return audit;
}

/** The first master record that no run of RIX could have written. */
function brokenRecord(
  master: MasterIndex,
  indexRecords: number,
): [partition: number, offset: number, string] | undefined {
  const { keys, keyLength, firstEntries, count } = master;
  for (let partition = 0, at = 0; partition < count; partition++, at += keyLength) {
    const first = firstEntries[partition];
    if (first < 1 || first > indexRecords) return [partition, keyLength, `points outside the index, at ${first}`];
    if (first < firstEntries[partition - 1]) return [partition, keyLength, "points before the partition before it"];
    if (partition > 0 && compareKeys(keys, at - keyLength, keys, at, keyLength) > 0) {
      return [partition - 1, 0, "has a higher key than the next"];
    }
  }
  const isEnded = count === 0 || isFilledWith(keys, HIGHEST, (count - 1) * keyLength, count * keyLength);
  return isEnded ? undefined : [count - 1, 0, "is the last, but its key is not all FF"];
}

/** Compares each partition's key with the last entry before the next partition. */
function checkPartitions(file: RecordFile, master: MasterIndex, audit: Audit, faults: Faults): void {
  const { records, slots } = audit;
  const { column } = audit.subject;
  const { keys, keyLength, firstEntries, positions } = master;
  let stale: number | undefined;
  for (let partition = 0, passed = 0; partition < master.count; partition++) {
    while (passed < slots.length && slots[passed] < firstEntries[partition]) passed++;
    if (passed === 0) continue;
    const at = column.at(records[passed - 1]);
    const order = partition === 0 ? 1 : compareKeys(column.keys, at, keys, (partition - 1) * keyLength, keyLength);
    if (order < 0) stale ??= positions[partition - 1];
    if (order <= 0) continue;
    const entry = `${shownKey(column.keys, at, keyLength)} in index record ${slots[passed - 1]}`;
    const message = `${file.name} starts a search at record ${firstEntries[partition]}, and so misses key ${entry}`;
    faults.add(indexRules.masterMisleads, file, file.place(positions[partition], keyLength), message);
  }
  if (stale === undefined || faults.has(indexRules.masterMisleads)) return;
  const message = `${file.name} is older than its index. Searches find every record, but may take longer`;
  faults.add(indexRules.masterStale, file, file.place(stale), message);
}

function hasBrokenStatus(file: RecordFile): boolean {
  for (const { doubt } of file.usedRecords()) if (doubt !== undefined) return true;
  return false;
}

/** Partitions are compared with the entries only if `audit` found those in order. */
export function checkMaster(file: RecordFile, audit: Audit, faults: Faults): void {
  const { indexFile, column } = audit.subject;
  const master = new MasterIndex(file, column.keyLength);
  const broken = brokenRecord(master, indexFile.capacity);
  if (hasBrokenStatus(file)) {
    faults.addKnown(indexRules.masterBroken, `${file.name} has a record that is neither used nor free`);
  } else if (broken !== undefined) {
    const [partition, offset, reason] = broken;
    const position = master.positions[partition];
    faults.add(
      indexRules.masterBroken,
      file,
      file.place(position, offset),
      `Record ${position} of ${file.name} ${reason}`,
    );
  } else if (master.count === 0 && audit.records.length > 0) {
    const message = `${file.name} is empty, so TOSS searches ${indexFile.name} from its start`;
    faults.add(indexRules.masterStale, file, file.entryPlace("lrn"), message);
  } else if (audit.subject.faults.worst?.rule.severity !== "error" && audit.unverified === 0) {
    checkPartitions(file, master, audit, faults);
  }
}
