import type { Access } from "./access.ts";
import type { AccessType, Change } from "./change-record.ts";
import type { Data } from "./file-use.ts";
import { slotAt, usedAt, withKey, type Found } from "./locating.ts";
import type { IndexRefusal } from "./open-file.ts";
import { combined, DONE, failure, STATUS_BITS, success, type Failure, type Outcome, type Success } from "./outcome.ts";
import { failedAt, located, type Located } from "./reading.ts";

const { requestError, endOfMedium, keyNotFound } = STATUS_BITS;

function indexFailure(access: Access, { reason, index, holder }: IndexRefusal): Failure {
  const { file, transaction } = access;
  const which = `index ${file.indexes.indexOf(index) + 1} of ${file.name}`;
  if (reason === "too-many-levels") return failure("too many index levels", `${which} would need a seventeenth level`);
  if (reason === "full")
    return failure(access.isEdm ? "index file full" : "end of medium", `${which} has no room left`);
  // If another task holds the record that has the key, the key may yet come free.
  return (
    transaction.protection.conflict(access, holder) ??
    failure("duplicate key error", `in ${which}, record ${holder} has this key`)
  );
}

/** Makes a change to a record that the task may have, with its index entries and its log records. */
function apply(access: Access, change: Change, earlier: Success = DONE): Outcome<Located> {
  const { file, transaction, pending } = access;
  const { number, before, after } = change;
  const isLogged = access.logsImages || access.logsFunctions;
  const reserved = isLogged ? transaction.reserveFor(access, change) : DONE;
  if (!reserved.ok) return reserved;
  const indexed = file.reindex(access.maintained, number, before, after, pending);
  if (!indexed.ok) return indexFailure(access, indexed);
  if (isLogged) transaction.log(access, change);
  file.apply(number, before, after, pending);
  if (!access.defers) pending.settle();
  transaction.protection.hold(access, number);
  access.controlWord = number;
  return located(combined(combined(earlier, indexed), reserved), number);
}

/** Why a full file takes no more records, unless it can grow (M23A 2.6 and 10.3). */
function enlarge({ file, growth, volumes, settings }: Access): Failure | undefined {
  const isIndexed = settings.organisation === "indexed";
  if (growth === 0 || (isIndexed && file.eFile === undefined)) {
    return failure(isIndexed ? "end of medium" : "file full", `${file.name} has no free record left, and may not grow`);
  }
  const refusal = file.enlarge(growth, volumes);
  return refusal && failure("disk overflow", refusal.message, requestError | endOfMedium);
}

/** ADM does not look at status bytes before it writes (M23A 7.2). */
function checksStatus({ settings }: Access): boolean {
  return settings.handler !== "ADM";
}

export function writeSequential(access: Access, given: Data): Outcome<Located> {
  const { file, settings } = access;
  const after = access.record(given);
  if (!(after instanceof Uint8Array)) return after;
  const { capacity } = file.data;
  const number = checksStatus(access) ? file.nextFree() || capacity + 1 : file.lrn + 1;
  const grows = number > capacity;
  const found = (grows ? enlarge(access) : undefined) ?? slotAt(access, number);
  if (!found.ok) return found;
  const told = grows && !access.isEdm ? success("file enlarged") : DONE;
  const outcome = apply(access, { type: "sequential", number, before: undefined, after }, told);
  if (!outcome.ok) return outcome;
  access.transaction.moveLrn(access, number);
  if (settings.mode === "SOUT" || settings.mode === "EXT") access.currency.moveTo(number);
  return outcome;
}

export function writeDirect(access: Access, number: number, given: Data): Outcome<Located> {
  const { file } = access;
  const after = access.record(given);
  if (!(after instanceof Uint8Array)) return after;
  const found = slotAt(access, number);
  if (!found.ok) return found;
  if (checksStatus(access) && file.isUsed(found.slot)) {
    return failure("duplicate key error", `record ${number} of ${file.name} is used`);
  }
  return apply(access, { type: "direct", number, before: undefined, after });
}

export function writeIndexed(access: Access, given: Data, type: AccessType = "indexed direct"): Outcome<Located> {
  const { file } = access;
  const after = access.record(given);
  if (!(after instanceof Uint8Array)) return after;
  const full = file.nextFree() === 0 ? enlarge(access) : undefined;
  if (full !== undefined) return full;
  const number = file.nextFree();
  const found = number > file.data.capacity ? undefined : slotAt(access, number);
  if (found?.ok === false) return found;
  if (found === undefined || file.isUsed(found.slot)) {
    file.markCorrupt(true);
    return failure(
      "record not free",
      `the free record chain of ${file.name} leads to record ${number}, which is not free`,
    );
  }
  const outcome = apply(access, { type, number, before: undefined, after });
  if (!outcome.ok) return outcome;
  if (file.eFile === undefined) file.lrn = number;
  if (file.nextFree() !== 0 || enlarge(access) === undefined) return outcome;
  return located(combined(outcome, success("last free record")), number);
}

export function writeIndexedSequential(access: Access, given: Data): Outcome<Located> {
  const record = access.record(given);
  if (!(record instanceof Uint8Array)) return record;
  const [prime] = access.file.indexes;
  if (prime.entries.seek(prime.keyIn(record), "not-less") === undefined) {
    return writeIndexed(access, record, "indexed sequential");
  }
  const message = "the prime key is not higher than that of the record written before";
  return failure("incorrect key value", message, requestError | keyNotFound);
}

/** The record of a REWRITE or DISCARD, and how it was named. */
export type Target =
  | { readonly type: "current" }
  | { readonly type: "direct"; readonly number: number }
  | { readonly type: "indexed direct"; readonly key: Data };

function find(access: Access, target: Target): Found | Failure {
  if (target.type === "indexed direct") {
    const [prime] = access.file.indexes;
    const key = access.key(prime, target.key);
    return key instanceof Uint8Array ? withKey(access, prime, key) : key;
  }
  const number = target.type === "direct" ? target.number : access.currency.current;
  if (target.type === "current" && number === 0) return failure("no data", `${access.file.name} has no current record`);
  const found = checksStatus(access) ? usedAt(access, number) : slotAt(access, number);
  return found.ok ? found : failedAt(access, number, found);
}

/** EDM fixes the prime key of a record, and SDM all its keys (M23A 6.8). */
function disturbedKey(access: Access, before: Uint8Array, after: Uint8Array): Failure | undefined {
  const fixed = access.isEdm ? access.maintained.slice(0, 1) : access.maintained;
  const place = fixed.findIndex((index) => index.onlyIn(after, before));
  if (place < 0) return undefined;
  return failure(
    "prime key disturbed",
    `a REWRITE may not change the ${place === 0 ? "prime key" : "keys under SDM"}`,
    0,
  );
}

/** A REWRITE, or without `after` a DISCARD. */
function update(access: Access, target: Target, after: Uint8Array | undefined): Outcome<Located> {
  const found = find(access, target);
  if (!found.ok) return found;
  const before = found.slot.slice(0, access.file.recordLength);
  const outcome =
    (after && disturbedKey(access, before, after)) ??
    apply(access, { type: target.type, number: found.number, before, after });
  if (outcome.ok && target.type === "current" && access.isEdm) access.currency.passCurrent();
  return outcome;
}

export function rewrite(access: Access, given: Data, target?: Target): Outcome<Located> {
  const after = access.record(given);
  if (!(after instanceof Uint8Array)) return after;
  return update(access, target ?? { type: "indexed direct", key: access.file.indexes[0].keyIn(after).slice() }, after);
}

export function discard(access: Access, target: Target): Outcome<Located> {
  return update(access, target, undefined);
}
