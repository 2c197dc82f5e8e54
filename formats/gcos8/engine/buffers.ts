import type { FileSet, Monitor, OpenFile, PoolBuffer } from "./model.ts";
import { failBecause } from "./outcome.ts";
import {
  addInterval,
  intervalCount,
  readInterval,
  save,
  storeAdded,
  writeAfterImages,
  writeInterval,
} from "./transfers.ts";

function bufferOf({ reservation: { file } }: OpenFile, interval: number): PoolBuffer | undefined {
  return file.buffers.get(Math.floor(interval / file.intervalsPerBuffer));
}

/** The buffer's own words, if the control interval is in memory. */
export function wordsOf(open: OpenFile, interval: number): number[] | undefined {
  return bufferOf(open, interval)?.intervals[interval % open.reservation.file.intervalsPerBuffer];
}

export function lockedBuffers({ members }: FileSet): Set<PoolBuffer | undefined> {
  return new Set([...members].flatMap((open) => [...open.locked.keys()].map((interval) => bufferOf(open, interval))));
}

/** Writes what was changed through one open file: all of it, or what lies in one buffer. */
function flush(open: OpenFile, only?: PoolBuffer): void {
  for (const interval of [...open.changed].sort((left, right) => left - right)) {
    const words = wordsOf(open, interval);
    if (words !== undefined && (only === undefined || bufferOf(open, interval) === only)) {
      writeInterval(open, interval, words);
    }
  }
}

/** Flushes files and saves them, with their journals, in one step. */
export function secure(monitor: Monitor, opens: readonly OpenFile[], withAfterImages: boolean): void {
  for (const open of opens) {
    flush(open);
    storeAdded(open);
    if (withAfterImages) writeAfterImages(open);
  }
  save(monitor);
}

/** Takes a flushed buffer from a set. */
export function forget(set: FileSet, buffer: PoolBuffer): void {
  set.buffers.delete(buffer);
  if (--buffer.users === 0) buffer.file.buffers.delete(buffer.index);
}

export function deleteCurrencies(open: OpenFile): void {
  open.locked.clear();
  open.position = undefined;
}

/** Evicts the least recently used buffer, if the set has no other to spare. */
function makeRoom(set: FileSet): void {
  if (set.buffers.size < set.reserved) return;
  const locked = lockedBuffers(set);
  for (const buffer of set.buffers) {
    if (locked.has(buffer)) continue;
    for (const member of set.members) flush(member, buffer);
    forget(set, buffer);
    return;
  }
}

function readBuffer(open: OpenFile, interval: number): PoolBuffer {
  const { file } = open.reservation;
  const index = Math.floor(interval / file.intervalsPerBuffer);
  const first = index * file.intervalsPerBuffer;
  const length = Math.min(file.intervalsPerBuffer, intervalCount(open) - first);
  const intervals = Array.from({ length }, (_, at) => readInterval(open, first + at));
  const buffer = { file, index, intervals, users: 0 };
  file.buffers.set(index, buffer);
  return buffer;
}

export function checkLockLimit(open: OpenFile, interval: number): void {
  const locked = lockedBuffers(open.set);
  const { mostLocked } = open.set.wanted;
  if (locked.size >= mostLocked && !locked.has(bufferOf(open, interval))) {
    failBecause("too many buffers locked", `the file set of ${open.fileCode} may lock only ${mostLocked} at once`);
  }
}

/** Brings a control interval into one of its set's buffers. The lock limit ensures that one can be evicted. */
export function load(open: OpenFile, interval: number): number[] {
  const { set } = open;
  let buffer = bufferOf(open, interval);
  if (buffer === undefined || !set.buffers.delete(buffer)) {
    makeRoom(set);
    buffer ??= readBuffer(open, interval);
    buffer.users++;
  }
  set.buffers.add(buffer);
  const words = wordsOf(open, interval);
  if (words !== undefined) return words;
  open.hadError = true;
  return failBecause("control interval unreadable", `${open.fileCode} is damaged at control interval ${interval}`);
}

/** Like `load`, for the control interval after the last, which it adds. It counts as changed, so that it is journalised. */
export function loadNew(open: OpenFile, interval: number): number[] {
  // An eviction may fail, and the file must not have grown by then.
  const buffer = bufferOf(open, interval);
  if (buffer === undefined || !open.set.buffers.has(buffer)) makeRoom(open.set);
  addInterval(open);
  buffer?.intervals.push(readInterval(open, interval));
  open.changed.add(interval);
  return load(open, interval);
}
