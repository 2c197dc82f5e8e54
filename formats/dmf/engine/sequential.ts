/** The operations that work from the file's position. */
import { append, chainOf, linkIn, readChain, unlink } from "../volume/chains.ts";
import { toAscii } from "../volume/characters.ts";
import { END, LINK, patch, putLink, setLink, writeLinked } from "../volume/sectors.ts";
import type { Access } from "./access.ts";
import { END_OF_FILE, failed, NORMAL, type Result } from "./outcome.ts";
import { allocates, before, isAtEnd, lastPassed } from "./position.ts";

export function get(access: Access, locking: boolean): Result {
  if (!access.isReadable) return failed("B");
  access.at.mustGet = false;
  if (isAtEnd(access.at)) return END_OF_FILE;
  access.advance(locking);
  if (locking) access.lockCurrent();
  return { ...NORMAL, record: access.currentRecord() };
}

export function toStart(access: Access): Result {
  if (!access.isReadable) return failed("B");
  access.moveAfter(END);
  return NORMAL;
}

export function toEnd(access: Access): Result {
  const { at } = access;
  if (!access.isReadable) return failed("B");
  access.moveAfter(at.mark === undefined && at.current.length > 0 ? at.prior : END);
  while (!isAtEnd(at)) access.advance();
  return NORMAL;
}

function extend({ at, disc, file }: Access, sectors: readonly number[]): void {
  const run = chainOf(sectors);
  const { extension } = at;
  if (extension === undefined) {
    at.extension = { ...run, anchor: readChain(disc, file.label.data).last };
    return;
  }
  setLink(disc, extension.last, run.first);
  at.extension = { ...extension, last: run.last, sectors: extension.sectors + run.sectors };
}

/** Writes over the next record if there is one, and adds one otherwise. */
export function put(access: Access, record: string): Result {
  const { at, file } = access;
  if (file.action === "INPUT") return failed("5");
  const prior = lastPassed(at);
  if (at.next !== END) {
    access.advance();
    access.overwrite(record);
  } else {
    if (file.action === "FIXED") return failed("6");
    const sectors = access.allocate();
    if (sectors === undefined) return failed("3");
    writeLinked(access.disc, sectors, toAscii(record), END);
    if (file.action === "EXTEND") extend(access, sectors);
    else append(access.disc, file.label.data, chainOf(sectors));
    Object.assign(at, { prior, current: sectors });
  }
  if (at.mark === prior) at.mark = undefined;
  return NORMAL;
}

export function update(access: Access, record: string): Result {
  if (access.file.action === "INPUT") return failed("5");
  if (access.at.current.length === 0) return failed("B");
  access.overwrite(record);
  return NORMAL;
}

export function writeEndMark({ at, file }: Access): Result {
  if (file.action === "INPUT") return failed("5");
  if (file.action === "EXTEND" || at.current.length === 0) return failed("B");
  const last = lastPassed(at);
  if (file.action === "OUTPUT" && at.mark !== undefined && at.mark !== last) return failed("B");
  Object.assign(at, before(last, at.next), { mark: last });
  return NORMAL;
}

/** Links a record in before the current one, which stays current. */
export function insert(access: Access, record: string): Result {
  const { at, file } = access;
  if (!allocates(file.action)) return failed("6");
  if (!access.isReadable || file.indexes.some(({ inSequence }) => !inSequence)) return failed("B");
  const successor = at.current[0] ?? at.next;
  if (access.linkAfter(at.prior) !== successor) {
    access.moveAfter(at.prior);
    at.mustGet = true;
    return failed("V");
  }
  const sectors = access.allocate();
  if (sectors === undefined) return failed("3");
  const run = chainOf(sectors);
  writeLinked(access.disc, sectors, toAscii(record), successor);
  linkIn(access.disc, file.label.data, at.prior, run);
  if (at.mark === at.prior) at.mark = run.last;
  at.prior = run.last;
  return NORMAL;
}

/** An entry leads to its record through the sector before, so none may be left on a sector that is freed. */
function repointEntries(access: Access, from: number, to: number): void {
  const link = new Uint8Array(LINK);
  putLink(link, 0, to);
  for (const index of access.file.indexes) {
    for (const entry of access.entriesOf(index)) {
      if (entry.prior !== from) continue;
      patch(access.disc, entry.sector, entry.offset, link);
      entry.prior = to;
    }
  }
}

export function remove(access: Access): Result {
  const { at, file, operation } = access;
  if (!allocates(file.action)) return failed("6");
  const isShared = operation.common.openings(file.drive, file.label).length > 1;
  if (!access.isReadable || at.current.length === 0 || isShared) return failed("B");
  const [first, last] = [at.current[0], lastPassed(at)];
  // Records may have been inserted in front of this one since it was read.
  access.moveAfter(at.prior);
  while (at.current[0] !== first) access.advance();
  at.spare = [...unlink(access.disc, file.label.data, at.prior, access.span), ...at.spare];
  repointEntries(access, last, at.prior);
  if (at.mark === last) at.mark = at.prior;
  access.moveAfter(at.prior);
  return NORMAL;
}
