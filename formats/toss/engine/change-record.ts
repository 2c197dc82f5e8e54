import { toHex } from "../../../codecs/bytes.ts";
import { functionLogDelete, functionLogIndexedDelete, functionLogWrite } from "../layouts/function-log.ts";
import type { FileUse } from "./file-use.ts";

export type AccessType = "sequential" | "direct" | "indexed sequential" | "indexed direct" | "current";

/** One record before and after an instruction. A free record is undefined. */
export interface Change {
  readonly type: AccessType;
  readonly number: number;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array | undefined;
}

/** The function log record of a WRITE, REWRITE or DISCARD (M23A 9.5.8). */
export function changeRecord({ file, logsImages }: FileUse, transaction: number, change: Change): Uint8Array {
  const { type, number, before, after } = change;
  const header = { option: { undoable: logsImages, access: type }, transaction, file: file.logReference, number };
  const isIndexed = file.eFile !== undefined;
  if (after !== undefined) {
    const verb = before === undefined ? "write" : "rewrite";
    const afterImage = { hex: toHex(after) };
    return functionLogWrite.encode({ ...header, function: isIndexed ? `indexed ${verb}` : verb, afterImage });
  }
  if (!isIndexed || before === undefined) return functionLogDelete.encode(header);
  return functionLogIndexedDelete.encode({ ...header, beforeImage: { hex: toHex(before) } });
}
