import { blocksOnDisk, FUNCTION_LOG, hasLogShape, LOG_CHOICES, TRANSACTION_LOG } from "../logs/function-blocks.ts";
import { faultOf } from "../logs/function-faults.ts";
import { FunctionLogReader } from "../logs/function-reader.ts";
import { isLog } from "../logs/log-file.ts";
import { logRules } from "../rules.ts";
import { FREE, USED, type FileStore, type RecordFile } from "../volume/record-file.ts";

/** In a log that was closed, the blocks up to the LRN are the used ones. */
function checkLogStatuses(store: FileStore, file: RecordFile): void {
  for (let key = 1; key <= file.capacity; key++) {
    if (file.status(key) !== (key <= file.lrn ? FREE : USED) || file.damage(key) !== undefined) continue;
    const message = `${FUNCTION_LOG} ends with block ${file.lrn}, but block ${key} is marked ${key <= file.lrn ? "free" : "used"}`;
    store.report(logRules.status, file, file.place(key, file.recordLength), message);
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
    store.report(logRules.transaction, file, file.place(key), message);
  }
}

export function checkLogs(store: FileStore, files: readonly RecordFile[]): void {
  for (const file of files.filter((own) => own.name === FUNCTION_LOG && own.isSound && !hasLogShape(own))) {
    const message = `${FUNCTION_LOG} has records of ${file.recordLength} bytes, ${file.blocking} to a block, so it is not read as a log`;
    store.report(logRules.foreign, file, file.entryPlace("recordLength"), message);
  }
  for (const file of files.filter(isLog)) {
    if (file.name === FUNCTION_LOG) checkFunctionLog(store, file);
    else checkTransactionLog(store, file);
  }
}
