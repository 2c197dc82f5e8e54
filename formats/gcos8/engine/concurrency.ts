import { Wait, type Steps } from "./dispatcher.ts";
import type { Intent, LockMode, Reservation } from "./model.ts";
import { failBecause } from "./outcome.ts";

/**
 * The modes that may be held together. The specification only names the reservation types, so this is inferred:
 * a reader of the whole file takes no interval locks, and so can admit nobody who writes.
 */
const COMPANIONS: Readonly<Record<LockMode, readonly LockMode[]>> = {
  "exclusive file": [],
  "shared file": ["shared file", "shared intervals"],
  "shared intervals": ["shared file", "shared intervals", "shared and exclusive intervals", "exclusive intervals"],
  "shared and exclusive intervals": ["shared intervals", "shared and exclusive intervals", "exclusive intervals"],
  "exclusive intervals": ["shared intervals", "shared and exclusive intervals", "exclusive intervals"],
  read: ["read"],
  update: [],
};

export function areCompatible(held: LockMode, wanted: LockMode): boolean {
  return COMPANIONS[held].includes(wanted);
}

export interface Claim {
  readonly resource: string;
  readonly mode: LockMode;
}

export function mayUpdate({ type }: Reservation): boolean {
  return type !== "shared file" && type !== "shared intervals";
}

function fileClaim({ file, type }: Reservation): Claim | undefined {
  if (type === "none") return undefined;
  return { resource: `file ${file.key}`, mode: file.flags.sharable ? type : "exclusive file" };
}

function intervalClaim({ file, type }: Reservation, interval: number, intent: Intent): Claim | undefined {
  if (!type.endsWith("intervals") || interval < file.firstControlled) return undefined;
  const mode = type === "exclusive intervals" ? "update" : intent;
  return { resource: `file ${file.key}, control interval ${interval}`, mode };
}

/** The first lock that the process lacks for the file, or for one of its control intervals. */
export function missingClaim(reservation: Reservation, use?: { interval: number; intent: Intent }): Claim | undefined {
  const { process } = reservation;
  const isHeld = ({ resource, mode }: Claim): boolean =>
    process.monitor.locks
      .locks(resource)
      .some((lock) => lock.owner === process && (mode !== "update" || lock.mode === mode));
  const claims = [fileClaim(reservation), use && intervalClaim(reservation, use.interval, use.intent)];
  return claims.find((claim) => claim !== undefined && !isHeld(claim));
}

/** Takes a lock, waiting for as long as the reservation's timer allows. */
export function* take({ process, milliseconds }: Reservation, { resource, mode }: Claim): Steps<void> {
  const { locks } = process.monitor;
  if (locks.acquire(process, resource, mode)) return;
  if (milliseconds === 0) failBecause("timer ran out", `${resource} is in use, and the timer is 0`);
  const wait = new Wait(milliseconds, () => locks.cancel(process));
  if (locks.enqueue(process, resource, mode, (result) => wait.end(result)) === "deadlock") {
    failBecause("deadlock", `${resource} is held by a process that waits for this one`);
  }
  const wakening = yield wait;
  if (wakening === "timed out") failBecause("timer ran out", `${resource} was still in use after ${milliseconds} ms`);
  if (wakening === "cancelled") failBecause("wait cancelled", `the wait for ${resource} was cancelled`);
}

export function releaseIntervals({ process, file }: Reservation): void {
  process.monitor.locks.releaseAll(process, (resource) => resource.startsWith(`file ${file.key},`));
}

export function releaseFile({ process, file }: Reservation): void {
  process.monitor.locks.releaseAll(process, (resource) => resource.startsWith(`file ${file.key}`));
}
