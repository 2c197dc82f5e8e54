import type { LockTable } from "../../access/lock-table.ts";
import { IndexDamage } from "../indexes/record-index.ts";
import { functionLogCommit, functionLogRollback } from "../layouts/function-log.ts";
import { IMAGE_AT } from "../logs/function-reader.ts";
import type { FunctionLogWriter } from "../logs/function-writer.ts";
import type { BeforeImage, Segment, TransactionLog } from "../logs/transaction-log.ts";
import { changeRecord, type Change } from "./change-record.ts";
import type { FileUse } from "./file-use.ts";
import type { OpenFile } from "./open-file.ts";
import { DONE, failure, rolledBack, success, type Failure, type Outcome, type Status } from "./outcome.ts";
import { Protection } from "./protection.ts";

export type CommitType = "all" | "release" | "protect";

/** The logs that all transactions write to. */
export interface Logs {
  readonly transactionLog: TransactionLog;
  /** Replaced when the operator loads another tape. */
  functionLog: FunctionLogWriter | undefined;
}

const NO_BYTES = new Uint8Array(0);

/** What a task has done since its last COMMIT: the records that it holds, and what it has logged. */
export class Transaction {
  readonly protection: Protection;
  readonly accesses = new Set<FileUse>();
  /** Of the task's last instruction, COMMIT and ROLLBCK aside. */
  status: Status = DONE;
  #segment: Segment | undefined;
  #lrnMoves: { file: OpenFile; from: number; to: number }[] = [];
  /** The identification in the function log, or 0 before anything is logged. */
  #logged = 0;

  constructor(
    private readonly logs: Logs,
    locks: LockTable<Protection, string>,
  ) {
    this.protection = new Protection(locks);
  }

  /** Whether any of the task's files has transaction logging. */
  get logsImages(): boolean {
    return [...this.accesses].some(({ logsImages }) => logsImages);
  }

  /** Makes sure that the logs can take a change, before it is made. */
  reserveFor(access: FileUse, { before, after }: Change): Outcome {
    if (access.logsImages) {
      this.#segment ??= this.logs.transactionLog.takeSegment();
      if (this.#segment === undefined)
        return failure("no free buffer", "every segment of the transaction log is in use");
      if (!this.#segment.hasRoomFor(before?.length ?? 0)) {
        return failure("transaction log full", "the transaction has filled its segment of the transaction log");
      }
    }
    const image = after ?? (access.file.eFile === undefined ? undefined : before);
    return access.logsFunctions ? this.reserve(IMAGE_AT + (image?.length ?? 0)) : DONE;
  }

  /** Makes sure that the function log can take so many bytes. */
  reserve(bytes: number): Outcome {
    const notice = this.logs.functionLog?.reserve(bytes);
    return this.#logFault() ?? (notice === undefined ? DONE : success(notice));
  }

  /** Logs a change for which room was reserved. */
  log(access: FileUse, change: Change): void {
    const { number, before, after } = change;
    if (access.logsImages) {
      this.#segment?.add({
        recordType: before === undefined ? "empty record" : after === undefined ? "deleted record" : "user record",
        file: access.id,
        fileType: access.file.eFile === undefined ? "standard" : "indexed",
        address: number,
        bytes: before ?? NO_BYTES,
      });
    }
    if (access.logsFunctions) this.logFunction((transaction) => changeRecord(access, transaction, change));
  }

  logFunction(record: (transaction: number) => Uint8Array): void {
    const log = this.logs.functionLog;
    if (log === undefined) return;
    this.#logged ||= log.begin();
    log.append(record(this.#logged));
  }

  moveLrn({ file, logsImages }: FileUse, to: number): void {
    if (logsImages) this.#lrnMoves.push({ file, from: file.lrn, to });
    file.lrn = to;
  }

  /** `beforeWriting` may log more records in the block of the commit. A commit that cannot be logged rolls back. */
  commit(type: CommitType = "all", staying: readonly FileUse[] = [], beforeWriting?: () => void): Outcome {
    const logged = this.#logEnd(
      (transaction) => functionLogCommit.encode({ option: type, transaction }),
      beforeWriting,
    );
    if (!logged.ok) return this.abandon(logged);
    const settled = this.#finish(staying);
    for (const { logsImages, committed, currency } of this.accesses) if (logsImages) committed.copyFrom(currency);
    return settled ?? logged;
  }

  rollback(option: "programmed" | "automatic"): Outcome {
    const undone = this.#undo();
    const logged = this.#logEnd((transaction) => functionLogRollback.encode({ option, transaction }));
    const settled = this.#finish([]);
    for (const { logsImages, committed, currency } of this.accesses) if (logsImages) currency.copyFrom(committed);
    return undone ?? settled ?? logged;
  }

  /** The automatic rollback of M23A 6.11.1. It reports its cause, unless it has met something worse. */
  abandon(cause: Failure): Failure {
    const outcome = this.rollback("automatic");
    const isWorse = outcome.condition === "file corrupted during rollback" || outcome.condition === "log file corrupt";
    return rolledBack(!outcome.ok && isWorse ? outcome : cause, cause.statusWord);
  }

  #logEnd(record: (transaction: number) => Uint8Array, beforeWriting?: () => void): Outcome {
    if (!this.#needsLogging(this.logs.functionLog)) return DONE;
    const reserved = this.reserve(functionLogCommit.size);
    if (reserved.ok) {
      this.logFunction(record);
      beforeWriting?.();
    }
    if (this.#logged !== 0) this.logs.functionLog?.end(this.#logged);
    this.#logged = 0;
    return this.#logFault() ?? reserved;
  }

  #logFault(): Failure | undefined {
    const fault = this.logs.functionLog?.fault;
    return fault && failure(fault, "the function log takes no more records");
  }

  #needsLogging(log: FunctionLogWriter | undefined): boolean {
    if (this.#logged !== 0) return true;
    return log?.fault === undefined && [...this.accesses].some(({ logsFunctions }) => logsFunctions);
  }

  #undo(): Failure | undefined {
    const images = this.#segment === undefined ? [] : this.#segment.images();
    if (images === undefined) {
      for (const { logsImages, file, settings } of this.accesses)
        if (logsImages) file.markCorrupt(settings.mode !== "IN");
      return failure("log file corrupt", "the before images cannot be read back from the transaction log");
    }
    let fault: Failure | undefined;
    for (const image of images) {
      const access = [...this.accesses].find(({ id }) => id === image.file);
      if (access !== undefined && restore(access, image)) continue;
      access?.file.markCorrupt(true);
      const record = `record ${image.address} of ${access?.file.name ?? "an unknown file"}`;
      fault ??= failure("file corrupted during rollback", `${record} could not be restored`);
    }
    for (const { file, from, to } of this.#lrnMoves.reverse()) if (file.lrn === to && !file.isStranded) file.lrn = from;
    return fault;
  }

  #finish(staying: readonly FileUse[]): Failure | undefined {
    let fault: Failure | undefined;
    for (const access of this.accesses) fault = settle(access) ?? fault;
    this.#segment?.release();
    this.#segment = undefined;
    this.#lrnMoves = [];
    this.protection.release(staying);
    return fault;
  }
}

/** Does the work on a file that was waiting for the end of the transaction. */
export function settle({ pending, file }: FileUse): Failure | undefined {
  try {
    pending.settle();
    return undefined;
  } catch (error) {
    if (!(error instanceof IndexDamage)) throw error;
    file.markCorrupt(true);
    return failure("index block corrupt", error.message);
  }
}

/** Puts a before image back. The index entries that it needs were only withdrawn, so this takes no room. */
function restore({ file, maintained, pending }: FileUse, { address, recordType, bytes }: BeforeImage): boolean {
  const before = recordType === "empty record" ? undefined : bytes;
  if (file.isStranded || address < 1 || address > file.data.capacity) return false;
  if (before !== undefined && before.length !== file.recordLength) return false;
  // Before images go to EDM's buffers (M23A 6.11), so a fault of the drive does not stand in their way.
  const slot = file.storedSlot(address);
  if (!(slot instanceof Uint8Array)) return false;
  try {
    if (!file.reindex(maintained, address, file.isUsed(slot) ? slot.slice() : undefined, before, pending).ok)
      return false;
  } catch (error) {
    if (error instanceof IndexDamage) return false;
    throw error;
  }
  if (before !== undefined) file.replace(address, before);
  else {
    // What was never committed must not turn up among the discarded records.
    file.data.format(address, address);
    file.free(address, pending);
  }
  return true;
}
