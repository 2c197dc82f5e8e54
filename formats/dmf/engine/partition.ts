import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { Address } from "../../../codecs/notations/system-ten.ts";
import { aFunction, aString } from "../../media/options.ts";
import { PLAIN_FCB } from "../layouts/fcb-parts.ts";
import { pofcb94 } from "../layouts/pofcb.ts";
import { readCallingSequence, storeErrorExit, subroutines, type Subroutine } from "./calling-sequence.ts";
import { FcbCalls } from "./fcb-calls.ts";
import { openFile, type OpenOptions, type OpenResult } from "./file.ts";
import type { Memory } from "./memory.ts";
import type { Failed, Normal, Result, Waiting } from "./outcome.ts";
import { fetchOverlay, type Execute, type NotFound } from "./overlay.ts";
import type { Task } from "./task.ts";

export type OverlayResult = Normal | Execute | NotFound | Failed | Waiting;

/** One of the machine's up to twenty programs, with its memory and its console. */
export class Partition {
  readonly number: number;
  /** One ASCII character a byte. */
  readonly memory: Uint8Array;
  readonly #task: Task;
  readonly #memory: Memory;
  readonly #fcbs: FcbCalls;

  /** @internal */
  constructor(task: Task, memory: Memory) {
    [this.number, this.memory] = [task.partition, memory.partition];
    [this.#task, this.#memory, this.#fcbs] = [task, memory, new FcbCalls(task, memory)];
  }

  /** Whether its program has stopped. Its locks stay until the loader runs. */
  get isInLoad(): boolean {
    return this.#task.isInLoad;
  }

  /** Opens `POOL.FILE`, or a file of the default pool, without an FCB. */
  open(name: string, options: OpenOptions = {}): OpenResult {
    return openFile(this.#task, name, options);
  }

  /** Calls a subroutine for the FCB at a location. Records and keys go through the areas that the FCB names. */
  call(subroutine: Subroutine, fcb: number): Result {
    const name = findByName(
      "LIOCS-C subroutine",
      aString("the subroutine of partition.call", subroutine),
      subroutines,
      String,
    );
    if (typeof fcb !== "number") throw new UsageError("an FCB must lie in the partition");
    return name === "OPEN" ? this.#fcbs.open(fcb) : this.#fcbs.call(name, fcb);
  }

  /** Carries out the assembled macro call at a location. `next` is where the program goes on. */
  execute(location: number): Result & { readonly next: Address } {
    const sequence = readCallingSequence(this.#memory, location);
    const result = this.call(sequence.subroutine, sequence.fcb);
    if (result.exit === "error") storeErrorExit(this.#memory, sequence);
    const eof = pofcb94.get(this.#memory.at(sequence.fcb, PLAIN_FCB, "the FCB"), 0, "eofRoutine") as Address;
    return { ...result, next: { normal: sequence.normal, error: sequence.error, eof, wait: location }[result.exit] };
  }

  /** RETRY, after status X. Condition code 2 tries again, and gives what that call gives; any other gives status 1. */
  retry(conditionCode: number): Result | OpenResult | OverlayResult {
    return this.#task.retry(conditionCode === 2) as Result | OpenResult | OverlayResult;
  }

  /** OVLAY: loads the SYSPOL module whose name is at locations 25 to 30. */
  overlay(): OverlayResult {
    return this.#task.start({ run: (operation) => fetchOverlay(operation, this.#memory) }, (result) => {
      if (result.exit === "load") this.goToLoad();
      return result;
    });
  }

  /** Stops the program, as a program check does. */
  goToLoad(): void {
    this.#task.isInLoad = true;
  }

  /** Repeats a call until it no longer has to wait, sleeping on the lock in between. */
  wait<Done extends { readonly exit: string }>(call: () => Done | Waiting): Promise<Done | Waiting> {
    return this.#task.wait(aFunction("the call of wait", call));
  }

  /** @internal */
  purge(): void {
    this.#task.purge();
  }
}
