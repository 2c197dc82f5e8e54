import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { LockTable } from "../../access/lock-table.ts";
import { imageArgument, imageList } from "../../media/arguments.ts";
import { DISPOSE } from "../../media/disposal.ts";
import type { Image } from "../../media/draft.ts";
import {
  aBoolean,
  aNumber,
  anything,
  aString,
  listOf,
  objectOf,
  oneOf,
  optionsArgument,
  unlessIndex,
  type Shape,
} from "../../media/options.ts";
import { FUNCTION_LOG, LOG_CHOICES, TRANSACTION_LOG } from "../logs/function-blocks.ts";
import { logArgument, openLogDevice, type FunctionLogOptions, type TapeLogOptions } from "../logs/function-devices.ts";
import { FunctionLogWriter } from "../logs/function-writer.ts";
import { TransactionLog, type TransactionLogOptions } from "../logs/transaction-log.ts";
import { openStore, type Store } from "../volume/store.ts";
import type { DataSet } from "./data-set.ts";
import { DRIVE_FAULTS, Drives, type DriveFault } from "./drives.ts";
import { checkFileCodes } from "./file-codes.ts";
import type { Monitor } from "./monitor.ts";
import { orThrow, type Outcome } from "./outcome.ts";
import { PACKAGES, type Package } from "./parameters.ts";
import { closeAll, Task, type TaskOptions } from "./task.ts";

/** What a site chose when it generated its Monitor. */
export interface EngineOptions {
  /** `EDM` by default. Indexed S-files need `SDM`. */
  readonly package?: Package;
  /** Adds ADM beside SDM or EDM, to serve L and X files. */
  readonly withAdm?: boolean;
  readonly transactionLog?: TransactionLogOptions;
  /** Without it, no file can be opened with function logging. */
  readonly functionLog?: FunctionLogOptions;
  /** The most files that may be open at once; any number by default. */
  readonly openFiles?: number;
  /** The most records that may be protected at once; any number by default. */
  readonly protectedRecords?: number;
  /** The file codes that each task has for itself; by default all from 1 to 255 that are not common. */
  readonly fileCodes?: readonly number[];
  /** The file codes that all tasks share; none by default. */
  readonly commonFileCodes?: readonly number[];
  /** For records and keys that are given as text; ISO 646 by default. */
  readonly charset?: string;
  /** The images' interlace factor, in place of trying them all. */
  readonly interlace?: number;
}

const TRANSACTIONS: Shape<TransactionLogOptions> = { volume: aString, segmentBlocks: aNumber, segments: aNumber };
const OPTIONS: Shape<EngineOptions> = {
  package: aString,
  withAdm: anything,
  transactionLog: objectOf(TRANSACTIONS),
  functionLog: logArgument,
  openFiles: aNumber,
  protectedRecords: aNumber,
  fileCodes: listOf(aNumber),
  commonFileCodes: listOf(aNumber),
  charset: aString,
  interlace: anything,
};
const TASK_OPTIONS: Shape<TaskOptions> = { assembler: aBoolean };

function checkCounts(counts: Readonly<Record<string, number | undefined>>): void {
  for (const [name, count = 1] of Object.entries(counts)) {
    if (!isWithin(count, 1, 2 ** 20))
      throw new UsageError(`${name} takes a whole number from 1 to ${2 ** 20}, not ${count}`);
  }
}

/** The volume's name as its label has it. */
function onVolume<Options extends object>(store: Store, options: Options): Options {
  if (!("volume" in options) || typeof options.volume !== "string") return options;
  return { ...options, volume: findByName("volume", options.volume, store.volumeNames, String) };
}

function startFunctionLog(store: Store, options: FunctionLogOptions): FunctionLogWriter {
  checkCounts({ blocks: options.blocks });
  return new FunctionLogWriter(openLogDevice(store, options), options.overlap ?? false);
}

function generateMonitor(images: readonly Image[], options: EngineOptions): Monitor {
  const { withAdm = false, openFiles, protectedRecords, fileCodes, commonFileCodes = [], charset, interlace } = options;
  const name = findByName("package", options.package ?? "EDM", PACKAGES, String);
  if (name !== "EDM" && (options.transactionLog ?? options.functionLog) !== undefined) {
    throw new UsageError(`${name} has no logs; they need the package EDM`);
  }
  const { segments, segmentBlocks } = options.transactionLog ?? {};
  checkCounts({ openFiles, protectedRecords, segments, segmentBlocks });
  checkFileCodes(fileCodes, commonFileCodes);
  const store = openStore(images, { charset, interlace });
  const transactions: TransactionLogOptions = onVolume(store, options.transactionLog ?? {});
  const functions = options.functionLog && onVolume(store, options.functionLog);
  // A protected function log stops the start before TLOGFILE is replaced.
  const functionLog = functions && startFunctionLog(store, functions);
  const transactionLog = new TransactionLog(store, transactions);
  const logFiles = [
    functions !== undefined && "volume" in functions ? store.find(FUNCTION_LOG, functions.volume) : undefined,
    transactions.volume === undefined ? undefined : store.find(TRANSACTION_LOG, transactions.volume),
  ].filter((file) => file !== undefined);
  if (functionLog !== undefined || logFiles.length > 0) store.provisional.add(LOG_CHOICES);
  return {
    package: name,
    withAdm,
    store,
    locks: new LockTable({ capacity: protectedRecords }),
    mostOpenFiles: openFiles ?? Infinity,
    fileCodes,
    commonFileCodes,
    accesses: new Set(),
    transactionLog,
    functionLog,
    logFiles,
  };
}

/** TOSS data management on a set of volumes. While it has files open, nothing else may change its drafts. */
export class Engine {
  readonly #monitor: Monitor;
  readonly #drives: Drives;
  readonly #files = new Set<DataSet>();

  /** Drafts can be changed. A plain medium among the images makes the whole set read-only. */
  constructor(images: Image | readonly Image[], options: EngineOptions = {}) {
    this.#monitor = generateMonitor(
      imageList("new Engine", images, imageArgument),
      optionsArgument("new Engine", options, OPTIONS),
    );
    this.#drives = new Drives(this.#monitor);
  }

  /** The provisional choices that the work so far rests on, a phrase each. */
  get provisional(): string[] {
    return [...this.#monitor.store.provisional];
  }

  /** The name of the volume in each drive, or undefined where it is empty. The images given first fill drives 1, 2 and so on. */
  get drives(): (string | undefined)[] {
    return this.#drives.volumeNames;
  }

  task(options: TaskOptions = {}): Task {
    return new Task(this.#monitor, this.#files, optionsArgument("engine.task", unlessIndex(options), TASK_OPTIONS));
  }

  /**
   * Puts a volume into a drive, by default the first that is empty or else a new one, and gives the drive's number.
   * Files that were left open on that drive now give "new volume loaded" until they are closed.
   */
  mount(image: Image, drive?: number): number {
    return this.#drives.mount(imageArgument("the image of engine.mount", image), drive);
  }

  /**
   * Takes a volume out, and gives the names of the files that were still open on it. They are "not operable", and the
   * image is as a crash would leave it: close them first, or call `flush`.
   */
  dismount(volume: string): string[] {
    return this.#drives.dismount(aString("the volume of engine.dismount", volume));
  }

  /** Makes the drive of a volume fail, until this is called again without a fault. */
  setDriveFault(volume: string, fault?: DriveFault): void {
    if (fault !== undefined) oneOf(DRIVE_FAULTS)("the fault of engine.setDriveFault", fault);
    this.#drives.setFault(aString("the volume of engine.setDriveFault", volume), fault);
  }

  /** Writes out the LRNs and delayed blocks that CLOSE would. Call it between transactions to save with files open. */
  flush(): void {
    for (const { file } of this.#monitor.accesses) {
      file.flushBlock();
      file.saveLrn();
    }
  }

  /** Carries the function log on to another tape, once every file that is logged has been closed (M23A 9.5.16). */
  changeLogTape(options: TapeLogOptions): void {
    const monitor = this.#monitor;
    if (monitor.functionLog === undefined) throw new UsageError("the engine was started without a function log");
    const logged = [...monitor.accesses].find(({ logsFunctions }) => logsFunctions);
    if (logged !== undefined) throw new UsageError(`close ${logged.file.name} before the log tape is changed`);
    monitor.functionLog = startFunctionLog(monitor.store, logArgument("changeLogTape", options));
  }

  /** Closes the files of every task, which commits. The outcome is the first failure, if there is one. */
  close(): Outcome {
    return closeAll([...this.#files].filter(({ isOpen }) => isOpen));
  }

  [DISPOSE](): void {
    orThrow(this.close());
  }
}
