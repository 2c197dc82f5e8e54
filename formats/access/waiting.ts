import { aFunction } from "../media/options.ts";
import type { EngineOutcome } from "./outcome.ts";

/**
 * Makes a call, and makes it again after each wait. `sleep` ends with nothing when the caller's turn has come, or
 * with the outcome of a wait that was given up.
 */
export async function untilDone<Outcome extends Partial<EngineOutcome>>(
  call: () => Outcome,
  sleep: (waiting: Outcome) => Promise<Outcome | undefined>,
): Promise<Outcome> {
  aFunction("the call of wait", call);
  for (;;) {
    const outcome = call();
    if (outcome.condition !== "waiting") return outcome;
    const last = await sleep(outcome);
    if (last !== undefined) return last;
  }
}
