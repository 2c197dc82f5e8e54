import type { Value } from "../../../codecs/layout.ts";
import type { Level } from "../layouts/fields.ts";
import type { gfcb, ghcb, globalCloseBlock } from "../layouts/global.ts";
import { callEntryPoint, type AccessDomain } from "./access-method.ts";
import { deleteCurrencies, secure } from "./buffers.ts";
import { discard, endDomain } from "./closing.ts";
import { releaseFile } from "./concurrency.ts";
import { giveBack } from "./file-sets.ts";
import type { Entry, Monitor, OpenFile, ProcessState } from "./model.ts";
import { dropUnusedPools } from "./pools.ts";
import { dropIfUnused } from "./reservations.ts";
import { levelIn, opensOf, scopeOf } from "./structures.ts";

/** The files that a global function acts on: those of some processes, at one level or at all. */
interface Reach {
  readonly processes: readonly ProcessState[];
  readonly level?: Level;
}

function reachOf(caller: ProcessState, level: Level): Reach {
  const processes = [...caller.monitor.processes].filter((other) => scopeOf(other, level) === scopeOf(caller, level));
  return { processes, level };
}

function opensIn({ processes, level }: Reach): OpenFile[] {
  return processes
    .flatMap(({ opens }) => [...opens.values()])
    .filter(({ entry }) => entry.level === (level ?? entry.level));
}

function domainsIn({ processes, level }: Reach): { process: ProcessState; entry: Entry; domain: AccessDomain }[] {
  return processes
    .flatMap((process) => [...process.domains].map(([entry, { domain }]) => ({ process, entry, domain })))
    .filter(({ entry }) => entry.level === (level ?? entry.level));
}

/** DGFL.F */
export function globalFlush(caller: ProcessState, block: Value<typeof gfcb>): void {
  const { deleteAllCurrencies, deleteBufferCurrencies, journalAfterImages } = block.flags;
  const reach = reachOf(caller, levelIn(block));
  const isCommitment = deleteAllCurrencies || deleteBufferCurrencies;
  for (const { entry, domain } of isCommitment ? domainsIn(reach) : []) {
    callEntryPoint(entry.domain, () => domain.deleteCurrencies?.(deleteAllCurrencies ? "record and buffer" : "buffer"));
  }
  const opens = opensIn(reach);
  secure(caller.monitor, opens, journalAfterImages);
  if (!isCommitment) return;
  for (const open of opens) deleteCurrencies(open);
  for (const { reservation } of opens) {
    // Under another file code and at another level, the process may still have work in hand.
    const isIdle = opensOf(reservation.process, reservation.file).every((open) => opens.includes(open));
    if (isIdle) releaseFile(reservation);
  }
}

/** The access methods go first, since they close files of their own and may still write to them. */
function closeAll(monitor: Monitor, reach: Reach): void {
  for (const { process, entry } of domainsIn(reach)) endDomain(process, entry);
  const opens = opensIn(reach);
  secure(monitor, opens, true);
  for (const open of opens) discard(open);
}

/** DGCL.F */
export function globalClose(caller: ProcessState, block: Value<typeof globalCloseBlock>): void {
  closeAll(caller.monitor, reachOf(caller, levelIn(block)));
}

/** DGHG.F */
export function hereIGo(caller: ProcessState, block: Value<typeof ghcb>): void {
  const reach = reachOf(caller, levelIn(block));
  for (const { entry, domain } of domainsIn(reach)) {
    if (entry.domain === "IDS") callEntryPoint(entry.domain, () => domain.hereIGo?.());
  }
  const opens = opensIn(reach);
  secure(caller.monitor, opens, false);
  for (const set of new Set(opens.map((open) => open.set))) giveBack(set);
}

/** Closes and removes all of a process's files, and frees the pools in its own working space. */
export function terminate(process: ProcessState): void {
  const { monitor } = process;
  closeAll(monitor, { processes: [process] });
  for (const file of monitor.files) {
    const reservation = file.reservations.get(process);
    if (reservation === undefined) continue;
    reservation.count = 0;
    dropIfUnused(reservation);
  }
  for (const pool of monitor.pools) if (pool.scope === process) pool.isTransient = true;
  dropUnusedPools(monitor);
  monitor.processes.delete(process);
  process.hasEnded = true;
}
