import type { Relation } from "../indexes/record-index.ts";
import type { Access } from "./access.ts";
import { IndexCurrency } from "./currency.ts";
import type { Data } from "./file-use.ts";
import {
  endOfFile,
  fromEntry,
  keyNotFound,
  nextOccupied,
  outsideFile,
  slotAt,
  startsWith,
  usedAt,
  withKey,
  type Found,
} from "./locating.ts";
import { DONE, DUPLICATE_KEY, failure, isIoError, type Failure, type Outcome, type Success } from "./outcome.ts";

/** The record that an instruction acted on. */
export interface Located {
  /** Its relative key. */
  readonly number: number;
}

export interface Read extends Located {
  /** A copy that the caller may keep and change, or the buffer that the caller gave. */
  readonly record: Uint8Array;
  /** The bytes that were read: fewer than `record` has, where the caller gave a longer buffer. */
  readonly effectiveLength: number;
}

const RELATIONS: readonly string[] = ["equal", "greater", "not-less"] satisfies Relation[];

/** Copies are cut from shared pools, since a buffer of its own costs more than all the rest of a READ. */
const POOL_SIZE = 16384;
let pool = new Uint8Array(0);
let poolBuffer = pool.buffer;
let poolUsed = 0;

function copyOf(slot: Uint8Array, length: number): Uint8Array {
  if (poolUsed + slot.length > pool.length) {
    pool = new Uint8Array(Math.max(POOL_SIZE, slot.length));
    poolBuffer = pool.buffer;
    poolUsed = 0;
  }
  pool.set(slot, poolUsed);
  const copy = new Uint8Array(poolBuffer, poolUsed, length);
  poolUsed += slot.length;
  return copy;
}

export function located(status: Success, number: number): Success & Located {
  const { condition, conditionRegister, statusWord, returnStatus, supplementaryStatus } = status;
  return { ok: true, condition, conditionRegister, statusWord, returnStatus, supplementaryStatus, number };
}

/** Hands a record to the task, whose current record it becomes. */
function deliver(access: Access, { number, slot }: Found, into?: Uint8Array, status: Success = DONE): Success & Read {
  const { recordLength } = access.file;
  into?.set(slot.subarray(0, recordLength));
  const record = into ?? copyOf(slot, recordLength);
  access.transaction.protection.hold(access, number);
  access.currency.moveTo(number);
  access.controlWord = number;
  const { condition, conditionRegister, statusWord } = status;
  return {
    ok: true,
    condition,
    conditionRegister,
    statusWord,
    returnStatus: 0,
    supplementaryStatus: 0,
    number,
    record,
    effectiveLength: recordLength,
  };
}

/** A buffer that is too short gets as much as it holds. The READ has failed all the same, and moves nothing (M23A 6.6). */
function cutShort({ file }: Access, { slot }: Found, into: Uint8Array): Failure | undefined {
  if (into.length >= file.recordLength) return undefined;
  into.set(slot.subarray(0, into.length));
  return failure(
    "incorrect length",
    `the buffer has ${into.length} bytes, and a record of ${file.name} has ${file.recordLength}`,
  );
}

/** After an I/O error in a standard file, the control word names the record (M23A 6.6 to 6.9). */
export function failedAt(access: Access, number: number, cause: Failure): Failure {
  if (isIoError(cause) && access.settings.organisation !== "indexed") access.controlWord = number;
  return cause;
}

export function readDirect(access: Access, number: number, into?: Uint8Array): Outcome<Read> {
  const found = usedAt(access, number);
  if (!found.ok) return failedAt(access, number, found);
  return (into && cutShort(access, found, into)) ?? deliver(access, found, into);
}

export function readSequential(access: Access, into?: Uint8Array): Outcome<Read> {
  const number = nextOccupied(access, access.currency.recordNumber + 1, access.file.end);
  if (number === 0) return endOfFile(access);
  const outcome = readDirect(access, number, into);
  // The next READ .SEQ passes the bad spot.
  if (!outcome.ok && isIoError(outcome) && access.settings.organisation === "standard") access.currency.moveTo(number);
  return outcome;
}

export function readIndexed(access: Access, given: Data, index: number, into?: Uint8Array): Outcome<Read> {
  const place = access.index(index);
  if (!(place instanceof IndexCurrency)) return place;
  const key = into && given === into ? access.keyInBuffer(place.index, into) : access.key(place.index, given);
  if (!(key instanceof Uint8Array)) return key;
  const found = withKey(access, place.index, key);
  if (!found.ok) return found;
  const short = into && cutShort(access, found, into);
  if (short) return short;
  if ("entry" in found) place.moveAfter(found.entry);
  else place.moveAfterKey(key);
  if (!access.isEdm) access.currency.keepOnly(place);
  return deliver(access, found, into);
}

/** Reads on from a place in an index, for as long as `accepts` holds. */
export function readOnFrom(
  access: Access,
  place: IndexCurrency,
  into?: Uint8Array,
  accepts?: (key: Uint8Array) => boolean,
): Outcome<Read> {
  const found = fromEntry(access, place.index, place.peek(), accepts) ?? endOfFile(access);
  if (!found.ok) return found;
  const short = into && cutShort(access, found, into);
  if (short) return short;
  const isRepeated = place.index.isRepeated(found.entry);
  place.moveAfter(found.entry);
  return deliver(access, found, into, isRepeated ? DUPLICATE_KEY : DONE);
}

export function readIndexedSequential(access: Access, index: number, into?: Uint8Array): Outcome<Read> {
  const place = access.index(index);
  if (!(place instanceof IndexCurrency)) return place;
  const outcome = readOnFrom(access, place, into);
  if (outcome.ok && !access.isEdm) access.currency.keepOnly(place);
  return outcome;
}

function unknownRelation(type: string): Failure | undefined {
  if (RELATIONS.includes(type)) return undefined;
  return failure("illegal function option", `the type of POSIT is ${type}, not one of ${RELATIONS.join(", ")}`);
}

/** Only under EDM does POSIT choose the record for REWRITE .CUR and DISCARD .CUR (M23A 6.4). */
function select(access: Access, number: number): Success & Located {
  access.transaction.protection.hold(access, number);
  access.currency.recordNumber = number - 1;
  if (access.isEdm) access.currency.current = number;
  access.controlWord = number;
  return located(DONE, number);
}

function findPosition(access: Access, number: number, type: Relation): Found | Failure {
  if (type === "equal") return slotAt(access, number);
  const outside = number === 0 ? undefined : outsideFile(access, number);
  if (outside !== undefined) return outside;
  const next = nextOccupied(access, Math.max(1, type === "greater" ? number + 1 : number), access.file.end);
  return next === 0 ? endOfFile(access) : usedAt(access, next);
}

export function positionDirect(access: Access, number: number, type: Relation): Outcome<Located> {
  const found = unknownRelation(type) ?? findPosition(access, number, type);
  if (found.ok) return select(access, found.number);
  if (access.settings.organisation === "standard" && found.condition !== "waiting") access.controlWord = number;
  return found;
}

export function positionIndexed(access: Access, given: Data, type: Relation, index: number): Outcome<Located> {
  const place = unknownRelation(type) ?? access.index(index);
  if (!(place instanceof IndexCurrency)) return place;
  const prefix = access.keyPrefix(place.index, given);
  if (!(prefix instanceof Uint8Array)) return prefix;
  const first = place.index.entries.seek(prefix, type);
  const found =
    type === "equal"
      ? (fromEntry(access, place.index, first, (key) => startsWith(key, prefix)) ?? keyNotFound(access))
      : (fromEntry(access, place.index, first) ?? endOfFile(access));
  if (!found.ok) return found;
  place.moveBefore(found.entry);
  if (!access.isEdm) access.currency.keepOnly(place);
  return select(access, found.number);
}
