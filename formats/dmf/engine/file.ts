import { findByName } from "../../../codecs/nearest.ts";
import { aNumber, aString, optionsArgument, type Shape } from "../../media/options.ts";
import { ACTIONS, type Action } from "../layouts/fcb-parts.ts";
import { fitted } from "../volume/characters.ts";
import { parseFileName, SYSTEM_POOL } from "../volume/names.ts";
import { LONGEST_RECORD } from "../volume/sectors.ts";
import { DEFAULT_SECTORS, openJob, type Allocation, type Opened } from "./open.ts";
import { NORMAL, type Failed, type Normal, type Result, type Waiting } from "./outcome.ts";
import type { OpenFile } from "./position.ts";
import { runSubroutine, type FileSubroutine } from "./subroutines.ts";
import type { Task } from "./task.ts";

export interface OpenOptions extends Partial<Allocation> {
  /** `INPUT` by default. */
  readonly use?: Action;
  /** The label's by default. An output or work file takes this as its own. */
  readonly recordLength?: number;
  /** The index that `read` and `write` use, from 1. */
  readonly index?: number;
}

const OPTIONS: Shape<OpenOptions> = {
  use: aString,
  recordLength: aNumber,
  index: aNumber,
  primary: aNumber,
  secondary: aNumber,
};

export type OpenResult = (Normal & { readonly file: DmfFile }) | Failed | Waiting;

/** An open file. Records and keys are strings of the 64 characters; short ones are padded with blanks. */
export class DmfFile {
  readonly #task: Task;
  readonly #file: OpenFile;

  /** @internal */
  constructor(task: Task, file: OpenFile) {
    [this.#task, this.#file] = [task, file];
  }

  get name(): string {
    return `${this.#file.pool.name}.${this.#file.label.name}`;
  }

  get recordLength(): number {
    return this.#file.recordSize;
  }

  /** GET: the next record. */
  get(): Result {
    return this.#run("GET");
  }

  /** GETUP: the next record, locked until the next operation on this file. */
  getForUpdate(): Result {
    return this.#run("GETUP");
  }

  /** READ: the record with a key; failing that, status 4, 8 or 9 with its successor. */
  read(key: string): Result {
    return this.#run("READ", "", key);
  }

  /** READU: like `read`, and locks the record that it gives. */
  readForUpdate(key: string): Result {
    return this.#run("READU", "", key);
  }

  /** PUT: writes over the next record, or at the end of the file adds one. */
  put(record: string): Result {
    return this.#run("PUT", record);
  }

  /** WRITE: writes where the key's index entry leads. After inserts, that may be another record. */
  write(key: string, record: string): Result {
    return this.#run("WRITE", record, key);
  }

  /** UPDTE: writes over the current record. */
  update(record: string): Result {
    return this.#run("UPDTE", record);
  }

  /** INSRT: adds a record before the current one. */
  insert(record: string): Result {
    return this.#run("INSRT", record);
  }

  /** DLETE: takes out the current record. */
  delete(): Result {
    return this.#run("DLETE");
  }

  /** BOF: stands before the first record. */
  toStart(): Result {
    return this.#run("BOF");
  }

  /** EOF: makes the last record the current one. */
  toEnd(): Result {
    return this.#run("EOF");
  }

  /** WRTEF: puts a temporary end-of-file mark after the current record. */
  writeEndMark(): Result {
    return this.#run("WRTEF");
  }

  /** CLOSE: links an extension on, empties a work file, and gives unused sectors back to the pool. */
  close(): Result {
    return this.#run("CLOSE");
  }

  #run(name: FileSubroutine, record?: string, key?: string): Result {
    const { recordSize, index } = this.#file;
    return runSubroutine(this.#task, this.#file, name, {
      record: () => fitted(aString("the record", record), recordSize, "the record"),
      key: () => fitted(aString("the key", key), index?.keyLength ?? key?.length ?? 0, "the key"),
    });
  }
}

export function openFile(task: Task, name: string, options: OpenOptions): OpenResult {
  const {
    use = "INPUT",
    recordLength = 0,
    index = 1,
    primary = DEFAULT_SECTORS,
    secondary = DEFAULT_SECTORS,
  } = optionsArgument("partition.open", options, OPTIONS);
  const { pool, file } = parseFileName(aString("the name of partition.open", name));
  const action = findByName("use", use, Object.values(ACTIONS), String);
  const request = { pool, file, type: undefined, action, recordSize: recordLength, room: LONGEST_RECORD };
  const finish = (result: Opened | Failed | Waiting): OpenResult =>
    result.ok ? { ...NORMAL, file: new DmfFile(task, result.opened) } : result;
  return task.start(openJob({ ...request, index, primary, secondary }, `${pool ?? SYSTEM_POOL}.${file}`), finish);
}
