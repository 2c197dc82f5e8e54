// While the program holds a lock, Ctrl-C must wait. Node runs a handler only between synchronous steps, never in one.
import { setImmediate as nextTurn } from "node:timers/promises";
import { hostOperations, type Operations } from "../formats/media/host/operations.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What must be let go before the program ends. */
const cleanUps = new Set<() => void>();
let isListening = false;

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, end);
  isListening = false;
}

/** Ends by the signal itself, so that a shell's loop stops too. */
function end(signal: NodeJS.Signals): void {
  for (const cleanUp of cleanUps) cleanUp();
  stopListening();
  process.kill(process.pid, signal);
}

function listen(): void {
  if (!isListening) for (const signal of SIGNALS) process.on(signal, end);
  isListening = true;
}

/** The host's operations, which hold signals back from the first file that they make: a write's lock. */
export const uninterrupted: Operations = {
  ...hostOperations,
  create(path, mode) {
    listen();
    return hostOperations.create(path, mode);
  },
};

/** Has `cleanUp` run if a signal ends the program. The result takes that back. */
export function whenInterrupted(cleanUp: () => void): () => void {
  cleanUps.add(cleanUp);
  return () => cleanUps.delete(cleanUp);
}

/** Ends the program if a signal has been held back. */
export async function heedSignals(): Promise<void> {
  // The first turn may begin after the loop has looked for signals.
  for (let turn = 0; isListening && turn < 2; turn++) await nextTurn();
}

/** Lets signals end the program at once again. */
export async function releaseSignals(): Promise<void> {
  await heedSignals();
  stopListening();
}
