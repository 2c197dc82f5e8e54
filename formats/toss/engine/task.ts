import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { DISPOSE } from "../../media/disposal.ts";
import { DataSet } from "./data-set.ts";
import type { Monitor } from "./monitor.ts";
import { openFile } from "./opening.ts";
import { DONE, failure, orThrow, type Failure, type Outcome, type Status } from "./outcome.ts";
import {
  isEdm,
  requestOf,
  type FileParameters,
  type OpenMode,
  type OpenRequest,
  type Sharability,
} from "./parameters.ts";
import { asReportedBy, runInTurn } from "./running.ts";
import { Transaction } from "./transaction.ts";

/** The outcome of COMMIT or ROLLBCK. They leave the condition register alone, and answer with a code (M23A 6.10). */
export type ControlOutcome = Outcome & {
  /** 0 done, -1 I/O error, -2 a rule was violated. */
  readonly returnCode: 0 | -1 | -2;
};

/** One program's share of the engine: its open files and its transaction. */
export class Task {
  readonly #monitor: Monitor;
  readonly #transaction: Transaction;
  readonly #files: Set<DataSet>;

  /** @internal */
  constructor(monitor: Monitor, everyFile: Set<DataSet>) {
    this.#monitor = monitor;
    this.#transaction = new Transaction(monitor, monitor.locks);
    this.#files = everyFile;
  }

  /** The return information of the task's last instruction, COMMIT and ROLLBCK aside. */
  get status(): Status {
    return this.#transaction.status;
  }

  /** The files that the task has open. */
  get files(): DataSet[] {
    return [...this.#files].filter((file) => file.isOpen && file.access.transaction === this.#transaction);
  }

  /**
   * OPEN, by a file's name, its parameters, or the bytes of a file parameter block. SOUT and DOUT create the file.
   * The sharability is NPROT for input unless given, and EXCL otherwise. Under EDM an OPEN commits.
   */
  open(
    file: string | FileParameters | Uint8Array,
    mode: OpenMode = "IN",
    sharability: Sharability = mode === "IN" ? "NPROT" : "EXCL",
  ): Outcome<{ readonly file: DataSet }> {
    const request = requestOf(file, mode);
    this.#transaction.protection.beginInstruction();
    const outcome = asReportedBy(this.#monitor.package, this.#open(request, mode, sharability));
    this.#transaction.status = outcome;
    return outcome;
  }

  /** COMMIT: makes the transaction final, and releases every record that the task holds. */
  commit(): ControlOutcome {
    return this.#control(() => this.#transaction.commit());
  }

  /** COMMIT .REL: commits, but releases only the records of these files. */
  commitReleasing(...files: DataSet[]): ControlOutcome {
    const released = new Set(this.#own(files).map(({ access }) => access.file));
    const staying = [...this.#transaction.accesses].filter(({ file }) => !released.has(file));
    return this.#control(() => this.#transaction.commit("release", staying));
  }

  /** COMMIT .PROT: commits, but goes on holding the records of these files. */
  commitProtecting(...files: DataSet[]): ControlOutcome {
    const staying = this.#own(files).map(({ access }) => access);
    return this.#control(() => this.#lacks("COMMIT .PROT") ?? this.#transaction.commit("protect", staying));
  }

  /** ROLLBCK: releases the task's records, and undoes its changes to the files that have transaction logging. */
  rollback(): ControlOutcome {
    return this.#control(() => this.#lacks("ROLLBCK") ?? this.#transaction.rollback("programmed"), true);
  }

  /**
   * Runs one instruction of this task as TOSS would: where it meets a record that another task holds, the task waits
   * its turn and the instruction is issued again. The outcome is never "waiting".
   */
  wait<Result>(instruction: () => Outcome<Result>): Promise<Outcome<Result>> {
    return runInTurn(this.#transaction, instruction);
  }

  /** Closes all the task's files, which commits. The outcome is the first failure, if there is one. */
  close(): Outcome {
    return closeAll(this.files);
  }

  [DISPOSE](): void {
    orThrow(this.close());
  }

  #open(request: OpenRequest | Failure, mode: OpenMode, sharability: Sharability): Outcome<{ file: DataSet }> {
    const opened = "ok" in request ? request : openFile(this.#monitor, this.#transaction, request, mode, sharability);
    if (!opened.ok) return opened;
    const { access, ...status } = opened;
    const file = new DataSet(this.#monitor, access);
    access.status = status;
    for (const other of this.#files) if (!other.isOpen) this.#files.delete(other);
    this.#files.add(file);
    return { ...status, file };
  }

  #own(files: readonly DataSet[]): readonly DataSet[] {
    for (const file of files)
      if (!(file instanceof DataSet)) refuseArgument("a file of COMMIT", "one that task.open gave", file);
    const foreign = files.find(({ access }) => access.transaction !== this.#transaction);
    if (foreign !== undefined) throw new UsageError(`${foreign.name} was opened by another task`);
    return files.filter(({ isOpen }) => isOpen);
  }

  #lacks(instruction: string): Outcome | undefined {
    const own = this.#monitor.package;
    return isEdm(own) ? undefined : failure("illegal function code", `${own} has no ${instruction}`);
  }

  #control(perform: () => Outcome, isRollback: boolean = false): ControlOutcome {
    const { protection, status } = this.#transaction;
    protection.beginInstruction();
    // ADM takes every COMMIT as a dummy (M23A 7.2).
    const isDummy = this.#monitor.package === "ADM" && !isRollback;
    const outcome = isDummy ? DONE : asReportedBy(this.#monitor.package, perform());
    protection.endInstruction();
    const returnCode = outcome.ok ? 0 : outcome.condition === "I/O error on function log" ? -1 : -2;
    return { ...outcome, conditionRegister: status.conditionRegister, returnCode };
  }
}

export function closeAll(files: readonly DataSet[]): Outcome {
  const outcomes = files.map((file) => file.close());
  return outcomes.find(({ ok }) => !ok) ?? outcomes.at(-1) ?? DONE;
}
