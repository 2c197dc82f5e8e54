import { InputError } from "../../../codecs/errors.ts";
import type { Key } from "../../access/keys.ts";
import { recordsIn, sectorsFor } from "../volume/blocking.ts";
import { FREE, USED, type FileStore, type NewFile, type RecordFile } from "../volume/record-file.ts";
import { flawText, statusText } from "../volume/selection.ts";
import { checkForest, forestOf } from "./checks/e-file.ts";
import { Faults, type Fault } from "./checks/faults.ts";
import type { Forest } from "./checks/tree.ts";
import { writeIFile } from "./e-file.ts";
import { buildIFile, DYNAMIC_LOAD, STATIC_LOAD, type IFileImage } from "./e/bulk-load.ts";
import { checkUnique, columnOf, type SortedEntries } from "./key-column.ts";
import { newIndexFiles } from "./s-file.ts";
import { slotsFor, USUAL_LOAD, writeIndex, writeMaster } from "./s/build.ts";
import { suitsIndex } from "./s/definition.ts";

export const FULL_LOAD = 100;

/** Refuses a file of which it is not certain what records it has. Indexes built from it could drop some. */
export function checkRecordsAreCertain(
  data: RecordFile,
  step: string = "--accept-loss goes on with what can be read",
): void {
  const { stride, touchesDamage } = data;
  data.forEachSlot((key, bytes, at) => {
    const status = bytes[at + stride - 1];
    const flaw = touchesDamage ? data.damage(key) : undefined;
    if (flaw === undefined && (status === USED || status === FREE)) return;
    const reason = flaw === undefined ? statusText(status) : flawText(flaw);
    throw new InputError(`record ${key} of ${data.name} is damaged: ${reason}. ${step}`);
  });
}

export function liesOnDamage(file: RecordFile): boolean {
  for (let key = 1; key <= file.capacity; key++) if (file.damage(key) !== undefined) return true;
  return false;
}

/** What is written to a missing or bad sector could not be trusted, or even saved. */
function checkSectorsAreGood(indexFile: RecordFile): void {
  if (!liesOnDamage(indexFile)) return;
  throw new InputError(`${indexFile.name} has missing or bad sectors; toss rebuild-indexes moves it to good ones`);
}

const ON_DUPLICATES =
  ". Correct what extract gives and import it with --replace, or give toss rebuild-indexes another --key";

/** An index's entries, taken from the data records. */
export function entriesFromData(data: RecordFile, key: Key, number: number): SortedEntries {
  const entries = columnOf(data, key).sorted();
  checkUnique(key, number, entries, (record) => `record ${record}`, ON_DUPLICATES);
  return entries;
}

/** What is known of an E-file before it is rebuilt. */
export interface ESurvey {
  /** Undefined if the I-file is not there, or cannot be read. */
  readonly forest: Forest | undefined;
  /** Those of the I-file as a whole, of the D-file's free chain, and the worst of each index that has any. */
  readonly faults: Faults;
  readonly dataChain: Faults;
  readonly indexFaults: readonly Fault[];
  /** Records that only their status byte calls free: the prime index has them, and the free chain has not. */
  readonly misflagged: readonly number[];
  /** A sound index keeps the order of its equal keys, which the data cannot give. Any other is made from the data. */
  readonly entriesOf: (key: Key, number: number) => SortedEntries;
  /** The records of those entries alone. */
  readonly orderOf: (key: Key, number: number) => Uint32Array;
}

export function surveyEFile(store: FileStore, data: RecordFile): ESurvey {
  const [faults, dataChain] = [new Faults(), new Faults()];
  const forest = forestOf(store, data, faults);
  const orders: (Uint32Array | undefined)[] = [];
  const indexFaults: Fault[] = [];
  let misflagged: number[] = [];
  if (forest !== undefined) {
    const chain = checkForest(forest, { iFile: faults, dataChain, index: () => new Faults() }, (audit) => {
      const { subject, records } = audit;
      if (subject.number === 1) misflagged = audit.freedRecords;
      const { worst } = subject.faults;
      if (worst !== undefined) indexFaults.push(worst);
      orders.push(worst?.rule.severity === "error" || records.length < subject.column.count ? undefined : records);
    });
    // A record whose status byte lies in a sector of zeroes may have lost its end too.
    misflagged = misflagged.filter(
      (record) => chain.isEnded && !chain.holds(record) && !data.liesInZeroes(record, data.recordLength),
    );
  }
  function entriesOf(key: Key, number: number): SortedEntries {
    const order = orders[number - 1];
    return order === undefined ? entriesFromData(data, key, number) : columnOf(data, key).inOrder(order);
  }
  const orderOf = (key: Key, number: number): Uint32Array => orders[number - 1] ?? entriesOf(key, number).records;
  return { forest, faults, dataChain, indexFaults, misflagged, entriesOf, orderOf };
}

/** Extents are whole granules, so a file comes close to a size only by a blocking factor that suits it. */
function closestTo(records: number, file: NewFile): NewFile {
  const capacityOf = (format: NewFile): number => recordsIn(format, sectorsFor(format, records));
  let best = file;
  for (let blocking = file.blocking - 1; blocking >= 1; blocking--) {
    const other = { ...file, blocking };
    if (sectorsFor(other, records) <= sectorsFor(file, records) && capacityOf(other) < capacityOf(best)) best = other;
  }
  return { ...best, sections: [{ ...file.sections[0], records }] };
}

/** The master file of an index, made anew if it is missing, damaged or of the wrong shape, or is to have a new size. */
export function usableMaster(
  store: FileStore,
  data: RecordFile,
  { number, key, file, master }: { number: number; key: Key; file: RecordFile; master: RecordFile | undefined },
  records?: number,
): RecordFile {
  if (records === undefined && master !== undefined && suitsIndex(master, file) && !liesOnDamage(master)) return master;
  if (master !== undefined) store.deleteFiles([master]);
  const room = { volume: file.sections[0].volumeName, records: data.capacity };
  const [, usual] = newIndexFiles(data, key, number, room);
  return store.createFiles([records === undefined || records === 0 ? usual : closestTo(records, usual)])[0];
}

export interface SIndexShape {
  readonly loadFactor?: number;
  /** The most records of the master file to fill; all by default. */
  readonly masterRecords?: number;
}

/**
 * Rewrites an index file and its master, and returns the load factor. Without one, it takes the first from the usual
 * upwards that leaves a block free. A file that is too short is enlarged.
 */
export function rewriteSIndex(
  store: FileStore,
  file: RecordFile,
  master: RecordFile,
  entries: SortedEntries,
  { loadFactor, masterRecords }: SIndexShape = {},
): number {
  checkSectorsAreGood(file);
  const slotsAt = (load: number): number => slotsFor(entries.records.length, file.blocking, load);
  const load = loadFactor ?? [USUAL_LOAD, 90].find((tried) => slotsAt(tried) < file.capacity) ?? FULL_LOAD;
  const isJammed = loadFactor === undefined && entries.records.length === file.capacity;
  if (slotsAt(load) > file.capacity || isJammed) store.enlarge(file, slotsAt(load) - file.capacity + file.blocking);
  writeMaster(master, entries, writeIndex(file, entries, load), masterRecords);
  return load;
}

/** Rewrites a whole I-file, enlarging it if need be. Without a load factor it is dynamic if that fits, or else static. */
export function rewriteIFile(
  store: FileStore,
  iFile: RecordFile,
  keys: readonly Key[],
  entriesOf: (key: Key, number: number) => SortedEntries,
  loadFactor?: number,
): IFileImage {
  checkSectorsAreGood(iFile);
  let image = buildIFile(keys, entriesOf, loadFactor ?? DYNAMIC_LOAD);
  if (loadFactor === undefined && image.blocks > iFile.capacity) image = buildIFile(keys, entriesOf, STATIC_LOAD);
  if (image.blocks > iFile.capacity) store.enlarge(iFile, image.blocks - iFile.capacity);
  writeIFile(store, iFile, image);
  return image;
}
