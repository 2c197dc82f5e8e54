import type { Value } from "../../../codecs/layout.ts";
import type { bpcb } from "../layouts/buffer-pool.ts";
import type { Level } from "../layouts/fields.ts";
import type { Monitor, Pool, ProcessState, SharedFile } from "./model.ts";
import { fail } from "./outcome.ts";
import { checkAscii, checkRoom, isName, levelIn, nextId, scopeOf, uniqueKey } from "./structures.ts";

type Bpcb = Value<typeof bpcb>;

const NEAREST_FIRST: readonly Level[] = ["process", "work station", "system"];

/** Open's pools grow as far as DMXB can count; buffer space is their real limit. */
const MOST_BUFFERS = 2 ** 18 - 1;

function poolsAt(process: ProcessState, level: Level): Pool[] {
  return [...process.monitor.pools].filter(({ scope }) => scope === scopeOf(process, level));
}

function visiblePools(process: ProcessState): Pool[] {
  return NEAREST_FIRST.flatMap((level) => poolsAt(process, level));
}

function privatePoolOf({ pools }: Monitor, key: string): Pool | undefined {
  return [...pools].find(({ members }) => members?.has(key));
}

function checkedName(name: string | null): string {
  checkAscii(name ?? "", "buffer pool name");
  if (name === null || !isName(name)) fail("illegal buffer pool name", "the name is blank or not left-justified");
  return name;
}

function isInUse({ files }: Monitor, pool: Pool): boolean {
  return [...files].some((file) => file.pool === pool);
}

export function checkBufferSize({ limits }: Monitor, size: number): void {
  if (size > limits.largestBuffer) fail("buffer too large", `${size} words is more than ${limits.largestBuffer}`);
}

export function checkBufferSpace({ pools, limits }: Monitor, words: number): void {
  let free = limits.bufferSpace;
  for (const { created, bufferSize } of pools) free -= created * bufferSize;
  if (words > free) fail("no buffer space", `the buffers need ${words} words, and ${free} are free`);
}

function membersOf(monitor: Monitor, fileList: readonly (readonly number[])[] | undefined): Set<string> {
  if (!monitor.hasPrivatePools) fail("illegal function", "this release has no private buffer pools");
  if (fileList === undefined || fileList.length === 0)
    fail("illegal command block", "a private pool needs a file list");
  const members = new Set(fileList.map(uniqueKey));
  const assigned = new Set([...monitor.files].flatMap(({ key, pool }) => (pool === undefined ? [] : [key])));
  const taken = [...members].find((key) => assigned.has(key) || privatePoolOf(monitor, key) !== undefined);
  if (taken !== undefined) fail("structures inconsistent", `file ${taken} belongs to another pool`);
  return members;
}

/** DCBP.F */
export function createPool(process: ProcessState, block: Bpcb, fileList?: readonly (readonly number[])[]): void {
  const { monitor } = process;
  const { bufferSize, minimumBuffers: created, maximumBuffers: maximum, type } = block;
  if (type.name === null) fail("illegal command block", "the pool must be either public or private");
  if (bufferSize === 0 || maximum === 0 || created > maximum) {
    fail("illegal command block", `a pool cannot have ${created} to ${maximum} buffers of ${bufferSize} words`);
  }
  const [name, level] = [checkedName(block.poolName), levelIn(block)];
  if (poolsAt(process, level).some((pool) => pool.name === name)) {
    fail("illegal buffer pool name", `${name} exists already at the ${level} level`);
  }
  const members = type.name === "private" ? membersOf(monitor, fileList) : undefined;
  checkBufferSize(monitor, bufferSize);
  checkRoom(monitor, 1 + (members?.size ?? 0));
  checkBufferSpace(monitor, created * bufferSize);
  const place = { name, level, scope: scopeOf(process, level) };
  monitor.pools.add({
    ...place,
    bufferSize,
    maximum,
    created,
    members,
    isTransient: false,
    sets: new Set(),
    queue: [],
  });
}

/** DDBP.F */
export function deletePool(process: ProcessState, block: Bpcb): void {
  const [name, level] = [checkedName(block.poolName), levelIn(block)];
  const pool = poolsAt(process, level).find((known) => known.name === name);
  if (pool === undefined) fail("illegal buffer pool name", `there is no ${name} at the ${level} level`);
  if (pool.isTransient) fail("illegal function", `${name} was made by Open, and goes with its last file`);
  if (isInUse(process.monitor, pool)) fail("file not closed", `a file of ${name} has not been removed`);
  process.monitor.pools.delete(pool);
}

export function dropUnusedPools(monitor: Monitor): void {
  for (const pool of monitor.pools) if (pool.isTransient && !isInUse(monitor, pool)) monitor.pools.delete(pool);
}

/** The pool that a file is bound to already, by an earlier call or by a private file list. */
export function boundPool(monitor: Monitor, file: SharedFile): Pool | undefined {
  return file.pool ?? privatePoolOf(monitor, file.key);
}

/** The pool that an FRCB names, if the file may use it. */
export function namedPool(process: ProcessState, file: SharedFile, given: string | null): Pool | undefined {
  if (given === null || given === "") return undefined;
  const name = checkedName(given);
  const pool = visiblePools(process).find((known) => known.name === name);
  if (pool === undefined) fail("illegal buffer pool name", `the process has no pool called ${name}`);
  const bound = boundPool(process.monitor, file);
  if (bound !== undefined && bound !== pool) fail("file in another pool", `the file belongs to ${bound.name}`);
  if (pool.members?.has(file.key) === false) fail("illegal buffer pool name", `${name} is private to other files`);
  return pool;
}

/** The nearest public pool with buffers of this size, or else a new one. */
export function poolOfSize(process: ProcessState, level: Level, bufferSize: number): Pool {
  const { monitor } = process;
  const found = visiblePools(process).find((pool) => pool.members === undefined && pool.bufferSize === bufferSize);
  if (found !== undefined) return found;
  checkRoom(monitor);
  const place = { name: `.POOL${nextId(monitor)}`, level, scope: scopeOf(process, level) };
  const sizes = { bufferSize, maximum: MOST_BUFFERS, created: 0 };
  const pool: Pool = { ...place, ...sizes, members: undefined, isTransient: true, sets: new Set(), queue: [] };
  monitor.pools.add(pool);
  return pool;
}
