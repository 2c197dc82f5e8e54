import { UsageError } from "../../../codecs/errors.ts";
import type { WaitResult } from "../../access/lock-table.ts";
import type { EngineOutcome } from "../../access/outcome.ts";
import { untilDone } from "../../access/waiting.ts";
import { BrokenChain } from "../volume/sectors.ts";
import type { Common } from "./common.ts";
import { DiscError } from "./drive.ts";
import { Busy, NotReady, Operation, type Operator } from "./operation.ts";
import { failed, waiting, type Failed, type Result, type Waiting } from "./outcome.ts";
import type { OpenFile } from "./position.ts";

interface Exit extends Partial<EngineOutcome> {
  readonly exit: string;
}

/** An operation that can be tried any number of times, since it changes nothing until it completes. */
export interface Job<Done extends Exit = Result> {
  readonly file?: OpenFile;
  run(operation: Operation): Done;
  /** The outcome of a disc error at an address; status 1 by default. */
  onDiscError?(address: number): Failed;
}

/** An operation that met a drive that was not ready, and awaits RETRY. */
interface Pending {
  readonly file: OpenFile | undefined;
  readonly drive: number;
  resume(again: boolean): Exit;
}

/** Status 1. Like any other end of an operation, it unlocks the file's record. */
function givenUp({ file }: Job<Exit>): Failed {
  if (file !== undefined) file.at.locked = undefined;
  return failed("1");
}

/** Runs one program's operations, and keeps its locks in step with them. */
export class Task {
  isInLoad = false;
  #pending: Pending | undefined;
  #obstacle: Busy | undefined;

  constructor(
    readonly common: Common,
    readonly partition: number,
    private readonly operator: Operator,
  ) {}

  /** The operation that awaits RETRY. */
  get pending(): object | undefined {
    return this.#pending;
  }

  /** Runs a job. `finish` makes the caller's result of the outcome, now and again after any RETRY. */
  start<Done extends Exit, Final extends Exit>(
    job: Job<Done>,
    finish: (outcome: NoInfer<Done> | Failed | Waiting) => Final,
  ): Final {
    this.requireRunning();
    this.common.showLocks();
    // Other files may still be used and closed while one awaits RETRY.
    if (this.#pending?.file === undefined || this.#pending.file === job.file) this.#abandonRetry();
    const resume = (again: boolean): Final => (again ? this.start(job, finish) : finish(givenUp(job)));
    try {
      const outcome = this.#attempt(job, resume);
      if ("message" in outcome && outcome.message !== undefined) this.operator.display?.(outcome.message);
      return finish(outcome);
    } finally {
      this.releaseIdleLocks();
    }
  }

  retry(again: boolean): Exit {
    this.requireRunning();
    const pending = this.#pending;
    if (pending === undefined) return failed("B");
    this.#pending = undefined;
    const result = pending.resume(again);
    if (result.exit === "wait") this.#pending = pending;
    this.releaseIdleLocks();
    return result;
  }

  requireRunning(): void {
    if (this.isInLoad) throw new UsageError(`the program in partition ${this.partition} has stopped; load another`);
  }

  wait<Done extends Exit>(call: () => Done | Waiting): Promise<Done | Waiting> {
    const attempt = (): Done | Waiting => {
      this.#obstacle = undefined;
      return call();
    };
    return untilDone(attempt, async (outcome) => {
      const obstacle = this.#obstacle;
      if (obstacle === undefined) return outcome;
      const ended = await this.#sleepOn(obstacle);
      return ended === "granted" ? undefined : waiting(obstacle.on, ended);
    });
  }

  purge(): void {
    this.#pending = undefined;
    this.common.purge(this.partition);
  }

  /** Between operations a partition keeps only its files' record locks, and the drive of an unfinished transfer. */
  releaseIdleLocks(): void {
    const { common, partition } = this;
    const files = [...common.files].filter((file) => file.partition === partition);
    const isInUse = (address: number): boolean =>
      files.some(({ drive, at }) => at.locked !== undefined && drive.addressOf(at.locked) === address);
    common.recordLocks.releaseAll(partition, (address) => !isInUse(address));
    common.driveLocks.releaseAll(partition, (drive) => drive !== this.#pending?.drive);
    common.systemLock.releaseAll(partition);
    common.showLocks();
  }

  /**
   * The lock is handed back the moment it is granted, and the call starts afresh. A sleeper that kept it would block
   * other searches that only pass that record, and they would block it in turn for ever.
   */
  #sleepOn({ locks, resource }: Busy): Promise<WaitResult> {
    return new Promise((resolve) => {
      const wake = (result: WaitResult): void => {
        if (result === "granted") this.releaseIdleLocks();
        resolve(result);
      };
      const result = locks.enqueue(this.partition, resource, undefined, wake);
      if (result !== "waiting") wake(result);
    });
  }

  #abandonRetry(): void {
    const file = this.#pending?.file;
    if (file !== undefined) file.state = "abandoned";
    this.#pending = undefined;
  }

  #attempt<Done extends Exit>(job: Job<Done>, resume: Pending["resume"]): Done | Failed | Waiting {
    const operation = new Operation(this.common, this.partition, this.operator);
    try {
      const result = job.run(operation);
      operation.commit();
      return result;
    } catch (error) {
      // The indexes in memory may have changes that never reached the disc.
      if (!(error instanceof Busy)) job.file?.entries.clear();
      return this.#interrupted(job, resume, operation, error);
    }
  }

  #interrupted(job: Job<Exit>, resume: Pending["resume"], operation: Operation, error: unknown): Failed | Waiting {
    if (error instanceof Busy) {
      this.#obstacle = error;
      return waiting(error.on);
    }
    if (error instanceof NotReady) {
      if (error.isFlagged) return givenUp(job);
      this.#abandonRetry();
      this.#pending = { file: job.file, drive: error.drive, resume };
      return failed("X");
    }
    if (!(error instanceof DiscError || error instanceof BrokenChain)) throw error;
    const address = error instanceof DiscError ? error.address : (operation.latest?.drive.addressOf(error.sector) ?? 0);
    return job.onDiscError?.(address) ?? givenUp(job);
  }
}
