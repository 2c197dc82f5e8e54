import type { Part } from "../../access/regions.ts";
import type { Extent } from "../../media/source.ts";
import { functionLogCertification } from "../layouts/function-log.ts";
import { transactionLogRecord } from "../layouts/transaction-log.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { FREE, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { BLOCK_ROOM, blocksOnDisk, FUNCTION_LOG, LOG_BLOCK, LOG_CHOICES, TRANSACTION_LOG } from "./function-blocks.ts";
import { FunctionLogReader, LAYOUT_OF, type Fragment } from "./function-reader.ts";
import { blocksForImage } from "./transaction-log.ts";

/** Where a piece of a block lies in the image; nowhere if it is on another volume. */
export type ExtentsOf = (piece: Fragment) => Extent[];

/** Each record of a function log as one part, however many blocks it spans, and each block's certification. */
export function* functionLogParts(reader: FunctionLogReader, extentsOf: ExtentsOf): Generator<Part> {
  const common = { role: "system", file: FUNCTION_LOG } as const;
  let count = 0;
  for (const { function: logged, pieces } of reader.records()) {
    const placed = pieces.map(extentsOf);
    const name = `${FUNCTION_LOG} entry ${++count}: ${logged}`;
    if (placed.some((extents) => extents.length === 0)) continue;
    yield { ...common, name, record: pieces[0].block, extents: placed.flat(), layout: LAYOUT_OF[logged] };
  }
  for (let block = 1; block <= reader.certified; block++) {
    const extents = extentsOf({ block, offset: BLOCK_ROOM, length: functionLogCertification.size });
    const name = `${FUNCTION_LOG} block ${block} certification`;
    if (extents.length > 0) yield { ...common, name, record: block, extents, layout: functionLogCertification };
  }
}

/** The blocks of the log record that starts at `key`, or 0 if none does. */
function blocksAt(file: RecordFile, key: number): number {
  const head = file.read(key);
  const blocks = transactionLogRecord.get(head, 0, "blocks");
  const isLinked = transactionLogRecord.get(head, 0, "nextFree") === key + blocks;
  return isLinked && blocks === blocksForImage(transactionLogRecord.get(head, 0, "recordLength")) ? blocks : 0;
}

/** The records of TLOGFILE, with those of ended transactions where they have not been overwritten. */
function* transactionLogParts(file: RecordFile, extentsOf: ExtentsOf): Generator<Part> {
  for (let key = 1, end = 0; key <= file.capacity; key++) {
    const blocks = blocksAt(file, key);
    const isFree = file.status(key) === FREE;
    const extents = extentsOf({ block: key, offset: 0, length: LOG_BLOCK });
    if (blocks > 0) end = key + blocks;
    if ((isFree && key >= end) || extents.length === 0) continue;
    const name = `${TRANSACTION_LOG} record ${key}${isFree ? " (released)" : ""}`;
    const layout = blocks > 0 ? transactionLogRecord : undefined;
    yield { name, role: isFree ? "free" : "system", file: TRANSACTION_LOG, record: key, extents, layout };
  }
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
