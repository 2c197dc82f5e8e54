import { isWithin } from "../../../codecs/ranges.ts";
import { IndexDamage, type IndexEntry } from "../indexes/record-index.ts";
import type { Access } from "./access.ts";
import type { LiveIndex } from "./live-index.ts";
import { failure, type Failure } from "./outcome.ts";

/** A record that the task may have. `slot` is a view of it and its status, good until the next write. */
export interface Found {
  readonly ok: true;
  readonly number: number;
  readonly slot: Uint8Array;
}

export interface FoundByEntry extends Found {
  readonly entry: IndexEntry;
}

export function outsideFile({ file }: Access, number: number): Failure | undefined {
  if (isWithin(number, 1, file.data.capacity)) return undefined;
  return failure("end of medium", `${file.name} has records 1 to ${file.data.capacity}, and no record ${number}`);
}

export function noData({ file }: Access, number: number): Failure {
  return failure("no data", `record ${number} of ${file.name} is free`);
}

export function keyNotFound({ file }: Access): Failure {
  return failure("key not found", `the index of ${file.name} has no such key`);
}

export function endOfFile({ file }: Access): Failure {
  return failure("end of file", `${file.name} has no further record`);
}

/** The record with a relative key, used or free. */
export function slotAt(access: Access, number: number): Found | Failure {
  const slot =
    outsideFile(access, number) ?? access.transaction.protection.obstacle(access, number) ?? access.file.slot(number);
  return slot instanceof Uint8Array ? { ok: true, number, slot } : slot;
}

export function usedAt(access: Access, number: number): Found | Failure {
  const found = slotAt(access, number);
  return !found.ok || access.file.isUsed(found.slot) ? found : noData(access, number);
}

/** The first record from `first` to `last` that is not simply free, or 0. A discard that may yet be undone counts. */
export function nextOccupied(access: Access, first: number, last: number): number {
  const { file, transaction } = access;
  for (let number = first; number <= last; number++) {
    const slot = file.slot(number);
    if (!(slot instanceof Uint8Array) || file.isUsed(slot) || transaction.protection.isTaken(access, number))
      return number;
  }
  return 0;
}

/** The record that an index gives for a key, which must be there and have that key. */
function indexed(access: Access, index: LiveIndex, key: Uint8Array, number: number): Found | Failure {
  const { file } = access;
  const found = slotAt(access, number);
  if (found.ok ? file.isUsed(found.slot) && index.matches(key, found.slot) : found.condition !== "end of medium")
    return found;
  // SDM leaves entries behind when a file is changed without all its indexes.
  if (found.ok && !file.isUsed(found.slot) && file.eFile === undefined) return noData(access, number);
  const fault = !found.ok ? "lies outside the file" : file.isUsed(found.slot) ? "has another key" : "is free";
  throw new IndexDamage(`an index of ${file.name} points to record ${number}, which ${fault}`);
}

/** The record of the first entry from `first` on that stands, for as long as `accepts` holds. */
export function fromEntry(
  access: Access,
  index: LiveIndex,
  first: IndexEntry | undefined,
  accepts?: (key: Uint8Array) => boolean,
): FoundByEntry | Failure | undefined {
  for (let entry = first; entry !== undefined && (accepts?.(entry.key) ?? true); entry = index.entries.next(entry)) {
    const found = index.isWithdrawn(entry)
      ? access.transaction.protection.conflict(access, entry.record)
      : indexed(access, index, entry.key, entry.record);
    if (found?.ok === true) return { ok: true, number: found.number, slot: found.slot, entry };
    if (found !== undefined && found.condition !== "no data") return found;
  }
  return undefined;
}

export function startsWith(key: Uint8Array, prefix: Uint8Array): boolean {
  return prefix.every((byte, at) => key[at] === byte);
}

/** The record of a unique key, if the index can guess it and is right. */
function guessed(access: Access, index: LiveIndex, key: Uint8Array): Found | Failure | undefined {
  const { file, transaction } = access;
  const number = index.entries.guess?.(key) ?? 0;
  if (number === 0 || number > file.data.capacity) return undefined;
  const slot = file.slot(number);
  if (!(slot instanceof Uint8Array && index.matches(key, slot) && file.isUsed(slot))) return undefined;
  return transaction.protection.obstacle(access, number) ?? { ok: true, number, slot };
}

/** The first record with a whole key. */
export function withKey(access: Access, index: LiveIndex, key: Uint8Array): Found | FoundByEntry | Failure {
  if (index.isUnique && !index.hasWithdrawn) {
    const found = guessed(access, index, key);
    if (found !== undefined) return found;
    const number = index.entries.find(key);
    return number === 0 ? keyNotFound(access) : indexed(access, index, key, number);
  }
  const first = index.entries.seek(key, "equal");
  return fromEntry(access, index, first, (other) => startsWith(other, key)) ?? keyNotFound(access);
}
