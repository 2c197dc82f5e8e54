import type { Key } from "../../access/keys.ts";
import type { FixedRecords } from "../../access/record-batch.ts";
import { iFileFormat, writeIFile } from "../indexes/e-file.ts";
import { buildIFile, DYNAMIC_LOAD, STATIC_LOAD } from "../indexes/e/bulk-load.ts";
import { FreeChain } from "../indexes/free-chain.ts";
import { checkUnique, KeyColumn, type SortedEntries } from "../indexes/key-column.ts";
import { checkKeys } from "../indexes/key-rules.ts";
import { FULL_LOAD } from "../indexes/rebuilding.ts";
import { newIndexFiles } from "../indexes/s-file.ts";
import { slotsFor, USUAL_LOAD, writeIndex, writeMaster } from "../indexes/s/build.ts";
import { HIGHEST_RECORD } from "../indexes/s/slots.ts";
import { hasStatusBytes, recordsIn, SECTOR, sectorsFor } from "../volume/blocking.ts";
import type { NewFile, RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import type { Store } from "../volume/store.ts";
import { place, sectorsOf, unplaced, type Unplaced } from "./placement.ts";

export interface FileRequest {
  /** Organisation D makes an E-file. */
  readonly file: Omit<NewFile, "sections" | "indexes">;
  readonly records: FixedRecords;
  /** The relative key of each record, rising; by default 1, 2, 3 and so on. */
  readonly numbers?: ArrayLike<number>;
  readonly keys: readonly Key[];
  /** Where it may go, in order of preference. */
  readonly volumes: readonly string[];
  /** Percentages. One that is left out is generous if there is room, and gives way if there is not. */
  readonly loadFactor?: number;
  readonly spare?: number;
}

export interface BuiltFile {
  readonly data: RecordFile;
  /** Of the data and index files together. */
  readonly sectors: number;
  /** For each index of an E-file. */
  readonly levels: readonly number[];
}

/** The index files of one attempt, and how to fill them once they exist. */
interface IndexPlan {
  readonly files: readonly Unplaced[];
  readonly levels: readonly number[];
  fill(files: readonly RecordFile[]): void;
}

export const USUAL_SPARE = 25;
/** The least spare room, in records, that a small indexed file gets by default. */
const LEAST_SPARE = 10;

function lastNumber({ records: { count }, numbers }: FileRequest): number {
  return numbers?.[count - 1] ?? count;
}

function entriesOf({ records, numbers }: FileRequest, key: Key, number: number): SortedEntries {
  const { bytes, count, length, place: placeOf } = records;
  const column = new KeyColumn(key, count);
  for (let record = 1; record <= count; record++) column.add(record, bytes, (record - 1) * length);
  const entries = column.sorted();
  checkUnique(key, number, entries, (record) => placeOf(record - 1));
  return numbers === undefined ? entries : { ...entries, records: entries.records.map((at) => numbers[at - 1]) };
}

/** Index files with room for an entry of every record that the data file can hold, wherever the entries fall. */
function planSIndexes(
  request: FileRequest,
  entries: readonly SortedEntries[],
  capacity: number,
  load: number,
): IndexPlan {
  const { count } = request.records;
  const slots = (blocking: number): number => slotsFor(count, blocking, load) + capacity - count;
  const room = { volume: undefined, records: capacity, slots };
  return {
    files: request.keys.flatMap((key, at) => newIndexFiles(request.file, key, at + 1, room)).map(unplaced),
    levels: [],
    fill(files) {
      entries.forEach((own, at) => writeMaster(files[2 * at + 1], own, writeIndex(files[2 * at], own, load)));
    },
  };
}

/** An I-file with as much spare room, in proportion, as its D-file. */
function planIFile(
  store: Store,
  request: FileRequest,
  entries: readonly SortedEntries[],
  spare: number,
  load: number,
): IndexPlan {
  const { name, created, retention } = request.file;
  const image = buildIFile(request.keys, (_, number) => entries[number - 1], load);
  return {
    files: [{ ...iFileFormat(name), created, retention, records: Math.ceil(image.blocks * (1 + spare / 100)) }],
    levels: image.levels,
    fill: ([iFile]) => writeIFile(store, iFile, image),
  };
}

/** The spare room and load factors to try, in turn. */
function attemptsFor({ file, keys, spare, loadFactor }: FileRequest): { spare: number; load: number }[] {
  if (keys.length === 0) return [{ spare: spare ?? 0, load: FULL_LOAD }];
  const [usual, tight] = file.organisation === "D" ? [DYNAMIC_LOAD, STATIC_LOAD] : [USUAL_LOAD, 90];
  const attempts = [
    { spare: spare ?? USUAL_SPARE, load: loadFactor ?? usual },
    { spare: spare ?? 5, load: loadFactor ?? tight },
    { spare: spare ?? 0, load: loadFactor ?? FULL_LOAD },
  ];
  return spare !== undefined && loadFactor !== undefined ? attempts.slice(0, 1) : attempts;
}

function fillData(data: RecordFile, request: FileRequest): void {
  const { records, numbers } = request;
  const { bytes, count, length } = records;
  if (numbers === undefined) data.writeRecords(1, bytes);
  else for (let at = 0; at < count; at++) data.write(numbers[at], bytes.subarray(at * length, (at + 1) * length));
  if (data.organisation !== "D")
    data.lrn = hasStatusBytes(data.organisation) ? lastNumber(request) : bytes.length / SECTOR;
  else if (numbers === undefined) new FreeChain(data).extend(count + 1);
  else new FreeChain(data).rebuild();
}

function lackOfRoom(store: Store, { records, volumes }: FileRequest, data: Unplaced, plan: IndexPlan): Refusal {
  const free = volumes.reduce((sum, volume) => sum + store.freeSectors(volume), 0);
  const [needed, forIndexes] = [sectorsOf([data, ...plan.files]), sectorsOf(plan.files)];
  const fitting = recordsIn(data, Math.max(0, free - forIndexes));
  const where = volumes.length === 1 ? `volume ${volumes[0]} is full` : `volumes ${volumes.join(", ")} are full`;
  const need = `${data.name} needs ${needed} sectors${forIndexes > 0 ? ` (${forIndexes} of them for indexes)` : ""}`;
  const have = free < needed ? `only ${free} are free` : `the ${free} that are free lie in pieces that do not suit it`;
  const rest = fitting < records.count ? `; there is no room from ${records.place(fitting)} on` : "";
  return new Refusal("no-space", `${where}: ${need}, and ${have}${rest}`);
}

/** Makes a file that holds the records in their order, with its indexes built. A refusal leaves the volumes as they were. */
export function buildFile(store: Store, request: FileRequest): BuiltFile {
  const { file, records, keys, volumes } = request;
  const isEFile = file.organisation === "D";
  if (isEFile || keys.length > 0) checkKeys(keys, file.recordLength, isEFile ? "E" : "S");
  const last = lastNumber(request);
  if (!isEFile && keys.length > 0 && last > HIGHEST_RECORD / 2) {
    throw new Refusal("bad-parameters", `${last} records are too many for the pointers of an S index`);
  }
  const entries = keys.map((key, at) => entriesOf(request, key, at + 1));
  let refusal: Refusal | undefined;
  for (const { spare, load } of attemptsFor(request)) {
    const least = request.spare === undefined && spare === USUAL_SPARE ? LEAST_SPARE : 0;
    const wanted = last + Math.max(least, Math.ceil((records.count * spare) / 100));
    const data = { ...file, indexes: isEFile ? 0 : keys.length, records: recordsIn(file, sectorsFor(file, wanted)) };
    const plan = isEFile
      ? planIFile(store, request, entries, spare, load)
      : planSIndexes(request, entries, data.records, load);
    const placed = place(store, data, plan.files, volumes);
    if (placed === undefined) {
      refusal = lackOfRoom(store, request, data, plan);
      continue;
    }
    fillData(placed.data, request);
    plan.fill(placed.indexFiles);
    return { data: placed.data, sectors: sectorsOf([data, ...plan.files]), levels: plan.levels };
  }
  throw refusal;
}
