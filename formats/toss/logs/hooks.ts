import type { Layout } from "../../../codecs/index.ts";
import type { Part } from "../../access/regions.ts";
import type { Rule } from "../../media/findings.ts";
import { functionLogCertification } from "../layouts/function-log.ts";
import { fileParameterBlock } from "../layouts/parameter-block.ts";
import { returnStatus, statusWord, supplementaryReturnStatus } from "../layouts/status.ts";
import { transactionLogRecord } from "../layouts/transaction-log.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { FREE, USED, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { blocksOnDisk, FUNCTION_LOG, hasLogShape, LOG_CHOICES, TRANSACTION_LOG } from "./function-blocks.ts";
import { faultOf } from "./function-faults.ts";
import { FunctionLogReader, LAYOUT_OF } from "./function-reader.ts";
import { functionLogParts, transactionLogParts, type ExtentsOf } from "./regions.ts";
import { LOG_RULES } from "./rules.ts";

export const logLayouts: readonly Layout[] = [
  fileParameterBlock,
  statusWord,
  returnStatus,
  supplementaryReturnStatus,
  transactionLogRecord,
  ...new Set(Object.values(LAYOUT_OF)),
  functionLogCertification,
];

export const logRules: readonly Rule[] = Object.values(LOG_RULES);

/** Whether a file is one of EDM's logs. Their used records may lie past the LRN as a matter of course. */
export function isLog(file: RecordFile): boolean {
  return (file.name === FUNCTION_LOG || file.name === TRANSACTION_LOG) && hasLogShape(file) && file.isSound;
}

/** The records of a log that lie on one image of the set. They take the place of the file's slots in a dump. */
export function logParts(store: FileStore, file: ExtentFile, volume: number): Iterable<Part> {
  const extentsOf: ExtentsOf = ({ block, offset, length }) => {
    const { volume: home, address } = file.locate(block);
    return home.index === volume ? home.disk.extents(address + offset, length) : [];
  };
  store.provisional.add(LOG_CHOICES);
  if (file.name === TRANSACTION_LOG) return transactionLogParts(file, extentsOf);
  return functionLogParts(new FunctionLogReader(blocksOnDisk(file)), extentsOf);
}

/** In a log that was closed, the blocks up to the LRN are the used ones. */
function checkLogStatuses(store: FileStore, file: RecordFile): void {
  for (let key = 1; key <= file.capacity; key++) {
    if (file.status(key) !== (key <= file.lrn ? FREE : USED) || file.damage(key) !== undefined) continue;
    const message = `${FUNCTION_LOG} ends with block ${file.lrn}, but block ${key} is marked ${key <= file.lrn ? "free" : "used"}`;
    store.report(LOG_RULES.status, file, file.place(key, file.recordLength), message);
  }
}

function checkFunctionLog(store: FileStore, file: RecordFile): void {
  const fault = faultOf(new FunctionLogReader(blocksOnDisk(file)), file.lrn);
  if (fault === undefined) return checkLogStatuses(store, file);
  if (fault.block > file.capacity) return;
  store.provisional.add(LOG_CHOICES);
  store.report(fault.rule, file, file.place(fault.block), `${FUNCTION_LOG}: ${fault.message}`);
}

function checkTransactionLog(store: FileStore, file: RecordFile): void {
  for (let key = 1; key <= file.capacity; key++) {
    if (file.status(key) === FREE || file.damage(key) !== undefined) continue;
    const message = `${TRANSACTION_LOG} record ${key} is in use, so the files may hold half a transaction`;
    store.report(LOG_RULES.transaction, file, file.place(key), message);
  }
}

export function checkLogs(store: FileStore, files: readonly RecordFile[]): void {
  for (const file of files.filter((own) => own.name === FUNCTION_LOG && own.isSound && !hasLogShape(own))) {
    const message = `${FUNCTION_LOG} has records of ${file.recordLength} bytes, ${file.blocking} to a block, so it is not read as a log`;
    store.report(LOG_RULES.foreign, file, file.entryPlace("recordLength"), message);
  }
  for (const file of files.filter(isLog)) {
    if (file.name === FUNCTION_LOG) checkFunctionLog(store, file);
    else checkTransactionLog(store, file);
  }
}
