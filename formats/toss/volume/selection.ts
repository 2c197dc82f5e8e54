import { oneRecord, type RecordRun } from "../../access/records.ts";
import type { Flaw } from "../../media/medium.ts";
import { hasStatusBytes, SECTOR } from "./blocking.ts";
import { linkFormOf, OUR_LINK } from "./chain-link.ts";
import { FREE, USED, type RecordFile } from "./record-file.ts";
import { isBlank, isStatus } from "./slots.ts";
import { wipedSlots } from "./wiped.ts";

export function flawText({ kind, place }: Flaw): string {
  return `it touches a ${kind} sector (${place})`;
}

export function statusText(status: number): string {
  return `its status byte is ${status.toString(16).padStart(2, "0").toUpperCase()} hex, neither used nor free`;
}

function partOf(run: RecordRun, start: number, end: number, doubt: string | undefined): RecordRun {
  const { number, bytes, length, stride } = run;
  const part = { number: number + start, bytes: bytes.subarray(start * stride), count: end - start, length, stride };
  return doubt === undefined ? part : { ...part, doubt };
}

/** Cuts runs around the records that touch damage, and marks those. */
function* withDamageMarked(file: RecordFile, runs: Iterable<RecordRun>): Generator<RecordRun> {
  for (const run of runs) {
    let start = 0;
    for (let index = 0; index < run.count; index++) {
      const flaw = file.damage(run.number + index);
      if (flaw === undefined) continue;
      if (index > start) yield partOf(run, start, index, run.doubt);
      yield partOf(run, index, index + 1, flawText(flaw));
      start = index + 1;
    }
    if (start < run.count) yield partOf(run, start, run.count, run.doubt);
  }
}

/** The sectors of an L, X or B file that hold data. A section that lacks the first has no LRN, so all of it counts. */
export function usedSectors(file: RecordFile): number {
  const all = (file.capacity * file.recordLength) / SECTOR;
  if (file.organisation === "B") return 0;
  return file.hasFirstExtent ? Math.min(file.lrn, all) : all;
}

function* recordsUpToLrn(file: RecordFile): Generator<RecordRun> {
  const bytes = usedSectors(file) * SECTOR;
  const whole = Math.floor(bytes / file.recordLength);
  for (const run of file.slots(1, whole)) yield partOf(run, 0, run.count, file.doubt);
  const rest = bytes % file.recordLength;
  if (rest > 0) yield oneRecord(whole + 1, file.read(whole + 1).subarray(0, rest));
}

/** Up to an S-file's LRN, a slot of spaces may be a record, such as an empty line of text. */
export function mayBeBlankRecord(file: RecordFile, key: number): boolean {
  return file.organisation === "S" && key <= file.lrn;
}

/** Tells the used records whose start the zeroes of a wiped slot before them run into. */
function wipedStarts(file: RecordFile): (key: number) => boolean {
  let wiped: ReadonlySet<number> | undefined;
  return (key) =>
    file.organisation === "S" && file.liesInZeroes(key, 0) && (wiped ??= new Set(wipedSlots(file).keys)).has(key - 1);
}

/** Whether the slot at `start` holds a record. One with a broken status byte does, unless it cannot have been used. */
export function holdsRecord(file: RecordFile, key: number, bytes: Uint8Array, start: number): boolean {
  const statusAt = start + file.stride - 1;
  if (isStatus(bytes[statusAt])) return bytes[statusAt] === USED;
  return mayBeBlankRecord(file, key) || !isBlank(file.organisation, bytes, start, statusAt);
}

function* recordsInUse(file: RecordFile): Generator<RecordRun> {
  const { stride, doubt } = file;
  const isWipedAtStart = wipedStarts(file);
  for (const run of file.slots()) {
    const { bytes, count } = run;
    let start = 0;
    for (let index = 0, at = stride - 1; index < count; index++, at += stride) {
      const status = bytes[at];
      if (status === USED) continue;
      if (index > start) yield partOf(run, start, index, doubt);
      start = index + 1;
      if (holdsRecord(file, run.number + index, bytes, index * stride)) {
        yield partOf(run, index, index + 1, statusText(status));
      } else if (
        start < count &&
        bytes[at + 1] === 0 &&
        bytes[at + stride] === USED &&
        isWipedAtStart(run.number + start)
      ) {
        yield partOf(run, start, ++start, "it starts in a sector of zeroes, which may be a lost one");
      }
    }
    if (start < count) yield start === 0 && doubt === undefined ? run : partOf(run, start, count, doubt);
  }
}

export function usedRecords(file: RecordFile): Iterable<RecordRun> {
  const runs = hasStatusBytes(file.organisation) ? recordsInUse(file) : recordsUpToLrn(file);
  return file.touchesDamage ? withDamageMarked(file, runs) : runs;
}

function* freeSlotsWithData(file: RecordFile): Generator<RecordRun> {
  const { organisation, stride } = file;
  const { offset, size } = (organisation === "S" ? undefined : linkFormOf(file)) ?? OUR_LINK;
  const isFormatting = (bytes: Uint8Array, start: number, end: number): boolean =>
    offset === 0
      ? isBlank(organisation, bytes, start, end)
      : isBlank("S", bytes, start, start + offset) && isBlank("S", bytes, start + offset + size, end);
  for (const run of file.slots()) {
    for (let index = 0, at = stride - 1; index < run.count; index++, at += stride) {
      if (run.bytes[at] === FREE && !isFormatting(run.bytes, index * stride, at)) {
        yield partOf(run, index, index + 1, file.doubt);
      }
    }
  }
}

/** The records of an L or X file that hold anything past its LRN. */
function* recordsPastLrn(file: RecordFile): Generator<RecordRun> {
  const used = usedSectors(file) * SECTOR;
  for (const run of file.slots(Math.floor(used / file.recordLength) + 1)) {
    for (let index = 0, at = 0; index < run.count; index++, at += run.stride) {
      const start = at + Math.max(0, used - (run.number + index - 1) * run.stride);
      if (!isBlank("X", run.bytes, start, at + run.stride)) yield partOf(run, index, index + 1, file.doubt);
    }
  }
}

/** The free slots that hold more than their formatting. */
export function discardedRecords(file: RecordFile): Iterable<RecordRun> {
  if (file.organisation === "B") return [];
  const runs = hasStatusBytes(file.organisation) ? freeSlotsWithData(file) : recordsPastLrn(file);
  return file.touchesDamage ? withDamageMarked(file, runs) : runs;
}
