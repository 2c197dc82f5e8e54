import { bytesArgument, refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { PARTITIONS } from "../../../codecs/notations/system-ten.ts";
import { draftArgument } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { aFunction, aNumber, optionsArgument, type Shape } from "../../media/options.ts";
import { DRIVES } from "../layouts/common.ts";
import { Common } from "./common.ts";
import { Drive, type FaultSource } from "./drive.ts";
import { Memory, memoryFor } from "./memory.ts";
import type { Operator } from "./operation.ts";
import { Partition } from "./partition.ts";
import { Task } from "./task.ts";

export interface PartitionOptions extends Operator {
  /** Characters of memory; 10,000 by default. */
  readonly size?: number;
  /** The caller's own memory, as one ASCII character a byte. It is used in place, and is not cleared. */
  readonly memory?: Uint8Array;
}

export interface MachineOptions {
  /** The caller's own common, of 7,000 to 10,000 characters. LIOCS-C's tables and transfer vector are put into it. */
  readonly common?: Uint8Array;
}

const OPTIONS: Shape<PartitionOptions> = {
  size: aNumber,
  memory: bytesArgument,
  display: aFunction,
  respond: aFunction,
};
const MACHINE_OPTIONS: Shape<MachineOptions> = { common: bytesArgument };

function checkNumber(what: string, number: number, count: number): void {
  if (Number.isInteger(number) && number >= 0 && number < count) return;
  if (typeof number !== "number") refuseArgument(`the ${what}`, "a number", number);
  throw new UsageError(`${what}s are numbered from 0 to ${count - 1}, not ${number}`);
}

/** A System Ten with LIOCS-C in common: its drives, its partitions, and the locks between them. */
export class LiocsC {
  /** Common, as one ASCII character a byte, with the lock tables at 410 and 510 and the transfer vector at 1000. */
  readonly common: Uint8Array;
  readonly #shared: Common;
  readonly #partitions = new Map<number, Partition>();

  constructor(options: MachineOptions = {}) {
    this.common = memoryFor("common", optionsArgument("new LiocsC", options, MACHINE_OPTIONS).common);
    this.#shared = new Common(this.common);
  }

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
    const memory = new Memory(memoryFor("a partition", options.memory, options.size), this.common);
    this.#partitions.get(number)?.goToLoad();
    for (const stopped of this.#partitions.values()) if (stopped.isInLoad) stopped.purge();
    const partition = new Partition(new Task(this.#shared, number, options), memory);
    this.#partitions.set(number, partition);
    return partition;
  }

  /** A copy of common as it is now. */
  dumpCommon(): Uint8Array {
    this.#shared.showLocks();
    return Uint8Array.from(this.common);
  }
}
