import type { FileStore, RecordFile } from "../volume/record-file.ts";
import { FUNCTION_LOG, hasLogShape, LOG_BLOCK, TRANSACTION_LOG } from "./function-blocks.ts";

/** Creates an empty log file on a volume, in place of any of that name. */
export function replaceLogFile(store: FileStore, name: string, volume: string, blocks: number): RecordFile {
  const old = store.find(name, volume);
  if (old !== undefined) store.deleteFiles([old]);
  const sections = [{ volume, records: blocks }];
  return store.createFiles([{ name, organisation: "S", recordLength: LOG_BLOCK, blocking: 1, sections }])[0];
}

/** Whether a file is one of EDM's logs. Their used records may lie past the LRN as a matter of course. */
export function isLog(file: RecordFile): boolean {
  return (file.name === FUNCTION_LOG || file.name === TRANSACTION_LOG) && hasLogShape(file) && file.isSound;
}
