import type { ErrorName } from "../layouts/codes.ts";
import type { filenameCBits } from "../layouts/filenamec.ts";

type Bits = typeof filenameCBits;

/** A bit of filenameC, on any device. */
export type FlagName = { [Device in keyof Bits]: keyof Bits[Device] }[keyof Bits];

interface Cause {
  readonly error: ErrorName;
  /** Provisional. It tells apart the conditions that share an error code. */
  readonly subCode: number;
  /** Each is set on the devices that have it. */
  readonly flags: readonly FlagName[];
}

const cause = (error: ErrorName, subCode: number, ...flags: FlagName[]): Cause => ({ error, subCode, flags });

/** Every way in which an imperative can be unsuccessful. */
export const CAUSES = {
  "end of file": cause("exception", 0, "endOfFile"),
  "input truncated": cause("exception", 0, "inputTruncation"),
  "line truncated": cause("exception", 0, "inputTruncation", "lineTruncated"),
  "forms overflow": cause("exception", 0, "formsOverflow"),
  "labels required": cause("exception", 0),
  "no more labels": cause("exception", 0),

  "file not open": cause("file not open", 0, "invalidMacroSequence"),
  "file already open": cause("file already open", 0, "invalidMacroSequence"),
  "file not assigned": cause("file not assigned", 0),
  "file not found": cause("file not found", 0),
  "no next volume": cause("file not found", 1, "endOfVolume"),
  "invalid control structure": cause("invalid control structure", 0, "invalidControlStructure"),
  "invalid specification": cause("invalid specification", 0, "invalidControlStructure"),
  "table missing": cause("invalid specification", 1, "invalidControlStructure"),
  "label mismatch": cause("label mismatch", 0),
  "trailer wrong": cause("label mismatch", 1),
  "invalid imperative": cause("invalid imperative", 0, "invalidMacroSequence"),
  "write protected": cause("invalid imperative", 1, "commandReject", "processingInhibited"),
  "invalid control character": cause("invalid imperative", 2, "invalidControlCharacter"),
  "invalid macro sequence": cause("invalid macro sequence", 0, "invalidMacroSequence"),
  "path in use": cause("invalid macro sequence", 1, "invalidMacroSequence"),
  "invalid record size": cause("invalid record size", 0, "recordSizeInvalid"),

  "record not found": cause("record not found", 0, "recordNotFound"),
  "invalid record number": cause("invalid record number", 0, "invalidId"),
  "record exists": cause("record exists", 0, "invalidId"),
  "duplicate key": cause("duplicate key", 0, "duplicateKey"),
  "key changed": cause("key changed", 0, "invalidIndexCondition"),
  "invalid index condition": cause("invalid index condition", 0, "invalidIndexCondition"),
  "no space": cause("no space", 0, "endOfVolume"),

  "share conflict": cause("share conflict", 0, "fileLockError"),
  deadlock: cause("share conflict", 1, "fileLockError"),
  waiting: cause("share conflict", 2, "fileLockError"),
  "wait cancelled": cause("share conflict", 3, "fileLockError"),
  "block not locked": cause("block not locked", 0, "fileLockError"),

  "data check": cause("input/output error", 0, "hardwareError", "uniqueUnitError", "dataCheck"),
  "wrong length": cause("input/output error", 1, "wrongLength"),
  "block number wrong": cause("input/output error", 2, "unrecoverableError"),
  "tape unloaded": cause("input/output error", 3, "hardwareError", "interventionRequired"),
  "end of tape": cause("input/output error", 4, "unitException"),
  "validity check": cause("input/output error", 5, "validityCheck", "uniqueUnitError"),
  "character mismatch": cause("input/output error", 6, "characterMismatch"),
  "device not ready": cause("input/output error", 7, "hardwareError", "interventionRequired"),
  "device fault": cause("input/output error", 8, "hardwareError", "unrecoverableError"),
  "output parity check": cause("input/output error", 9, "hardwareError", "uniqueUnitError", "outputParityCheck"),
} as const;

export type Condition = keyof typeof CAUSES;
