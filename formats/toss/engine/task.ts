import { bytesArgument, refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { DISPOSE } from "../../media/disposal.ts";
import { aNumber, optionsArgument, type Shape } from "../../media/options.ts";
import type { Access } from "./access.ts";
import { DataSet } from "./data-set.ts";
import { parametersOf, usageOf } from "./describing.ts";
import type { Monitor } from "./monitor.ts";
import { handlerFor, openFile, type OpenTerms } from "./opening.ts";
import { DONE, failure, orThrow, type Failure, type Outcome, type Status } from "./outcome.ts";
import { completeBlock, requestIn } from "./parameter-blocks.ts";
import {
  isEdm,
  requestOf,
  type FileParameters,
  type OpenMode,
  type OpenRequest,
  type Sharability,
} from "./parameters.ts";
import { aftermath, asReportedBy } from "./reporting.ts";
import { runInTurn } from "./running.ts";
import { Transaction } from "./transaction.ts";

export interface TaskOptions {
  /** Whether the task uses the Assembler interface. Unlike CREDIT, it can open common files (M23A 8.3). */
  readonly assembler?: boolean;
}

export interface OpenOptions {
  /** The number by which the program names the data set. Without it, the OPEN takes up no file code. */
  readonly fileCode?: number;
}

const OPEN_OPTIONS: Shape<OpenOptions> = { fileCode: aNumber };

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
  readonly #isAssembler: boolean;

  /** @internal */
  constructor(monitor: Monitor, everyFile: Set<DataSet>, { assembler = false }: TaskOptions) {
    this.#isAssembler = assembler;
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
   * A successful OPEN writes the file's own parameters into a block.
   */
  open(
    file: string | FileParameters | Uint8Array,
    mode: OpenMode = "IN",
    sharability: Sharability = mode === "IN" ? "NPROT" : "EXCL",
    options: OpenOptions = {},
  ): Outcome<{ readonly file: DataSet }> {
    const { fileCode } = optionsArgument("task.open", options, OPEN_OPTIONS);
    const terms = { mode, sharability, fileCode, isAssembler: this.#isAssembler };
    if (!(ArrayBuffer.isView(file) || file instanceof ArrayBuffer)) return this.#open(requestOf(file), terms);
    const block = bytesArgument("the block of task.open", file);
    const outcome = this.#open(requestIn(block, mode, this.#monitor.store.nameCharset), terms);
    if (outcome.ok) this.#complete(block, outcome.file.access);
    return outcome;
  }

  /** The file that the task has open on a file code. It is no instruction, and leaves `status` alone. */
  fileOn(fileCode: number): Outcome<{ readonly file: DataSet }> {
    const code = aNumber("the file code of task.fileOn", fileCode);
    const file = this.files.find((own) => own.fileCode === code);
    if (file !== undefined) return { ...DONE, file };
    return asReportedBy(
      this.#monitor.package,
      failure("file not open", `the task has no file open on file code ${code}`),
    );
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

  #open(request: OpenRequest | Failure, terms: OpenTerms): Outcome<{ file: DataSet }> {
    const [monitor, transaction] = [this.#monitor, this.#transaction];
    transaction.protection.beginInstruction();
    const opened = "ok" in request ? request : openFile(monitor, transaction, request, terms);
    if (!opened.ok) {
      const handler = "ok" in request ? monitor.package : handlerFor(monitor, request);
      return (transaction.status = aftermath(transaction, handler, opened, true));
    }
    const { access, ...status } = opened;
    const file = new DataSet(monitor, access);
    access.status = transaction.status = status;
    for (const other of this.#files) if (!other.isOpen) this.#files.delete(other);
    this.#files.add(file);
    return { ...status, file };
  }

  #complete(block: Uint8Array, access: Access): void {
    const { store } = this.#monitor;
    const parameters = { ...parametersOf(store, access), keys: access.settings.indexes.map(({ key }) => key) };
    completeBlock(block, parameters, usageOf(this.#monitor, access), store.nameCharset);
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
    const performed = isDummy ? DONE : perform();
    const outcome = performed.ok ? performed : asReportedBy(this.#monitor.package, performed);
    protection.endInstruction();
    const returnCode = outcome.ok ? 0 : outcome.condition === "I/O error on function log" ? -1 : -2;
    return { ...outcome, conditionRegister: status.conditionRegister, returnCode };
  }
}

export function closeAll(files: readonly DataSet[]): Outcome {
  const outcomes = files.map((file) => file.close());
  return outcomes.find(({ ok }) => !ok) ?? outcomes.at(-1) ?? DONE;
}
