import { HostError, PlatterError } from "../../../codecs/errors.ts";
import { Draft, wholeOrNothing } from "../../media/draft.ts";
import type { ImageKind } from "../layouts/journal.ts";
import type { Defect, Monitor, OpenFile } from "./model.ts";
import { fail, failBecause } from "./outcome.ts";
import { Intervals } from "./storage.ts";

interface Copy {
  readonly intervals: Intervals;
  readonly defect: Defect;
}

const DEFECTS: readonly Defect[] = ["copyADefective", "copyBDefective"];

/** The copies of the file that can be used. */
export function copiesOf({ allocation, reservation }: Pick<OpenFile, "allocation" | "reservation">): Copy[] {
  const { image, duplicate, packing, added } = allocation.volume;
  const { flags, intervalSize } = reservation.file;
  const copyA: Copy = { intervals: new Intervals(image, packing, intervalSize, added), defect: "copyADefective" };
  if (!flags.duplicated) return [copyA];
  const copyB: Copy | undefined = duplicate && {
    intervals: new Intervals(duplicate, packing, intervalSize, added),
    defect: "copyBDefective",
  };
  return copyB === undefined ? [] : [copyA, copyB].filter(({ defect }) => !flags[defect]);
}

export function intervalCount(open: Pick<OpenFile, "allocation" | "reservation">): number {
  return copiesOf(open)[0]?.intervals.count ?? 0;
}

export function readInterval(open: OpenFile, interval: number): number[] | undefined {
  for (const { intervals } of copiesOf(open)) {
    const words = intervals.read(interval);
    if (words !== undefined) return words;
  }
  return undefined;
}

/** Why a write failed; undefined if it did not. */
function faultIn(write: () => boolean, otherwise: string): string | undefined {
  try {
    return write() ? undefined : otherwise;
  } catch (error) {
    if (error instanceof HostError) return error.message;
    throw error;
  }
}

function failWrite(open: OpenFile, interval: number, fault: string): never {
  open.hadError = true;
  fail("I/O error", `${open.fileCode}, control interval ${interval}: ${fault}`);
}

function journalise(open: OpenFile, kind: ImageKind, interval: number, words: readonly number[]): void {
  const { process, file } = open.reservation;
  const journal = kind === "before" ? process.monitor.beforeJournal : process.monitor.afterJournal;
  const entry = { kind, uniqueFileId: file.uniqueFileId, interval, words };
  const fault = faultIn(() => journal?.append(entry) ?? false, `the ${kind} journal is full`);
  if (fault !== undefined) failWrite(open, interval, fault);
}

/** Writes a changed control interval, its before image first. After a failure it is still marked as changed. */
export function writeInterval(open: OpenFile, interval: number, words: readonly number[]): void {
  const { flags, afterImages } = open.reservation.file;
  if (flags.beforeJournal) {
    const before = readInterval(open, interval) ?? failWrite(open, interval, "its before image cannot be read");
    journalise(open, "before", interval, before);
  }
  const copies = copiesOf(open);
  const faults = copies.map(({ intervals }) => faultIn(() => intervals.write(interval, words), "the image is damaged"));
  if (!faults.includes(undefined)) failWrite(open, interval, faults[0] ?? "both copies are defective");
  // One copy of two may fail: the file goes on with the other.
  copies.forEach(({ defect }, index) => (flags[defect] ||= faults[index] !== undefined));
  for (const defect of DEFECTS) if (flags.duplicated && flags[defect]) open.allocation.volume.defects.add(defect);
  if (flags.afterJournal) afterImages.set(interval, [...words]);
  open.changed.delete(interval);
}

/** In load mode, adds a control interval of zeroes at the end of a tape. */
export function addInterval(open: OpenFile): void {
  const copies = copiesOf(open);
  const obstacle = copies.some(({ intervals }) => intervals.count !== intervalCount(open))
    ? "its copies differ in length"
    : copies.map(({ intervals }) => intervals.obstacleToGrowth).find((reason) => reason !== undefined);
  if (obstacle !== undefined)
    failBecause("no such control interval", `${open.fileCode} cannot grow, since ${obstacle}`);
  // The copies share the added blocks.
  copies[0].intervals.grow();
}

/** Writes the blocks that a tape has gained to all its copies, or to none. */
export function storeAdded(open: OpenFile): void {
  const { image, duplicate, added } = open.allocation.volume;
  if (added.length === 0) return;
  const drafts = [image, duplicate].filter((copy) => copy instanceof Draft);
  try {
    wholeOrNothing(drafts, () => copiesOf(open).forEach(({ intervals }) => intervals.storeAdded()));
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    failWrite(open, intervalCount(open) - added.length, error.message);
  }
  added.length = 0;
}

export function writeAfterImages(open: OpenFile): void {
  const { afterImages } = open.reservation.file;
  for (const [interval, words] of afterImages) {
    journalise(open, "after", interval, words);
    afterImages.delete(interval);
  }
}

/** Has the host make the drafts lasting. */
export function save(monitor: Monitor): void {
  try {
    monitor.save?.();
  } catch (error) {
    if (error instanceof HostError) fail("I/O error", error.message);
    throw error;
  }
}
