import { isWord } from "../../../codecs/notations/word-text.ts";
import { refuseArgument } from "../../../codecs/arguments.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { oneOf } from "../../media/options.ts";
import type { Level } from "../layouts/fields.ts";
import { checkLockLimit, load, loadNew, wordsOf } from "./buffers.ts";
import { mayUpdate, missingClaim, releaseIntervals, take } from "./concurrency.ts";
import { atOnce, attempt, type Steps } from "./dispatcher.ts";
import { reserve } from "./file-sets.ts";
import type { Entry, Intent, OpenFile, ProcessState } from "./model.ts";
import { fail, failBecause, type Reply } from "./outcome.ts";
import { opensOf } from "./structures.ts";
import { intervalCount } from "./transfers.ts";

/**
 * The entry descriptor of a file opened with Buffer Management. That domain's own specification is not at hand, so
 * these calls are Platter's, and have no command blocks.
 */
export class BufferedFile implements Entry {
  readonly domain = "Buffer Management";
  readonly #process: ProcessState;
  readonly #place: Pick<OpenFile, "allocation" | "reservation">;

  /** @internal */
  constructor(
    place: Pick<OpenFile, "allocation" | "reservation">,
    readonly level: Level,
    readonly fileCode: string,
    /** DFID */
    readonly fileId: number,
    /** DFST */
    readonly fileSet: number,
    /** In words. */
    readonly intervalSize: number,
  ) {
    this.#process = place.reservation.process;
    this.#place = place;
  }

  /** How many control intervals the file has. They count from 0. */
  get intervals(): number {
    return intervalCount(this.#place);
  }

  /**
   * Locks a control interval in its buffer, and gives a copy of its words. It may wait for buffers or for a lock.
   * In load mode, to get the one after the last for update adds it.
   */
  get(interval: number, intent: Intent = "read"): Reply<{ words: number[] }> {
    if (intent !== "read" && intent !== "update") oneOf(["read", "update"])("the intent of get", intent);
    return this.#run(this.#get(interval, intent));
  }

  /** Replaces words of a control interval that is locked for update, starting at word `at`. */
  change(interval: number, words: readonly number[], at: number = 0): Reply {
    if (typeof words?.forEach !== "function") refuseArgument("the words of change", "an array", words);
    return this.#run(
      atOnce(() => {
        const open = this.#open();
        const held = open.locked.get(interval) === "update" ? wordsOf(open, interval) : undefined;
        if (held === undefined) failBecause("control interval not locked", `get ${interval} for update first`);
        if (!isWithin(at, 0, held.length - words.length) || !Array.from(words).every(isWord)) {
          failBecause("words do not fit", `a control interval holds ${held.length} whole numbers of 36 bits`);
        }
        words.forEach((word, index) => (held[at + index] = word));
        open.changed.add(interval);
      }),
    );
  }

  /** Lets the buffer be evicted. Any lock against other processes lasts until the next commitment point. */
  unlock(interval: number): Reply {
    return this.#run(
      atOnce(() => {
        if (!this.#open().locked.delete(interval))
          failBecause("control interval not locked", `${interval} is not held`);
      }),
    );
  }

  #run<Result>(steps: Steps<Result>): Reply<Result> {
    return this.#process.monitor.dispatcher.start(this.#process, attempt(this.#process, steps));
  }

  #open(): OpenFile {
    return this.#process.opens.get(this) ?? fail("illegal entry descriptor", `${this.fileCode} has been closed`);
  }

  *#get(interval: number, intent: Intent): Steps<{ words: number[] }> {
    const open = this.#open();
    const { reservation, allocation } = open;
    const { intervals } = this;
    if (!isWithin(interval, 0, open.isLoading && intent === "update" ? intervals : intervals - 1)) {
      const range = intervals === 0 ? "none yet" : `0 to ${intervals - 1}`;
      const hint = open.isLoading ? `; get ${intervals} for update to add one` : "";
      failBecause("no such control interval", `${this.fileCode} has ${range}, not ${interval}${hint}`);
    }
    if (intent === "update" && !(allocation.mayWrite && mayUpdate(reservation))) {
      fail("permission not granted", `${this.fileCode} is allocated or reserved for reading only`);
    }
    checkLockLimit(open, interval);
    yield* this.#prepare(open, interval, intent);
    // Another process may have added it during a wait.
    const isNew = interval === this.intervals;
    const words = [...(isNew ? loadNew(open, interval) : load(open, interval))];
    if (open.locked.get(interval) !== "update") open.locked.set(interval, intent);
    open.position = interval;
    return { words };
  }

  /** During a wait, another process's global function may take back what was gained, or close the file. */
  *#prepare({ reservation, set }: OpenFile, interval: number, intent: Intent): Steps<void> {
    const process = this.#process;
    for (;;) {
      const claim = missingClaim(reservation, { interval, intent });
      if (claim !== undefined) yield* take(reservation, claim);
      else if (set.reserved < set.wanted.buffers) yield* reserve(process.monitor, set, set.wanted);
      else return;
      if (opensOf(process, reservation.file).length === 0) releaseIntervals(reservation);
      this.#open();
    }
  }
}
