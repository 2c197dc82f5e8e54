import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { LockTable } from "../../access/lock-table.ts";
import { imageArgument, imageList } from "../../media/arguments.ts";
import { DISPOSE } from "../../media/disposal.ts";
import type { Image } from "../../media/draft.ts";
import { aNumber, anything, aString, objectOf, optionsArgument, type Shape } from "../../media/options.ts";
import { FUNCTION_LOG, LOG_CHOICES, TRANSACTION_LOG } from "../logs/function-blocks.ts";
import { logArgument, openLogDevice, type FunctionLogOptions, type TapeLogOptions } from "../logs/function-devices.ts";
import { FunctionLogWriter } from "../logs/function-writer.ts";
import { TransactionLog, type TransactionLogOptions } from "../logs/transaction-log.ts";
import { openStore, type Store } from "../volume/store.ts";
import type { DataSet } from "./data-set.ts";
import type { Monitor } from "./monitor.ts";
import { orThrow, type Outcome } from "./outcome.ts";
import { PACKAGES, type Package } from "./parameters.ts";
import { closeAll, Task } from "./task.ts";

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
  charset: aString,
  interlace: anything,
};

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
  const { withAdm = false, openFiles, protectedRecords, charset, interlace } = options;
  const name = findByName("package", options.package ?? "EDM", PACKAGES, String);
  if (name !== "EDM" && (options.transactionLog ?? options.functionLog) !== undefined) {
    throw new UsageError(`${name} has no logs; they need the package EDM`);
  }
  const { segments, segmentBlocks } = options.transactionLog ?? {};
  checkCounts({ openFiles, protectedRecords, segments, segmentBlocks });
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
    accesses: new Set(),
    transactionLog,
    functionLog,
    logFiles,
  };
}

/** TOSS data management on a set of volumes. While it has files open, nothing else may change its drafts. */
export class Engine {
  readonly #monitor: Monitor;
  readonly #files = new Set<DataSet>();

  /** Drafts can be changed. A plain medium among the images makes the whole set read-only. */
  constructor(images: Image | readonly Image[], options: EngineOptions = {}) {
    this.#monitor = generateMonitor(
      imageList("new Engine", images, imageArgument),
      optionsArgument("new Engine", options, OPTIONS),
    );
  }

  /** The provisional choices that the work so far rests on, a phrase each. */
  get provisional(): string[] {
    return [...this.#monitor.store.provisional];
  }

  task(): Task {
    return new Task(this.#monitor, this.#files);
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
