import { InputError, UsageError } from "../../../codecs/errors.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { plural } from "../../../codecs/wording.ts";
import { checkKeyFits, keyText, type Key } from "../../access/keys.ts";
import type { FixedRecords } from "../../access/record-batch.ts";
import { LONGEST_KEY } from "../layouts/index-sector.ts";
import { append, chainOf, linkIn, readChain, release, unlink, writeChain } from "./chains.ts";
import { describeCode, firstStranger, strangerText, toText } from "./characters.ts";
import { enterFile, enterPool, findFile, findPool } from "./directory.ts";
import { keysOf, planIndex, sectorsForIndex, writeIndex, type IndexPlan } from "./indexes.ts";
import { DEFAULT_POOL_SECTOR, readPoolLabel, settleType, type FileLabel, type PoolLabel } from "./labels.ts";
import type { FileName } from "./names.ts";
import type { Pack } from "./pack.ts";
import { END, LONGEST_RECORD, MOST_SECTORS, sectorsPerRecord, writeLinked } from "./sectors.ts";
import { recordsOf, type SurveyedFile, type SurveyedPool } from "./surveyed.ts";

const MOST_LISTED = 50;

/** Records to an index entry, as in the manual's Figure 2-10. */
export const DEFAULT_DENSITY = 4;
export const HIGHEST_DENSITY = 9999;

export interface Stored {
  readonly name: string;
  readonly sectors: number;
  readonly indexes: readonly IndexPlan[];
  /** Sectors that the file's pool took from the default pool. */
  readonly borrowed: number;
  readonly isNewPool: boolean;
}

export function checkRecordLength(length: number): void {
  checkRange("a record length", length, 1, LONGEST_RECORD);
}

/** Padding and indexing take memory for each record, so this comes before either. */
export function checkFitsAPack(count: number, length: number): void {
  const sectors = count * sectorsPerRecord(length);
  if (sectors < MOST_SECTORS) return;
  throw new InputError(
    `${count} records of ${plural(length, "character")} need ${sectors} sectors, and no pack has so many free`,
  );
}

function freeIn(pack: Pack, pool: PoolLabel | undefined): number {
  return pool === undefined ? 0 : readChain(pack, pool.free).sectors;
}

/** Moves free sectors from the default pool to another, which is made if it is new. */
export function growPool(pack: Pack, name: string, sectors: number): PoolLabel {
  const [source, known] = [readPoolLabel(pack, DEFAULT_POOL_SECTOR), findPool(pack, name)];
  const needed = sectors + Number(known === undefined);
  const free = freeIn(pack, source);
  if (needed > free)
    throw new InputError(`pool ${name} needs ${needed} more sectors, but ${source.name} has ${free} free`);
  const pool = known ?? enterPool(pack, unlink(pack, source.free, END, 1)[0], name);
  release(pack, pool.free, unlink(pack, source.free, END, sectors));
  return pool;
}

/** Sees that a pool has so many free sectors, and returns how many it took from the default pool. `needs` opens the refusal. */
export function reserve(pack: Pack, pool: PoolLabel, sectors: number, needs: string): number {
  const missing = sectors - freeIn(pack, pool);
  if (missing <= 0) return 0;
  if (pool.sector === DEFAULT_POOL_SECTOR)
    throw new InputError(`${needs} ${missing} more sectors than ${pool.name} has free; rm makes room`);
  growPool(pack, pool.name, missing);
  return missing;
}

/** Adds records, which lie end to end in `ascii`, at the end of a file. Returns the sectors of each. */
export function appendRecords(pack: Pack, pool: PoolLabel, label: FileLabel, ascii: Uint8Array): number[][] {
  const { recordSize } = label;
  const [count, span] = [ascii.length / recordSize, sectorsPerRecord(recordSize)];
  const data = unlink(pack, pool.free, END, count * span);
  const placed = Array.from({ length: count }, (_, index) => data.slice(index * span, (index + 1) * span));
  placed.forEach((own, index) => {
    const record = ascii.subarray(index * recordSize, (index + 1) * recordSize);
    writeLinked(pack, own, record, placed[index + 1]?.[0] ?? END);
  });
  append(pack, label.data, chainOf(data));
  return placed;
}

/** Refuses records with characters that the machine lacks, and names the first in each. */
export function checkedAscii(pack: Pack, { bytes, count, length, place }: FixedRecords): Uint8Array {
  const ascii = pack.toAscii(bytes);
  if (firstStranger(ascii) < 0) return ascii;
  const faults: string[] = [];
  let unlisted = 0;
  for (let index = 0; index < count; index++) {
    const at = firstStranger(ascii.subarray(index * length, (index + 1) * length));
    if (at < 0) continue;
    const record = `record ${index + 1}`;
    const where = place(index) === record ? record : `${record} (${place(index)})`;
    if (faults.length === MOST_LISTED) unlisted++;
    else faults.push(strangerText(where, at + 1, describeCode(bytes[index * length + at], pack.charset)));
  }
  throw new InputError([...faults, ...(unlisted > 0 ? [`and ${plural(unlisted, "more record")}`] : [])].join("\n"));
}

function planFor(key: Key, ascii: Uint8Array, records: FixedRecords, density: number): IndexPlan {
  if (key.items.length !== 1 || key.condition !== undefined) {
    throw new UsageError(`key ${keyText(key)}: a System Ten key is one stretch of every record`);
  }
  const [{ offset, length }] = key.items;
  checkRange("a key length", length, 1, LONGEST_KEY);
  checkKeyFits(key, records.length);
  const keys = Array.from({ length: records.count }, (_, index) => {
    const start = index * records.length + offset;
    return toText(ascii, start, start + length);
  });
  const duplicates = key.duplicates === true;
  const plan = planIndex(keys, { keyDisplacement: offset, keyLength: length, density, duplicates });
  const repeat = duplicates ? -1 : plan.entries.findIndex((entry, at) => entry.key === plan.entries[at - 1]?.key);
  if (repeat < 0) return plan;
  const [earlier, later] = plan.entries.slice(repeat - 1, repeat + 1).map(({ record }) => records.place(record));
  const value = JSON.stringify(plan.entries[repeat].key);
  throw new InputError(
    `${later} repeats the key ${value} of ${earlier}; add ",dup" to key ${keyText(key)} to allow that`,
  );
}

/** Adds a file to a sound pack. `records` are in the pack's own codes. Nothing is written unless all of it fits. */
export function storeFile(
  pack: Pack,
  { pool: poolName, file }: FileName,
  records: FixedRecords,
  keys: readonly Key[],
  density: number = DEFAULT_DENSITY,
): Stored {
  checkRange("an index density", density, 1, HIGHEST_DENSITY);
  const known = findPool(pack, poolName);
  const name = `${known?.name ?? poolName}.${file}`;
  if (known !== undefined && findFile(pack, known, file) !== undefined) throw new UsageError(`${name} already exists`);
  const ascii = checkedAscii(pack, records);
  const indexes = keys.map((key) => planFor(key, ascii, records, density));
  const span = sectorsPerRecord(records.length);
  const sectors = indexes.reduce((sum, plan) => sum + sectorsForIndex(plan), 1 + records.count * span);
  const borrowed = Math.max(0, sectors - freeIn(pack, known));
  if (borrowed > 0 && known?.sector === DEFAULT_POOL_SECTOR) {
    throw new InputError(
      `${name} needs ${sectors} sectors, but ${known.name} has ${sectors - borrowed} free; rm makes room`,
    );
  }
  const pool =
    known !== undefined && borrowed === 0 ? known : growPool(pack, known?.name ?? String(poolName), borrowed);

  const label = enterFile(pack, pool, unlink(pack, pool.free, END, 1)[0], file, records.length);
  const placed = appendRecords(pack, pool, label, ascii);
  for (const plan of indexes) writeIndex(pack, pool.free, label, placed, plan);
  return { name, sectors, indexes, borrowed, isNewPool: known === undefined };
}

/** Blanks labels and index sectors as it frees them, so that neither repair nor salvage takes them for live ones. */
function discard(pack: Pack, pool: PoolLabel, sectors: readonly number[]): void {
  writeLinked(pack, sectors, new Uint8Array(0), END);
  release(pack, pool.free, sectors);
}

function indexSectors({ indexes }: SurveyedFile): number[] {
  return indexes.flatMap(({ label, entries }) => [label.sector, ...entries.sectors]);
}

/** Takes a file's label out of its directory, and returns that one sector. */
export function unlist(pack: Pack, { label: pool, directory }: SurveyedPool, file: SurveyedFile): number[] {
  const prior = directory.sectors[directory.sectors.indexOf(file.label.sector) - 1] ?? END;
  return unlink(pack, pool.files, prior, 1);
}

/** Returns how many sectors it freed. The records stay in them until they are used again. */
export function dropFile(pack: Pack, pool: SurveyedPool, file: SurveyedFile): number {
  const labels = [...unlist(pack, pool, file), ...indexSectors(file)];
  discard(pack, pool.label, labels);
  linkIn(pack, pool.label.free, END, chainOf(file.data.sectors));
  return labels.length + file.data.sectors.length;
}

/** Builds a file's indexes anew from its records, and drops any whose label is bad. Refuses if they would not fit. */
export function reindex(pack: Pack, pool: PoolLabel, file: SurveyedFile): void {
  const records = recordsOf(file);
  const plans = file.indexes
    .filter(({ label }) => label.problem === undefined)
    .map(({ label }) => planIndex(keysOf(pack, records, label), label));
  const old = indexSectors(file);
  const sectors = plans.reduce((sum, plan) => sum + sectorsForIndex(plan), 0);
  reserve(pack, pool, sectors - old.length, `the indexes of ${file.name} need`);
  discard(pack, pool, old);
  writeChain(pack, file.label.indexes, chainOf([]));
  for (const plan of plans) writeIndex(pack, pool.free, file.label, records, plan);
  settleType(pack, file.label.sector);
}
