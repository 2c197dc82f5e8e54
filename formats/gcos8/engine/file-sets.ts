import type { Value } from "../../../codecs/layout.ts";
import type { rbcb } from "../layouts/reservation.ts";
import { deleteCurrencies, forget, secure } from "./buffers.ts";
import { Wait, type Steps } from "./dispatcher.ts";
import type { BufferCounts, FileSet, Monitor, Pool, ProcessState } from "./model.ts";
import { fail, failBecause } from "./outcome.ts";
import { checkBufferSpace } from "./pools.ts";

type Rbcb = Value<typeof rbcb>;

export function reservedIn({ sets }: Pool): number {
  return [...sets].reduce((sum, { reserved }) => sum + reserved, 0);
}

export function findSet({ opens }: ProcessState, id: number): FileSet {
  const member = [...opens.values()].find(({ set }) => set.id === id);
  return member?.set ?? fail("illegal file set", `the process has no file set ${id}`);
}

export function checkCounts({ buffers, mostLocked }: BufferCounts): void {
  if (buffers !== 0 && mostLocked > buffers) {
    fail("illegal command block", `${mostLocked} buffers cannot be locked out of ${buffers}`);
  }
}

/** The counts of a file set only ever rise (2.5.2). A DMLK of 0 gives no limit, and lifts none. */
export function raised({ wanted }: FileSet, asked: BufferCounts): BufferCounts {
  const isLimited = wanted.isLimited === true || asked.mostLocked > 0;
  const mostLocked = Math.max(wanted.mostLocked, isLimited ? asked.mostLocked : asked.buffers);
  return { buffers: Math.max(wanted.buffers, asked.buffers, mostLocked), mostLocked, isLimited };
}

function grant(set: FileSet, buffers: number): boolean {
  if (reservedIn(set.pool) - set.reserved + buffers > set.pool.maximum) return false;
  set.reserved = buffers;
  return true;
}

/** Strictly in order of arrival, so that small requests cannot starve a large one. */
function serveQueue({ queue }: Pool): void {
  while (queue.length > 0 && grant(queue[0].set, queue[0].buffers)) queue.shift()?.wait.end("granted");
}

function* queueFor({ limits }: Monitor, set: FileSet, buffers: number): Steps<void> {
  const { pool } = set;
  const wait: Wait = new Wait(limits.bufferWait, () => {
    pool.queue.splice(0, Infinity, ...pool.queue.filter((request) => request.wait !== wait));
    serveQueue(pool);
  });
  pool.queue.push({ set, buffers, wait });
  const wakening = yield wait;
  if (wakening === "cancelled") failBecause("wait cancelled", `the wait for buffers of ${pool.name} was cancelled`);
  if (wakening === "timed out") {
    fail("buffers not available", `${pool.name} could not spare ${buffers} within ${limits.bufferWait} ms`);
  }
}

/** Reserves buffers for a set. If that fails, the set stays as it was. */
export function* reserve(monitor: Monitor, set: FileSet, wanted: BufferCounts): Steps<void> {
  const { pool, reserved: before } = set;
  const { buffers } = wanted;
  if (buffers > pool.maximum) fail("buffers not available", `${pool.name} has at most ${pool.maximum} buffers`);
  if (buffers > before && (pool.queue.length > 0 || !grant(set, buffers))) yield* queueFor(monitor, set, buffers);
  const missing = Math.max(0, reservedIn(pool) - pool.created);
  try {
    checkBufferSpace(monitor, missing * pool.bufferSize);
  } catch (error) {
    set.reserved = Math.min(before, set.reserved);
    serveQueue(pool);
    throw error;
  }
  pool.created += missing;
  set.wanted = wanted;
}

/** Gives the buffers of a flushed set back to its pool. */
export function giveBack(set: FileSet): void {
  for (const member of set.members) deleteCurrencies(member);
  for (const buffer of set.buffers) forget(set, buffer);
  set.reserved = 0;
  serveQueue(set.pool);
}

export function dissolve(set: FileSet): void {
  set.pool.queue.find((request) => request.set === set)?.wait.abandon("cancelled");
  giveBack(set);
  set.pool.sets.delete(set);
}

/** DRSB.F */
export function* reserveBuffers(process: ProcessState, block: Rbcb): Steps<void> {
  checkCounts(block);
  const set = findSet(process, block.fileSet);
  yield* reserve(process.monitor, set, raised(set, block));
}

/** DRMB.F */
export function removeBuffers(process: ProcessState, block: Rbcb): void {
  const set = findSet(process, block.fileSet);
  secure(process.monitor, [...set.members], false);
  giveBack(set);
}
