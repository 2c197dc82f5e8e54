import type { Clock } from "./clock.ts";
import { fail, Refusal, success, type Outcome, type Reply } from "./outcome.ts";

export type Wakening = "granted" | "cancelled" | "timed out";

/** A place in some queue. */
export class Wait {
  onEnd: ((wakening: Wakening) => void) | undefined;

  constructor(
    readonly milliseconds: number,
    /** Leaves the queue. */
    private readonly withdraw: () => void,
  ) {}

  /** Only the first ending counts. */
  end(wakening: Wakening): void {
    const { onEnd } = this;
    this.onEnd = undefined;
    onEnd?.(wakening);
  }

  abandon(wakening: Exclude<Wakening, "granted">): void {
    this.end(wakening);
    this.withdraw();
  }
}

/** A function of the engine. It yields where the real one would put its process to sleep. */
export type Steps<Result> = Generator<Wait, Result, Wakening>;

export interface Sleeper {
  wait: Wait | undefined;
  hasEnded: boolean;
}

/** Runs a function for a process, and turns its refusal into a value. */
export function* attempt<Result>(sleeper: Sleeper, steps: Steps<Result>): Steps<Outcome<Result>> {
  try {
    if (sleeper.hasEnded) fail("illegal function", "the process has ended");
    if (sleeper.wait !== undefined) fail("illegal function", "the process is still waiting in an earlier call");
    return success(yield* steps);
  } catch (error) {
    if (error instanceof Refusal) return error.failure;
    throw error;
  }
}

/** A function that never waits, as steps. */
export function* atOnce<Result>(perform: () => Result): Steps<Result> {
  yield* [];
  return perform();
}

/** Runs one call at a time: a process that is woken goes on only when the call that woke it is over. */
export class Dispatcher {
  readonly #ready: (() => void)[] = [];
  #isBusy = false;

  constructor(private readonly clock: Clock) {}

  start<Result>(sleeper: Sleeper, steps: Steps<Outcome<Result>>): Reply<Result> {
    return this.#inTurn(() => {
      const step = steps.next();
      return step.done === true ? step.value : this.#park(sleeper, steps, step.value);
    });
  }

  cancel({ wait }: Sleeper): void {
    this.#inTurn(() => wait?.abandon("cancelled"));
  }

  #park<Result>(sleeper: Sleeper, steps: Steps<Outcome<Result>>, first: Wait): Reply<Result> {
    let outcome: Outcome<Result> | undefined;
    const done = new Promise<Outcome<Result>>((resolve) => {
      const resume = (wakening: Wakening): void => {
        const step = steps.next(wakening);
        if (step.done === true) resolve((outcome = step.value));
        else this.#sleep(sleeper, step.value, resume);
      };
      this.#sleep(sleeper, first, resume);
    });
    return {
      ok: false,
      condition: "waiting",
      summary: "the call has to wait for another process",
      done,
      get outcome() {
        return outcome;
      },
    };
  }

  #sleep(sleeper: Sleeper, wait: Wait, resume: (wakening: Wakening) => void): void {
    const stopTimer = this.clock.after(wait.milliseconds, () => this.#inTurn(() => wait.abandon("timed out")));
    sleeper.wait = wait;
    wait.onEnd = (wakening) => {
      stopTimer();
      this.#ready.push(() => {
        sleeper.wait = undefined;
        resume(wakening);
      });
    };
  }

  /** An access method calls the engine from inside a call, so turns nest. */
  #inTurn<Result>(work: () => Result): Result {
    if (this.#isBusy) return work();
    this.#isBusy = true;
    try {
      const result = work();
      while (this.#ready.length > 0) this.#ready.shift()?.();
      return result;
    } finally {
      this.#isBusy = false;
    }
  }
}
