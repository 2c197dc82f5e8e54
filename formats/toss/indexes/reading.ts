import { keyLength } from "../../access/keys.ts";
import { oneRecord, type RecordRequest, type RecordRun } from "../../access/records.ts";
import type { IndexNode } from "../../access/system.ts";
import { indexRules } from "../rules.ts";
import { USED, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { flawText, statusText } from "../volume/selection.ts";
import type { Audit } from "./checks/audit.ts";
import { forestOf, isAddressable } from "./checks/e-file.ts";
import { Faults } from "./checks/faults.ts";
import { checkIndexFile } from "./checks/s-file.ts";
import { keysOf } from "./companions.ts";
import { iFileOf } from "./e/definition.ts";
import { EntryList } from "./e/entry-list.ts";
import { faultIn, LEVEL_AT, rootOf } from "./e/packed-block.ts";
import { treeFormOf } from "./e/tree-form.ts";
import { compareKeys } from "./key-bytes.ts";
import { sIndexesOf } from "./s/definition.ts";

/** Undefined if the index, or a part of it, is not there to be read. */
function auditOf(store: FileStore, data: RecordFile, number: number, faults: Faults): Audit | undefined {
  if (!isAddressable(data)) return undefined;
  if (data.organisation !== "D") return checkIndexFile(data, sIndexesOf(store, data)[number - 1], faults);
  const forest = forestOf(store, data, faults);
  const audit = forest?.audit(number, faults);
  return forest?.leadsElsewhere === true ? undefined : audit;
}

/**
 * A file's records in the order of an index. The index is first compared with the data, and only entries that match
 * their records are followed. Its faults are for `checkIndexes` to report.
 */
export function* recordsByIndex(store: FileStore, data: RecordFile, selection: RecordRequest): Generator<RecordRun> {
  const { index = 1, fromKey = new Uint8Array(0) } = selection;
  const faults = new Faults();
  const audit = auditOf(store, data, index, faults);
  const [name, place] = [`Index ${index} of ${data.name}`, data.entryPlace("name")];
  if (audit === undefined || faults.has(indexRules.notBuilt)) {
    const message = `${name} cannot be read. The records can be had in the order of the file`;
    store.report(indexRules.unreadable, data, place, message, index);
    return;
  }
  if (audit.unverified > 0) {
    const message = `${name} leads to ${audit.unverified} records that are damaged or on a volume that was not given`;
    store.report(indexRules.skipped, data, place, message, index);
  }
  const { column } = audit.subject;
  const compared = Math.min(fromKey.length, column.keyLength);
  for (const record of audit.records) {
    if (compareKeys(column.keys, column.at(record), fromKey, 0, compared) < 0) continue;
    const slot = data.slot(record);
    const [status, flaw] = [slot[data.recordLength], data.damage(record)];
    const doubt = flaw === undefined ? (status === USED ? undefined : statusText(status)) : flawText(flaw);
    yield oneRecord(record, slot.subarray(0, data.recordLength), doubt === undefined ? undefined : { doubt });
  }
}

/** One block of an E index, without its dummy entry. */
export function indexNode(store: FileStore, data: RecordFile, index: number, node?: number): IndexNode | undefined {
  if (data.organisation !== "D") return undefined;
  const [iFile, defined] = [iFileOf(store, data), keysOf(store, data)];
  const key = defined[index - 1];
  if (iFile === undefined || key === undefined) return undefined;
  const number = node ?? treeFormOf(data, iFile, defined)?.roots[index - 1] ?? rootOf(index);
  if (number < rootOf(1) || number > iFile.capacity) return undefined;
  const [block, length] = [iFile.slot(number), keyLength(key)];
  if (faultIn(block, length) !== undefined) return undefined;
  const { keys, pointers, count } = new EntryList(length).addBlock(block);
  const entries = Array.from({ length: count }, (_, slot) => ({
    key: keys.slice(slot * length, (slot + 1) * length),
    pointer: pointers[slot],
  }));
  const { volume, offset } = iFile.place(number);
  return { number, level: block[LEVEL_AT], volume, offset, entries };
}
