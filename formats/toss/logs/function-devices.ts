import { InputError, UsageError } from "../../../codecs/errors.ts";
import { draftArgument, has } from "../../media/arguments.ts";
import { Draft } from "../../media/draft.ts";
import { TAPE_MARK, type TapeItem } from "../../media/medium.ts";
import { imageBytes } from "../../media/new-image.ts";
import { openImage } from "../../media/open.ts";
import { aNumber, anything, aString, oneOf, optionsArgument, type Shape } from "../../media/options.ts";
import { growthFor } from "../volume/blocking.ts";
import type { FileStore, RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import { blocksOnDisk, blocksOnTape, FUNCTION_LOG, hasLogShape, sealOf, type LogBlocks } from "./function-blocks.ts";
import { faultOf } from "./function-faults.ts";
import { FunctionLogReader } from "./function-reader.ts";
import { replaceLogFile } from "./log-file.ts";

interface SharedLogOptions {
  /** `continue`, the default, adds to a log that was closed properly. `new` throws away whatever is there. */
  readonly start?: "continue" | "new";
  /** Lets the next transaction share the block in which one has ended. */
  readonly overlap?: boolean;
}

export interface DiskLogOptions extends SharedLogOptions {
  readonly volume: string;
  /** The size of a new FLOGFILE; 2,048 by default. */
  readonly blocks?: number;
  /** Whether the file grows by a tenth when it runs short. */
  readonly enlarge?: boolean;
}

export interface TapeLogOptions extends SharedLogOptions {
  readonly tape: Draft;
  /** The blocks before the end-of-tape mark. Without it the tape never ends. */
  readonly blocks?: number;
  /** The blocks that fit after the end-of-tape mark; 16 by default. */
  readonly spareBlocks?: number;
}

export type FunctionLogOptions = DiskLogOptions | TapeLogOptions;

const LOG_OPTIONS: Shape<FunctionLogOptions> = {
  start: oneOf(["continue", "new"]),
  overlap: anything,
  volume: aString,
  blocks: aNumber,
  enlarge: anything,
  tape: draftArgument,
  spareBlocks: aNumber,
};

/** Checks the options of a function log as a caller gives them. */
export function logArgument<Given>(call: string, given: Given): Given {
  return optionsArgument(call, given, LOG_OPTIONS, ...(has(given, "tape") ? ["tape"] : []));
}

/** What the function log is written to. Blocks are numbered from 1. */
export interface LogDevice {
  /** The blocks that earlier sessions left. */
  readonly existing: number;
  readonly capacity: number;
  /** The status of a log that has no room. */
  readonly whenFull: "function log full" | "I/O error on function log";
  /** Makes room for blocks up to `wanted` if it can, and says what the program should be told. */
  prepare(last: number, wanted: number): LogNotice | undefined;
  /** False if the block cannot be written. */
  write(number: number, block: Uint8Array): boolean;
  /** Records that every file is closed, and that the log ends with this block. */
  seal(last: number): void;
}

export type LogNotice = "function log enlarged" | "function log almost full" | "begin or end of function log tape";

const DEFAULT_BLOCKS = 2048;
const GROWTH_PERCENT = 10;

/** The length of a log that may be continued. Any other halted TOSS with "Log file protected" (M23A 9.5.11). */
function lengthToContinue(blocks: LogBlocks, sealedAt: number | undefined, where: string): number {
  const reader = new FunctionLogReader(blocks);
  const fault = faultOf(reader, sealedAt);
  if (fault === undefined) return reader.certified;
  throw new InputError(
    `log file protected: ${where}: ${fault.message}. Recover from it if need be, then begin again with start: "new"`,
  );
}

class DiskLog implements LogDevice {
  readonly existing: number = 0;
  readonly whenFull = "function log full";
  readonly #file: RecordFile;
  readonly #growth: number;

  constructor(
    private readonly store: FileStore,
    { volume, blocks = DEFAULT_BLOCKS, enlarge = false, start }: DiskLogOptions,
  ) {
    const old = start === "new" ? undefined : store.find(FUNCTION_LOG, volume);
    if (old !== undefined) {
      store.assertWritable(old);
      const sealedAt = hasLogShape(old) ? old.lrn : undefined;
      this.existing = lengthToContinue(blocksOnDisk(old), sealedAt, `${FUNCTION_LOG} on ${volume}`);
    }
    this.#file = old ?? replaceLogFile(store, FUNCTION_LOG, volume, blocks);
    this.#growth = enlarge ? growthFor(this.#file.capacity, GROWTH_PERCENT) : 0;
  }

  get capacity(): number {
    return this.#file.capacity;
  }

  prepare(_last: number, wanted: number): LogNotice | undefined {
    if (wanted <= this.capacity) return undefined;
    try {
      while (this.#growth > 0 && wanted > this.capacity) this.store.enlarge(this.#file, this.#growth);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return wanted <= this.capacity ? "function log enlarged" : "function log almost full";
  }

  write(number: number, block: Uint8Array): boolean {
    if (this.#file.damage(number) !== undefined) return false;
    this.#file.write(number, block);
    return true;
  }

  seal(last: number): void {
    this.#file.lrn = last;
  }
}

class TapeLog implements LogDevice {
  readonly existing: number = 0;
  readonly capacity: number;
  readonly whenFull = "I/O error on function log";
  readonly #draft: Draft;
  readonly #endMark: number;
  readonly #items: TapeItem[] = [];

  constructor({ tape: draft, blocks = Infinity, spareBlocks = 16, start }: TapeLogOptions) {
    const tape = draft.medium;
    if (tape.kind !== "tape") throw new UsageError(`${tape.name} is not a tape, so it cannot take a function log`);
    [this.#draft, this.#endMark, this.capacity] = [draft, blocks, blocks + spareBlocks];
    if (start === "new") this.seal(0);
    else if (tape.blockCount > 0) {
      const old = blocksOnTape(tape);
      if (old.count < tape.blockCount)
        throw new InputError(`log file protected: ${tape.name} holds more than one file`);
      this.existing = lengthToContinue(old, sealOf(tape), tape.name);
      for (let number = 1; number <= this.existing; number++) this.#items.push(Uint8Array.from(old.read(number) ?? []));
    }
  }

  prepare(last: number): LogNotice | undefined {
    return last > this.#endMark ? "begin or end of function log tape" : undefined;
  }

  write(number: number, block: Uint8Array): boolean {
    this.#endWith(number - 1, block.slice());
    return true;
  }

  seal(last: number): void {
    this.#endWith(last, TAPE_MARK);
  }

  /** Writing on a tape loses all that lay beyond. */
  #endWith(kept: number, item: TapeItem): void {
    this.#items.length = kept;
    this.#items.push(item);
    this.#draft.rewriteTapeLater(this.#items);
  }
}

export function openLogDevice(store: FileStore, options: FunctionLogOptions): LogDevice {
  return "tape" in options ? new TapeLog(options) : new DiskLog(store, options);
}

/** A draft of an empty tape for a function log, in the SIMH container unless another is named. */
export function blankLogTape(name: string = "function log", container?: string): Draft {
  aString("the name of blankLogTape", name);
  const bytes = imageBytes({ kind: "tape", items: [TAPE_MARK] }, container);
  return new Draft(openImage(bytes, name, { container: container ?? "simh" }));
}
