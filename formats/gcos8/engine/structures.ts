import { ascii9 } from "../../../codecs/charsets.ts";
import type { Named } from "../../../codecs/fields/enumeration.ts";
import { toOctal } from "../../../codecs/notations/word-text.ts";
import type { Level } from "../layouts/fields.ts";
import type { Allocation, Identifiers, Monitor, OpenFile, ProcessState, Scope, SharedFile } from "./model.ts";
import { fail } from "./outcome.ts";

const LARGEST_ID = 2 ** 18 - 1;

export function uniqueKey(uniqueFileId: readonly number[]): string {
  return uniqueFileId.map(toOctal).join(" ");
}

export function localKey({ localFileId }: Pick<Identifiers, "localFileId">): string {
  return uniqueKey([localFileId.sctAddress, localFileId.descriptorSector]);
}

export function scopeOf(process: ProcessState, level: Level): Scope {
  return level === "process" ? process : level === "work station" ? process.workStation : process.monitor;
}

export function levelIn({ level }: { level: Named<number, Level> }): Level {
  return level.name ?? fail("illegal access level", `${level.code} is not a level`);
}

/** A name with codes outside ASCII shows that the block is not what it should be. */
export function checkAscii(name: string, what: string): void {
  if ([...name].some((character) => ascii9.codeOf(character.charCodeAt(0)) > 0x7f)) {
    fail("illegal command block", `the ${what} is not ASCII`);
  }
}

export function isName(name: string): boolean {
  return /^[!-~][ -~]*$/.test(name);
}

export function checkFileCode(fileCode: string): void {
  checkAscii(fileCode, "file code");
  if (!isName(fileCode)) fail("illegal file code", `${JSON.stringify(fileCode)} is not a left-justified file code`);
}

/** The file structure with both identifiers, if there is one. */
export function findFile({ files }: Monitor, identifiers: Identifiers): SharedFile | undefined {
  const [unique, local] = [uniqueKey(identifiers.uniqueFileId), localKey(identifiers)];
  const file = [...files].find((known) => known.key === unique || localKey(known) === local);
  if (file === undefined || (file.key === unique && localKey(file) === local)) return file;
  return fail("structures inconsistent", `DLFI ${local} and DUFI ${unique} do not belong to the same file`);
}

/** The file that a file code stands for, which the process must have opened or reserved. */
export function fileInUse(process: ProcessState, fileCode: string): { file: SharedFile; allocation: Allocation } {
  checkFileCode(fileCode);
  const allocation = process.allocations.get(fileCode) ?? fail("illegal file code", `${fileCode} is not allocated`);
  const file = findFile(process.monitor, allocation.volume);
  if (file?.reservations.has(process) !== true) fail("file not open", `${fileCode} is neither open nor reserved`);
  return { file, allocation };
}

export function opensOf(process: ProcessState, file: SharedFile): OpenFile[] {
  return [...process.opens.values()].filter(({ reservation }) => reservation.file === file);
}

function idsInUse({ files, processes }: Monitor): number[] {
  const opens = [...processes].flatMap((process) => [...process.opens.values()]);
  const reservations = [...files].flatMap((file) => [...file.reservations.values()]);
  return [
    ...opens.flatMap(({ id, set }) => [id, set.id]),
    ...reservations.flatMap(({ entry, file }) => [entry, file.controlBlock]),
  ];
}

/** Identifiers fill 18 bits, so in a long run they come round again. */
export function nextId(monitor: Monitor): number {
  const taken = monitor.lastId < LARGEST_ID ? undefined : new Set(idsInUse(monitor));
  for (;;) {
    const id = (monitor.lastId++ % LARGEST_ID) + 1;
    if (taken?.has(id) !== true) return id;
  }
}

/** Checks that there is room for more pools, entries of private pools, reservations or open files. */
export function checkRoom({ pools, files, processes, limits }: Monitor, more: number = 1): void {
  let count = more;
  for (const { members } of pools) count += 1 + (members?.size ?? 0);
  for (const { reservations } of files) count += reservations.size;
  for (const { opens, domains } of processes) count += opens.size + domains.size;
  if (count > limits.controlStructures) {
    fail("no control structure space", `there is room for only ${limits.controlStructures} control structures`);
  }
}
