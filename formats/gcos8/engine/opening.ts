import type { Value } from "../../../codecs/layout.ts";
import { mediumOf } from "../../media/draft.ts";
import type { DomainName, Level } from "../layouts/fields.ts";
import type { bufferOpcb } from "../layouts/open-close.ts";
import { frcb } from "../layouts/reservation.ts";
import { callOut, failWith, type DomainParameters, type OpenInDomain } from "./access-method.ts";
import { BufferedFile } from "./buffered-file.ts";
import { discard } from "./closing.ts";
import type { Steps } from "./dispatcher.ts";
import { checkCounts, findSet, raised, reserve } from "./file-sets.ts";
import type { Allocation, Entry, FileSet, OpenFile, Pool, ProcessState, Reservation, SharedFile } from "./model.ts";
import { fail, failBecause } from "./outcome.ts";
import { boundPool, checkBufferSize, dropUnusedPools, poolOfSize } from "./pools.ts";
import { dropIfUnused, enter } from "./reservations.ts";
import { Intervals } from "./storage.ts";
import { checkFileCode, checkRoom, findFile, levelIn, nextId, opensOf } from "./structures.ts";
import { copiesOf } from "./transfers.ts";

type Opcb = Value<typeof bufferOpcb>;

function isProtected({ controlBlock, flags }: SharedFile): boolean {
  return controlBlock !== 0 || flags.beforeJournal || flags.afterJournal || !flags.sharable;
}

/** A file with no protection is reserved here. */
function reservationFor(process: ProcessState, fileCode: string, allocation: Allocation): Reservation {
  const { localFileId, uniqueFileId } = allocation.volume;
  const file = findFile(process.monitor, allocation.volume);
  const own = file?.reservations.get(process);
  if (own !== undefined) return own;
  if (allocation.isProtected || (file !== undefined && isProtected(file))) {
    fail("permission not granted", `${fileCode} is protected, so it must be reserved before it is opened`);
  }
  const flags = file?.flags ?? { sharable: true, duplicated: allocation.volume.duplicate !== undefined };
  return enter(process, frcb.decode(frcb.encode({ localFileId, uniqueFileId, flags })));
}

function checkDevices({ fileCode, flags }: Opcb, allocation: Allocation, reservation: Reservation): void {
  const { process, file } = reservation;
  const isTape = mediumOf(allocation.volume.image).kind === "tape";
  if (flags.loadMode && !isTape) fail("illegal device", `load mode is for tapes, and ${fileCode} is on a disc`);
  if (isTape && !flags.sequential) fail("illegal device", `${fileCode} is on a tape, so it must be sequential`);
  if (copiesOf({ allocation, reservation }).length === 0) {
    fail("illegal device", `${fileCode} is duplicated, and a copy is not allocated or both are defective`);
  }
  if (flags.loadMode && !allocation.mayWrite) fail("permission not granted", `${fileCode} is allocated for reading`);
  if (!allocation.mayWrite) return;
  if (file.flags.beforeJournal && process.monitor.beforeJournal === undefined) {
    fail("before journal not opened", `${fileCode} needs a before journal, and the engine has none`);
  }
  if (file.flags.afterJournal && process.monitor.afterJournal === undefined) {
    failBecause("no after journal", `${fileCode} needs an after journal, and the engine has none`);
  }
}

function sizeFor({ fileCode, intervalSize: given }: Opcb, file: SharedFile): number {
  const size = file.intervalSize || given;
  if (size === 0) fail("illegal control interval size", `neither Reserve File nor Open gave a size for ${fileCode}`);
  if (given !== 0 && given !== size) fail("illegal control interval size", `${fileCode} has ${size}, not ${given}`);
  return size;
}

function checkContents({ fileCode, flags }: Opcb, { volume }: Allocation, size: number): void {
  const { image, packing, added } = volume;
  const medium = mediumOf(image);
  const isBlank = medium.kind === "tape" && medium.blockCount === 0;
  if (new Intervals(image, packing, size, added).count > 0 || (isBlank && flags.loadMode)) return;
  const reason = isBlank ? "is blank, and so opens only in load mode" : `holds no control interval of ${size} words`;
  fail("illegal control interval size", `${fileCode} ${reason}`);
}

function setToJoin(process: ProcessState, { flags, fileSet }: Opcb, level: Level): FileSet | undefined {
  if (!flags.inFileSet || fileSet === 0) return undefined;
  const set = findSet(process, fileSet);
  const [first] = set.members;
  if (first.inFileSet && first.entry.level === level) return set;
  return fail("illegal file set", `${first.fileCode} was not opened as a member of a set at the ${level} level`);
}

function poolFor({ process, file }: Reservation, level: Level, words: number, joined: FileSet | undefined): Pool {
  checkBufferSize(process.monitor, words);
  const pool = boundPool(process.monitor, file) ?? joined?.pool ?? poolOfSize(process, level, words);
  if (joined !== undefined && (pool !== joined.pool || pool.members?.has(file.key) === false)) {
    fail("illegal file set", `the set uses the pool ${joined.pool.name}, which this file cannot`);
  }
  if (words > pool.bufferSize) fail("buffer too large", `${pool.name} has buffers of ${pool.bufferSize}, not ${words}`);
  return pool;
}

function newOpen(
  block: Opcb,
  level: Level,
  allocation: Allocation,
  reservation: Reservation,
  caller: number,
): OpenFile {
  const { process, file } = reservation;
  const { monitor } = process;
  const { fileCode } = block;
  for (const defect of allocation.volume.defects) file.flags[defect] = true;
  checkDevices(block, allocation, reservation);
  const size = sizeFor(block, file);
  checkContents(block, allocation, size);
  const perBuffer = file.intervalsPerBuffer || block.intervalsPerBuffer || 1;
  const joined = setToJoin(process, block, level);
  const pool = poolFor(reservation, level, size * perBuffer, joined);
  checkRoom(monitor);
  Object.assign(file, { pool, intervalSize: size, intervalsPerBuffer: perBuffer });
  const set: FileSet = joined ?? {
    id: nextId(monitor),
    pool,
    wanted: { buffers: 1, mostLocked: 1 },
    reserved: 0,
    members: new Set(),
    buffers: new Set(),
  };
  const id = nextId(monitor);
  const open: OpenFile = {
    id,
    entry: new BufferedFile({ allocation, reservation }, level, fileCode, id, set.id, size),
    fileCode,
    allocation,
    reservation,
    set,
    inFileSet: block.flags.inFileSet,
    isLoading: block.flags.loadMode,
    callers: [caller],
    locked: new Map(),
    changed: new Set(),
    position: undefined,
    hadError: false,
  };
  pool.sets.add(set);
  set.members.add(open);
  process.opens.set(open.entry, open);
  return open;
}

function reopen(open: OpenFile, block: Opcb, level: Level, caller: number): OpenFile {
  const { fileCode, entry, reservation } = open;
  if (level !== entry.level) fail("illegal access level", `${fileCode} is open at the ${entry.level} level`);
  sizeFor(block, reservation.file);
  open.callers.push(caller);
  return open;
}

/** DOPN.F with Buffer Management. */
export function* openBuffered(process: ProcessState, block: Opcb, caller: number): Steps<OpenFile> {
  const { fileCode } = block;
  checkCounts(block);
  checkFileCode(fileCode);
  const level = levelIn(block);
  const known = [...process.opens.values()].find((open) => open.fileCode === fileCode);
  if (known !== undefined) return reopen(known, block, level, caller);
  const allocation = process.allocations.get(fileCode) ?? fail("file not allocated", `${fileCode} is not allocated`);
  const reservation = reservationFor(process, fileCode, allocation);
  const { file } = reservation;
  const { pool, intervalSize, intervalsPerBuffer } = file;
  let open: OpenFile | undefined;
  try {
    open = newOpen(block, level, allocation, reservation, caller);
    const wanted = raised(open.set, block);
    if (block.flags.deferBuffers) open.set.wanted = wanted;
    else yield* reserve(process.monitor, open.set, wanted);
    if (reservation.count === 0) process.reservedByOpen.add(file.key);
    return open;
  } catch (error) {
    if (open !== undefined) discard(open);
    // A failed Open settles nothing, unless another process has come to rely on it.
    const isSoleUser = file.reservations.size === 1 && file.reservations.has(process);
    if (isSoleUser && opensOf(process, file).length === 0)
      Object.assign(file, { pool, intervalSize, intervalsPerBuffer });
    dropIfUnused(reservation);
    dropUnusedPools(process.monitor);
    throw error;
  }
}

/** DOPN.F with a registered access method. */
export function openDomain(
  process: ProcessState,
  name: DomainName,
  request: DomainParameters,
  caller: number,
  openIn: OpenInDomain,
): Entry {
  if (!process.monitor.methods.has(name)) fail("illegal domain", `${name} is not registered`);
  checkRoom(process.monitor);
  const domain = callOut(name, () => openIn(name, request));
  if (!("close" in domain)) failWith(name, domain);
  const entry = Object.freeze({ domain: name, level: request.level });
  process.domains.set(entry, { domain, caller });
  return entry;
}
