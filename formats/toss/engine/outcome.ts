import { orThrow as anyOrThrow, StatusError as AnyStatusError } from "../../access/outcome.ts";
import { statusWord, SUPPLEMENTARY_STATUSES } from "../layouts/status.ts";
import type { Refusal, RefusalReason } from "../volume/refusal.ts";

type StatusBit = Exclude<keyof typeof statusWord.fields, "unused">;

/** The mask of each bit of the status word. */
export const STATUS_BITS = Object.fromEntries(
  Object.entries(statusWord.offsets)
    .filter(([name]) => name !== "unused")
    .map(([name, offset]) => [name, 0x8000 >> (offset * 8)]),
) as Readonly<Record<StatusBit, number>>;

const { requestError, endOfMedium, endOfFile, ruleViolated, automaticRollback } = STATUS_BITS;
/** Bits 9 to 15, each of which is an error by itself. */
const ERROR_BITS = 0x007f;
const IO_ERROR_BITS =
  STATUS_BITS.newVolume | STATUS_BITS.dataError | STATUS_BITS.throughputError | STATUS_BITS.notOperable;

/** The conditions that the status word alone describes. */
const BITS_OF = {
  done: 0,
  "duplicate key": STATUS_BITS.duplicateKey,
  "file enlarged": endOfFile,
  "index block added": endOfFile,
  "last free record": requestError | endOfFile,
  "end of file": endOfFile,
  "file full": requestError | endOfFile,
  "end of medium": requestError | endOfMedium,
  "no data": requestError | STATUS_BITS.noData,
  "key not found": requestError | STATUS_BITS.keyNotFound,
  "duplicate key error": STATUS_BITS.duplicateKeyError,
  "file held": STATUS_BITS.duplicateKeyError,
  "record protected": automaticRollback,
  deadlock: automaticRollback,
  "incorrect length": STATUS_BITS.incorrectLength,
  "new volume loaded": requestError | STATUS_BITS.newVolume,
  "data error": requestError | STATUS_BITS.retries | STATUS_BITS.dataError,
  "throughput error": requestError | STATUS_BITS.retries | STATUS_BITS.throughputError,
  "not operable": requestError | STATUS_BITS.notOperable,
  waiting: 0,
  "wait cancelled": requestError,
} as const;

/** The conditions that set bit 8, each with its return status (M23A 10.4). */
const RETURN_STATUS_OF = {
  "error detected by File Management": 2,
  "file corrupt": 2,
  "file corrupted during rollback": 2,
  "file descriptor not present": 2,
  "function log full": 2,
  "I/O error on function log": 2,
  "index block corrupt": 2,
  "log file corrupt": 2,
  "prime key disturbed": 2,
  "record not free": 2,
  "begin or end of function log tape": 3,
  "disk overflow": 3,
  "file control area table overflow": 3,
  "file identifier table overflow": 3,
  "function log almost full": 3,
  "function log enlarged": 3,
  "index file enlarged": 3,
  "index file full": 3,
  "no free buffer": 3,
  "protection table overflow": 3,
  "transaction log full": 3,
  "conditional primary index not allowed": 4,
  "duplicate file descriptor": 4,
  "duplicates not allowed for prime key": 4,
  "illegal blocking factor": 4,
  "illegal file organisation parameter": 4,
  "illegal number of indexes": 4,
  "illegal number of key items": 4,
  "incorrect device type": 4,
  "incorrect file descriptor parameter": 4,
  "incorrect file organisation": 4,
  "incorrect record length": 4,
  "index descriptor too large": 4,
  "index not found in file descriptor": 4,
  "invalid key definition": 4,
  "delete not allowed": 5,
  "direct write not allowed": 5,
  "illegal function code": 5,
  "incorrect EDM version": 5,
  "logging not allowed": 5,
  "posit not allowed": 5,
  "read not allowed": 5,
  "rewrite not allowed": 5,
  "sequential write not allowed": 5,
  "write not allowed": 5,
  "exclusive access error": 6,
  "illegal close option": 6,
  "illegal function option": 6,
  "illegal logging parameter": 6,
  "illegal open mode": 6,
  "illegal open mode parameter": 6,
  "illegal protection parameter": 6,
  "No Wait not allowed": 6,
  "file code already used": 7,
  "file not open": 7,
  "illegal file code": 7,
  "index not in the file": 7,
  "index not opened": 7,
  "file descriptor area too small": 8,
  "incorrect file descriptor block length": 8,
  "incorrect key length": 8,
  "incorrect key value": 8,
  "file unknown": 9,
  "volume unknown": 9,
  "too many index levels": 10,
} as const;

export const WRONG_FILE_PARAMETER = 4;

/** What came of an instruction, in words. */
export type Condition = keyof typeof BITS_OF | keyof typeof RETURN_STATUS_OF;

/** The return information of M23A chapter 10. */
export interface Status {
  readonly condition: Condition;
  /** 0 done, 1 end of file, 2 error, 3 end of medium. The manual has 0 for some failures, so test `ok` instead. */
  readonly conditionRegister: 0 | 1 | 2 | 3;
  /** Test it with `STATUS_BITS`. */
  readonly statusWord: number;
  readonly returnStatus: number;
  /** Always 0 outside EDM. */
  readonly supplementaryStatus: number;
}

/** The instruction was carried out. Its condition may still have something to tell. */
export interface Success extends Status {
  readonly ok: true;
}

/** The instruction was not carried out. */
export interface Failure extends Status {
  readonly ok: false;
  readonly message: string;
}

export type Outcome<Result = unknown> = (Success & Result) | Failure;

const SUPPLEMENTARY_OF = new Map<string, number>(
  Object.entries(SUPPLEMENTARY_STATUSES).map(([code, name]) => [name, Number(code)]),
);

/** The table of M23A 10.2.2. */
function conditionRegisterOf(word: number): Status["conditionRegister"] {
  if ((word & ERROR_BITS) !== 0) return 2;
  if ((word & endOfMedium) !== 0) return 3;
  if ((word & endOfFile) !== 0) return 1;
  return (word & requestError) !== 0 ? 2 : 0;
}

function isRule(condition: Condition): condition is keyof typeof RETURN_STATUS_OF {
  return condition in RETURN_STATUS_OF;
}

function statusOf(condition: Condition, moreBits: number): Status {
  const word = (isRule(condition) ? ruleViolated : BITS_OF[condition]) | moreBits;
  return {
    condition,
    conditionRegister: conditionRegisterOf(word),
    statusWord: word,
    returnStatus: isRule(condition) ? RETURN_STATUS_OF[condition] : 0,
    supplementaryStatus: SUPPLEMENTARY_OF.get(condition) ?? 0,
  };
}

export function success(condition: Condition, moreBits: number = 0): Success {
  return { ok: true, ...statusOf(condition, moreBits) };
}

/** A broken rule sets bit 0 beside bit 8, unless the bits are given. */
export function failure(
  condition: Condition,
  message: string,
  bits: number = isRule(condition) ? requestError : 0,
): Failure {
  return { ok: false, ...statusOf(condition, bits), message };
}

export const DONE = Object.freeze(success("done"));
export const DUPLICATE_KEY = Object.freeze(success("duplicate key"));

/** Two things to tell at once. The bits of both are set, and one with a return status names the condition. */
export function combined(earlier: Success, later: Success): Success {
  if (earlier === DONE || later === DONE) return earlier === DONE ? later : earlier;
  const named = later.returnStatus === 0 && earlier.returnStatus !== 0 ? earlier : later;
  return success(named.condition, earlier.statusWord | later.statusWord);
}

/** Whether the disk, and not the request, is why an instruction failed. */
export function isIoError({ statusWord: word }: Status): boolean {
  return (word & IO_ERROR_BITS) !== 0;
}

export function rolledBack(cause: Failure, moreBits: number): Failure {
  const word = cause.statusWord | moreBits | automaticRollback;
  const message = `${cause.message}; the transaction was rolled back`;
  return { ...cause, statusWord: word, conditionRegister: conditionRegisterOf(word), message };
}

const CONDITION_OF_REFUSAL: Readonly<Record<RefusalReason, Condition>> = {
  "read-only": "error detected by File Management",
  damaged: "error detected by File Management",
  "extent-limit": "error detected by File Management",
  incomplete: "volume unknown",
  "no-volume": "volume unknown",
  "bad-name": "incorrect file descriptor parameter",
  "bad-parameters": "incorrect file descriptor parameter",
  "name-taken": "duplicate file descriptor",
  "no-space": "disk overflow",
  "vtoc-full": "disk overflow",
  "fsat-full": "disk overflow",
};

export function refused({ reason, message }: Refusal): Failure {
  const refusal = failure(CONDITION_OF_REFUSAL[reason], message);
  // File Management detects too many extents (M23A 10.5), yet at OPEN they count as a wrong parameter (10.4).
  return reason === "extent-limit" ? { ...refusal, returnStatus: WRONG_FILE_PARAMETER } : refusal;
}

// The class and the function that all engines share, with this engine's types.
export const StatusError: typeof AnyStatusError<Failure> = AnyStatusError;
export type StatusError = AnyStatusError<Failure>;

export const orThrow: <Result extends Success>(outcome: Result | Failure) => Result = anyOrThrow;
