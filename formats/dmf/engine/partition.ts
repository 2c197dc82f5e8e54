import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { isAddress, type Address } from "../../../codecs/notations/system-ten.ts";
import { aFunction, aNumber, aString } from "../../media/options.ts";
import { PLAIN_FCB } from "../layouts/fcb-parts.ts";
import { pofcb94 } from "../layouts/pofcb.ts";
import { entryOf, subroutines, type Subroutine } from "../linkage.ts";
import {
  enter,
  nextInstruction,
  readCallingSequence,
  returnAddress,
  storeErrorExit,
  type CallingSequence,
} from "./calling-sequence.ts";
import { FcbCalls } from "./fcb-calls.ts";
import { openFile, type OpenOptions, type OpenResult } from "./file.ts";
import type { Memory } from "./memory.ts";
import type { Failed, Normal, Result, Waiting } from "./outcome.ts";
import { fetchOverlay, type Execute, type NotFound } from "./overlay.ts";
import type { Task } from "./task.ts";

export type OverlayResult = Normal | Execute | NotFound | Failed | Waiting;

/** What came of a branch into LIOCS-C. `next` is where the program goes on. */
export type Executed = (Result | OverlayResult) & { readonly next: Address };

/** Finds where one branch's outcome leads. */
type Exits = (result: Result | OverlayResult) => Executed;

/** The condition code with which RETRY tries again. */
const TRY_AGAIN = 2;

/** One of the machine's up to twenty programs, with its memory and its console. */
export class Partition {
  readonly number: number;
  /** One ASCII character a byte. */
  readonly memory: Uint8Array;
  readonly #task: Task;
  readonly #memory: Memory;
  readonly #fcbs: FcbCalls;
  /** Of each operation that a branch began, and that awaits RETRY. */
  readonly #exits = new WeakMap<object, Exits>();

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
  execute(location: number): Result & { readonly next: Address };
  /**
   * The same for any branch into the transfer vector, which may be to OVLAY or RETRY. `location` may also be an
   * entry's own address, where the caller has taken the branch and stored its link.
   */
  execute(location: Address, conditionCode?: number): Executed;
  execute(location: Address, conditionCode: number = TRY_AGAIN): Executed {
    if (!isAddress(location))
      refuseArgument("the location of execute", 'a number, or a string such as "1000C"', location);
    conditionCode = aNumber("the condition code of execute", conditionCode);
    this.#task.requireRunning();
    const entry = enter(this.#memory, location, conditionCode);
    if (entry === "RETRY") return this.#resume(location, conditionCode);
    if (entry === "OVLAY") return this.#leave(this.overlay(), (result) => this.#afterOverlay(result, location));
    const operands = location === entryOf(entry) ? returnAddress(this.#memory) : nextInstruction(location);
    const sequence = readCallingSequence(this.#memory, operands);
    return this.#leave(this.call(entry, sequence.fcb), (result) => this.#afterCall(result, sequence, location));
  }

  /** RETRY, after status X. Condition code 2 tries again, and gives what that call gives; any other gives status 1. */
  retry(conditionCode: number): Result | OpenResult | OverlayResult {
    return this.#task.retry(conditionCode === TRY_AGAIN) as Result | OpenResult | OverlayResult;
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

  #leave(result: Result | OverlayResult, exits: Exits): Executed {
    const { pending } = this.#task;
    if (pending !== undefined && result.condition === "drive-not-ready") this.#exits.set(pending, exits);
    return exits(result);
  }

  /** An operation that no branch began has no exits, and the program goes on after its branch to RETRY. */
  #resume(location: Address, conditionCode: number): Executed {
    const { pending } = this.#task;
    const exits = pending && this.#exits.get(pending);
    const result = this.retry(conditionCode);
    if (result.exit === "wait") return { ...result, next: location };
    return exits === undefined ? { ...result, next: nextInstruction(location) } : this.#leave(result, exits);
  }

  #afterCall(result: Result | OverlayResult, sequence: CallingSequence, location: Address): Executed {
    if (result.exit === "error") {
      storeErrorExit(this.#memory, sequence);
      return { ...result, next: sequence.error };
    }
    if (result.exit !== "eof") return { ...result, next: result.exit === "wait" ? location : sequence.normal };
    const fcb = this.#memory.at(sequence.fcb, PLAIN_FCB, "the FCB");
    return { ...result, next: pofcb94.get(fcb, 0, "eofRoutine") as Address };
  }

  /** OVLAY has no error exit, so a program whose module was not loaded stays at its branch. */
  #afterOverlay(result: Result | OverlayResult, location: Address): Executed {
    if (result.exit === "execute") return { ...result, next: result.address };
    return { ...result, next: result.exit === "normal" ? returnAddress(this.#memory) : location };
  }
}
