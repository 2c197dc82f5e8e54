import type { Value } from "../../../codecs/layout.ts";
import { protectionFlags, type ReservationType } from "../layouts/fields.ts";
import type { frcb, setIntervalRangeBlock } from "../layouts/reservation.ts";
import { missingClaim, releaseFile, take } from "./concurrency.ts";
import type { Steps } from "./dispatcher.ts";
import type { ProcessState, Reservation, SharedFile } from "./model.ts";
import { fail } from "./outcome.ts";
import { dropUnusedPools, namedPool } from "./pools.ts";
import { checkAscii, checkRoom, fileInUse, findFile, nextId, opensOf, uniqueKey } from "./structures.ts";

type Frcb = Value<typeof frcb>;

const TICKS_IN_A_MILLISECOND = 64;

function newFile({ monitor }: ProcessState, block: Frcb, type: ReservationType): SharedFile {
  const { localFileId, uniqueFileId, flags } = block;
  return {
    localFileId,
    uniqueFileId,
    key: uniqueKey(uniqueFileId),
    flags: { ...flags },
    controlBlock: type === "none" ? 0 : nextId(monitor),
    intervalSize: 0,
    intervalsPerBuffer: 0,
    firstControlled: 0,
    pool: undefined,
    buffers: new Map(),
    afterImages: new Map(),
    reservations: new Map(),
  };
}

function conflictWith(process: ProcessState, file: SharedFile, block: Frcb): string | undefined {
  const {
    flags,
    intervalSize,
    reservationType: { name: type },
  } = block;
  const names = Object.keys(protectionFlags) as (keyof typeof protectionFlags)[];
  const differing = names.find((name) => flags[name] !== file.flags[name]);
  const own = file.reservations.get(process);
  if (differing !== undefined) return `the file is in use with "${differing}" ${file.flags[differing] ? "on" : "off"}`;
  if (intervalSize !== 0 && file.intervalSize !== 0 && intervalSize !== file.intervalSize) {
    return `the file's control intervals have ${file.intervalSize} words`;
  }
  if (own !== undefined && own.type !== type) return `the process has reserved the file as "${own.type}"`;
  if ((type === "none") !== (file.controlBlock === 0)) {
    return `the file is in use ${type === "none" ? "under" : "without"} concurrent access control`;
  }
  const hasOthers = [...file.reservations.keys()].some((other) => other !== process);
  return type === "none" && !flags.sharable && hasOthers ? "the file is in use, and is not sharable" : undefined;
}

function checkAgreement(process: ProcessState, file: SharedFile, block: Frcb): void {
  const conflict = conflictWith(process, file, block);
  if (conflict !== undefined) fail("attributes conflict", conflict);
  namedPool(process, file, block.poolName);
}

/** The process's reservation of a file, made along with the file structure if need be. It holds no lock yet. */
export function enter(process: ProcessState, block: Frcb): Reservation {
  const { monitor } = process;
  const { name: type, code } = block.reservationType;
  if (type === null) fail("illegal command block", `${code} is not a reservation type`);
  const file = findFile(monitor, block) ?? newFile(process, block, type);
  checkAgreement(process, file, block);
  const known = file.reservations.get(process);
  if (known !== undefined) return known;
  checkRoom(monitor);
  const reservation = { process, file, entry: nextId(monitor), type, milliseconds: 0, count: 0 };
  file.reservations.set(process, reservation);
  monitor.files.add(file);
  return reservation;
}

/** Ends a reservation that nothing counts on, and with the last one the file structure. */
export function dropIfUnused(reservation: Reservation): void {
  const { process, file, count } = reservation;
  if (count > 0 || opensOf(process, file).length > 0 || file.reservations.get(process) !== reservation) return;
  releaseFile(reservation);
  file.reservations.delete(process);
  if (file.reservations.size === 0) process.monitor.files.delete(file);
  dropUnusedPools(process.monitor);
}

/** DRSF.F */
export function* reserveFile(process: ProcessState, block: Frcb): Steps<void> {
  const { localFileId, uniqueFileId, flags } = block;
  checkAscii(block.poolName ?? "", "buffer pool name");
  if ([...Object.values(localFileId), ...uniqueFileId].every((word) => word === 0)) {
    fail("illegal file code", "both file identifiers are zero");
  }
  const reservation = enter(process, block);
  const { file } = reservation;
  reservation.milliseconds = block.timer / TICKS_IN_A_MILLISECOND;
  try {
    const claim = missingClaim(reservation);
    if (claim !== undefined) yield* take(reservation, claim);
    // Others may have settled the file's size or pool during the wait.
    checkAgreement(process, file, block);
    file.pool ??= namedPool(process, file, block.poolName);
    file.intervalSize ||= block.intervalSize;
    file.flags.copyADefective ||= flags.copyADefective;
    file.flags.copyBDefective ||= flags.copyBDefective;
    reservation.count++;
  } finally {
    dropIfUnused(reservation);
  }
}

/** DRMF.F */
export function removeFile(process: ProcessState, block: Frcb): void {
  const reservation = findFile(process.monitor, block)?.reservations.get(process);
  const key = uniqueKey(block.uniqueFileId);
  const outstanding = (reservation?.count ?? 0) + Number(process.reservedByOpen.has(key));
  if (outstanding === 0) fail("file not reserved", `the process has not reserved file ${key}`);
  const open = reservation && opensOf(process, reservation.file).at(0);
  if (outstanding === 1 && open !== undefined) fail("file not closed", `${open.fileCode} is still open`);
  if (reservation === undefined || reservation.count === 0) process.reservedByOpen.delete(key);
  else {
    reservation.count--;
    dropIfUnused(reservation);
  }
}

/** DCIR.F */
export function setIntervalRange(process: ProcessState, block: Value<typeof setIntervalRangeBlock>): void {
  fileInUse(process, block.fileCode).file.firstControlled = block.firstInterval;
}
