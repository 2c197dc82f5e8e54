import type { Value } from "../../../codecs/layout.ts";
import type { DomainName, Level } from "../layouts/fields.ts";
import type { bufferClcb } from "../layouts/open-close.ts";
import { callEntryPoint } from "./access-method.ts";
import { forget, secure } from "./buffers.ts";
import { releaseIntervals } from "./concurrency.ts";
import { dissolve } from "./file-sets.ts";
import type { Entry, OpenFile, ProcessState } from "./model.ts";
import { fail } from "./outcome.ts";
import { dropIfUnused } from "./reservations.ts";
import { checkAscii, levelIn, opensOf } from "./structures.ts";

/** Deletes the structures of an open file that has nothing left to write. */
export function discard(open: OpenFile): void {
  const { set, reservation } = open;
  const { process, file } = reservation;
  if (!process.opens.delete(open.entry)) return;
  set.members.delete(open);
  if (set.members.size === 0) dissolve(set);
  else if (![...set.members].some((member) => member.reservation === reservation)) {
    for (const buffer of set.buffers) if (buffer.file === file) forget(set, buffer);
  }
  if (opensOf(process, file).length === 0) releaseIntervals(reservation);
  dropIfUnused(reservation);
}

function checkEntry(entry: Entry, name: DomainName, level: Level, callers: readonly number[], caller: number): void {
  if (entry.domain !== name) fail("illegal function", `the file was opened with ${entry.domain}, not ${name}`);
  if (entry.level !== level) fail("illegal access level", `the file was opened at the ${entry.level} level`);
  if (!callers.includes(caller)) fail("illegal domain", `domain ${caller} did not open the file`);
}

/** DCLS.F with Buffer Management. After an I/O error the file stays open, so that no change is lost. */
export function closeBuffered(
  process: ProcessState,
  block: Value<typeof bufferClcb>,
  entry: Entry | undefined,
  caller: number,
): void {
  const { fileCode, fileId } = block;
  checkAscii(fileCode, "file code");
  const level = levelIn(block);
  const open = [...process.opens.values()].find((known) => known.fileCode === fileCode);
  if (open === undefined) fail("file not open", `${fileCode} is not open`);
  if (entry !== open.entry || (fileId !== open.id && (open.inFileSet || fileId !== 0))) {
    fail("illegal entry descriptor", `the entry descriptor or the file identifier is not that of ${fileCode}`);
  }
  checkEntry(entry, "Buffer Management", level, open.callers, caller);
  if (open.callers.length > 1) open.callers.splice(open.callers.indexOf(caller), 1);
  else {
    secure(process.monitor, [open], true);
    discard(open);
  }
}

/** Has an access method close one of its domains. */
export function endDomain({ domains }: ProcessState, entry: Entry, block?: Uint8Array): void {
  callEntryPoint(entry.domain, () => domains.get(entry)?.domain.close(block));
  domains.delete(entry);
}

/** DCLS.F with a registered access method. */
export function closeDomain(
  process: ProcessState,
  { domain, level, block }: Entry & { readonly block: Uint8Array },
  entry: Entry | undefined,
  caller: number,
): void {
  if (!process.monitor.methods.has(domain)) fail("illegal domain", `${domain} is not registered`);
  const other = entry && process.domains.get(entry);
  const callers = other === undefined ? entry && process.opens.get(entry)?.callers : [other.caller];
  if (entry === undefined || callers === undefined) {
    fail("illegal entry descriptor", "the process has no open file with this entry descriptor");
  }
  checkEntry(entry, domain, level, callers, caller);
  endDomain(process, entry, block);
}
