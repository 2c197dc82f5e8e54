import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { PARTITIONS } from "../../../codecs/notations/system-ten.ts";
import { draftArgument } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { aFunction, aNumber, optionsArgument, type Shape } from "../../media/options.ts";
import {
  DRIVE_LOCK_TABLE,
  driveLockTable,
  DRIVES,
  RECORD_PROTECT_TABLE,
  recordProtectTable,
} from "../layouts/common.ts";
import { Common } from "./common.ts";
import { Drive, type FaultSource } from "./drive.ts";
import { blankMemory, LARGEST_MEMORY, Memory } from "./memory.ts";
import type { Operator } from "./operation.ts";
import { Partition } from "./partition.ts";
import { Task } from "./task.ts";

export interface PartitionOptions extends Operator {
  /** Characters of memory; 10,000 by default. */
  readonly size?: number;
}

const OPTIONS: Shape<PartitionOptions> = { size: aNumber, display: aFunction, respond: aFunction };

function checkNumber(what: string, number: number, count: number): void {
  if (Number.isInteger(number) && number >= 0 && number < count) return;
  if (typeof number !== "number") refuseArgument(`the ${what}`, "a number", number);
  throw new UsageError(`${what}s are numbered from 0 to ${count - 1}, not ${number}`);
}

/** A System Ten with LIOCS-C in common: its drives, its partitions, and the locks between them. */
export class LiocsC {
  /** Common, as one ASCII character a byte, for programs to share. `dumpCommon` adds the lock tables. */
  readonly common: Uint8Array = blankMemory(LARGEST_MEMORY);
  readonly #shared = new Common();
  readonly #partitions = new Map<number, Partition>();

  /** Puts a pack on a drive. One with errors in its labels or chains can be opened for input only. */
  mount(drive: number, pack: Draft, faults?: FaultSource): void {
    const { drives, files } = this.#shared;
    checkNumber("drive", drive, DRIVES);
    draftArgument("the pack of mount", pack);
    if (faults) aFunction("the faults of mount", faults);
    const other = drives.find((mounted) => mounted?.draft === pack && mounted.number !== drive);
    if (other !== undefined) throw new UsageError(`${pack.medium.name} is already on drive ${other.number}`);
    if ([...files].some((file) => file.drive.number === drive)) throw new UsageError(`drive ${drive} has open files`);
    drives[drive] = new Drive(drive, pack, faults);
  }

  /**
   * Starts a program in a partition, as the conversational loader does. That purges the locks of the partition's last
   * program and of every partition in a load condition. Their open files are left unclosed.
   */
  load(number: number, options: PartitionOptions = {}): Partition {
    checkNumber("partition", number, PARTITIONS);
    options = optionsArgument("load", options, OPTIONS);
    const memory = new Memory(blankMemory(options.size ?? LARGEST_MEMORY), this.common);
    this.#partitions.get(number)?.goToLoad();
    for (const stopped of this.#partitions.values()) if (stopped.isInLoad) stopped.purge();
    const partition = new Partition(new Task(this.#shared, number, options), memory);
    this.#partitions.set(number, partition);
    return partition;
  }

  /** A copy of common with the Record Protect Table at 410 and the Drive Lock Table at 510, as they are now. */
  dumpCommon(): Uint8Array {
    const { recordLocks, driveLocks } = this.#shared;
    const entries = recordLocks.locks().map(({ owner, resource }) => ({ partition: owner, sector: resource }));
    const drives = Array.from({ length: DRIVES }, (_, drive) => driveLocks.locks(drive)[0]?.owner ?? "");
    const dump = this.common.slice();
    dump.set(recordProtectTable.encode({ entries }), RECORD_PROTECT_TABLE);
    dump.set(driveLockTable.encode({ drives }), DRIVE_LOCK_TABLE);
    return dump;
  }
}
