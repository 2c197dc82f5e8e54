import type { Part } from "../../access/regions.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import type { FileStore, RecordFile } from "../volume/record-file.ts";
import { blocksOnDisk, FUNCTION_LOG, hasLogShape, LOG_BLOCK, LOG_CHOICES, TRANSACTION_LOG } from "./function-blocks.ts";
import { FunctionLogReader } from "./function-reader.ts";
import { functionLogParts, transactionLogParts, type ExtentsOf } from "./regions.ts";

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
