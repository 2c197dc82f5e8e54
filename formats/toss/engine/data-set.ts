import { refuseArgument } from "../../../codecs/arguments.ts";
import { DISPOSE } from "../../media/disposal.ts";
import type { Relation } from "../indexes/record-index.ts";
import type { Access } from "./access.ts";
import { discard, rewrite, writeDirect, writeIndexed, writeIndexedSequential, writeSequential } from "./changing.ts";
import { closeFile } from "./closing.ts";
import { parametersOf, usageOf } from "./describing.ts";
import type { Data } from "./file-use.ts";
import { INSTRUCTIONS, type Instruction } from "./instructions.ts";
import type { Monitor } from "./monitor.ts";
import { DONE, orThrow, type Failure, type Outcome, type Status } from "./outcome.ts";
import { parameterBlockOf } from "./parameter-blocks.ts";
import type { FileParameters } from "./parameters.ts";
import {
  positionDirect,
  positionIndexed,
  readDirect,
  readIndexed,
  readIndexedSequential,
  readSequential,
  type Located,
  type Read,
} from "./reading.ts";
import { aftermath, asReportedBy } from "./reporting.ts";
import { hindrance, notOpen, run, type InstructionOptions } from "./running.ts";
import { scanRange, scanRecords, type KeyRange, type RecordScanOptions, type Scan } from "./scans.ts";

export interface ReadOptions extends InstructionOptions {
  /** The buffer to read into, in place of a new one. One that is too short is filled, and the READ fails. */
  readonly into?: Uint8Array;
}

export interface IndexOption {
  /** The index's number among those that were opened, from 1, which is the default. */
  readonly index?: number;
}

/** What DSC X'19' tells. */
export interface FileDescription {
  readonly parameters: FileParameters;
  /** The same as a file parameter block. */
  readonly block: Uint8Array;
  readonly currentRecordNumber: number;
}

const CURRENT = { type: "current" } as const;

/** A file as one task has opened it. Each method is an instruction of M23A chapter 6, and none throws for a status. */
export class DataSet {
  readonly #monitor: Monitor;
  readonly #access: Access;

  /** @internal */
  constructor(monitor: Monitor, access: Access) {
    this.#monitor = monitor;
    this.#access = access;
  }

  /** @internal */
  get access(): Access {
    return this.#access;
  }

  get name(): string {
    return this.#access.file.name;
  }

  get recordLength(): number {
    return this.#access.file.recordLength;
  }

  /** The records, used or free, that the file now has room for. */
  get capacity(): number {
    return this.#access.file.data.capacity;
  }

  get isOpen(): boolean {
    return this.#access.isOpen;
  }

  /** The file code that it was opened on, if any. */
  get fileCode(): number | undefined {
    return this.#access.settings.fileCode;
  }

  /** The CRN. ADM keeps none. */
  get currentRecordNumber(): number {
    return this.#access.settings.handler === "ADM" ? 0 : this.#access.currency.recordNumber;
  }

  /** The LRN as it is in memory. In an E-file it is the first free record, and in L and X files it counts sectors. */
  get lastRecordNumber(): number {
    const { file } = this.#access;
    return file.eFile?.freeRecords.head ?? file.lrn;
  }

  /** GETCW: the relative key of the record last accessed. */
  get controlWord(): number {
    return this.#access.controlWord;
  }

  /** XSTAT and RSTAT: the return information of the last instruction on this data set. */
  get status(): Status {
    return this.#access.status;
  }

  /** POSIT .DIR: chooses the record that `readSequential` reads next. */
  positionDirect(number: number, type: Relation = "equal", options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.positionDirect, options, () => positionDirect(this.#access, number, type));
  }

  /** POSIT .IXDIR: chooses the record that `readIndexedSequential` reads next. The key may be only its leading bytes. */
  positionIndexed(key: Data, type: Relation = "equal", options?: IndexOption & InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.positionIndexed, options, () =>
      positionIndexed(this.#access, key, type, options?.index ?? 1),
    );
  }

  /** READ .SEQ */
  readSequential(options?: ReadOptions): Outcome<Read> {
    return this.#read(INSTRUCTIONS.readSequential, options, () => readSequential(this.#access, options?.into));
  }

  /** READ .DIR */
  readDirect(number: number, options?: ReadOptions): Outcome<Read> {
    return this.#read(INSTRUCTIONS.readDirect, options, () => readDirect(this.#access, number, options?.into));
  }

  /** READ .IXDIR: the first record with a key, which is given alone or at its place in a whole record. */
  readIndexed(key: Data, options?: IndexOption & ReadOptions): Outcome<Read> {
    return this.#read(INSTRUCTIONS.readIndexed, options, () =>
      readIndexed(this.#access, key, options?.index ?? 1, options?.into),
    );
  }

  /** READ .IXSEQ */
  readIndexedSequential(options?: IndexOption & ReadOptions): Outcome<Read> {
    return this.#read(INSTRUCTIONS.readIndexedSequential, options, () =>
      readIndexedSequential(this.#access, options?.index ?? 1, options?.into),
    );
  }

  /** WRITE .SEQ: into the first free record after the LRN. */
  writeSequential(record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.writeSequential, options, () => writeSequential(this.#access, record));
  }

  /** WRITE .DIR. It leaves the LRN of a standard file where it is. */
  writeDirect(number: number, record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.writeDirect, options, () => writeDirect(this.#access, number, record));
  }

  /** WRITE .IXDIR */
  writeIndexed(record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.writeIndexed, options, () => writeIndexed(this.#access, record));
  }

  /** WRITE .IXSEQ: loads a new E-file in the order of its prime key. */
  writeIndexedSequential(record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.writeIndexedSequential, options, () =>
      writeIndexedSequential(this.#access, record),
    );
  }

  /** REWRITE .CUR */
  rewriteCurrent(record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.rewriteCurrent, options, () => rewrite(this.#access, record, CURRENT));
  }

  /** REWRITE .DIR */
  rewriteDirect(number: number, record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.rewriteDirect, options, () =>
      rewrite(this.#access, record, { type: "direct", number }),
    );
  }

  /** REWRITE .IXDIR: replaces the record that has the same prime key. */
  rewriteIndexed(record: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.rewriteIndexed, options, () => rewrite(this.#access, record));
  }

  /** DISCARD .CUR */
  discardCurrent(options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.discardCurrent, options, () => discard(this.#access, CURRENT));
  }

  /** DISCARD .DIR */
  discardDirect(number: number, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.discardDirect, options, () =>
      discard(this.#access, { type: "direct", number }),
    );
  }

  /** DISCARD .IXDIR. The prime key is given alone or at its place in a whole record. */
  discardIndexed(key: Data, options?: InstructionOptions): Outcome<Located> {
    return run(this.#access, INSTRUCTIONS.discardIndexed, options, () =>
      discard(this.#access, { type: "indexed direct", key }),
    );
  }

  /** The used records in the order of their relative keys. */
  records(options: RecordScanOptions = {}): Scan {
    return scanRecords(this.#access, options);
  }

  /** The records in the order of an index: all of them, or those within bounds. */
  range(range: KeyRange = {}): Scan {
    return scanRange(this.#access, range);
  }

  /** DSC X'19'. The block is cut to `length` bytes if it has more. */
  readParameters(length: number = Infinity): Outcome<FileDescription> {
    const [monitor, access] = [this.#monitor, this.#access];
    return this.#fileInstruction(hindrance(access), () => {
      const parameters = parametersOf(monitor.store, access);
      const block = parameterBlockOf(parameters, usageOf(monitor, access), monitor.store.nameCharset);
      return {
        ...DONE,
        parameters,
        block: block.slice(0, Math.max(0, length)),
        currentRecordNumber: this.currentRecordNumber,
      };
    });
  }

  /** CLOSE, which commits the task's transaction. */
  close(): Outcome {
    return this.#close(false);
  }

  /** CLOSE .DROP: closes the file and, if it was opened exclusive, deletes it with its indexes. */
  drop(): Outcome {
    return this.#close(true);
  }

  /** Closes the file if it is still open. Nobody sees this status, so a failure throws. */
  [DISPOSE](): void {
    if (this.isOpen) orThrow(this.close());
  }

  #read(instruction: Instruction, options: ReadOptions | undefined, read: () => Outcome<Read>): Outcome<Read> {
    const into = options?.into;
    if (into !== undefined && into !== null && !ArrayBuffer.isView(into))
      refuseArgument(`"into" of ${instruction.name}`, "a Uint8Array", into);
    return run(this.#access, instruction, options, read);
  }

  #close(drop: boolean): Outcome {
    const access = this.#access;
    return this.#fileInstruction(access.isOpen ? undefined : notOpen(access), () => {
      const outcome = closeFile(this.#monitor, access, drop);
      return outcome.ok ? outcome : asReportedBy(access.settings.handler, outcome);
    });
  }

  #fileInstruction<Result>(objection: Failure | undefined, perform: () => Outcome<Result>): Outcome<Result> {
    const { transaction, settings } = this.#access;
    transaction.protection.beginInstruction();
    const outcome = objection === undefined ? perform() : aftermath(transaction, settings.handler, objection);
    this.#access.status = transaction.status = outcome;
    return outcome;
  }
}
