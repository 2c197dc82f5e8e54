import { InputError, UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { FixedRecords, RecordBatch } from "../../access/record-batch.ts";
import type { RecordRun } from "../../access/records.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import { wholeOrNothing, type Draft } from "../../media/draft.ts";
import { findingsOn } from "../checks/check.ts";
import { FreeChain } from "../indexes/free-chain.ts";
import { checkRecordsAreCertain, surveyEFile, type ESurvey } from "../indexes/rebuilding.ts";
import { HIGHEST_RECORD } from "../indexes/s/slots.ts";
import { isLog } from "../logs/log-file.ts";
import { hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import { FREE, USED, type RecordFile } from "../volume/record-file.ts";
import { Refusal, REPAIR_STEP, type RefusalReason } from "../volume/refusal.ts";
import { discardedRecords, usedSectors } from "../volume/selection.ts";
import { isBlank } from "../volume/slots.ts";
import { openStore, type Store } from "../volume/store.ts";
import { Growth } from "./growth.ts";
import { IndexUpkeep } from "./index-upkeep.ts";
import { allIndexFiles, checkHasNoErrors, checkIsUsersFile } from "./subject.ts";

/** Records, each with the relative key that it is to have. */
interface Numbered {
  readonly records: FixedRecords;
  readonly numbers: readonly number[];
}

interface Edit {
  readonly updates: Numbered;
  readonly additions: Numbered;
  /** Of an E-file, before the edit. */
  readonly survey: ESurvey | undefined;
}

const LACK_OF_ROOM: readonly RefusalReason[] = ["no-space", "vtoc-full", "fsat-full", "extent-limit"];

function isLackOfAnyRoom(error: unknown): error is Refusal {
  return error instanceof Refusal && LACK_OF_ROOM.includes(error.reason);
}

function lastIn(runs: Iterable<RecordRun>): number {
  let last = 0;
  for (const { number, count } of runs) last = number + count - 1;
  return last;
}

/** The last slot that has ever held a record. Discarded ones count, so that what remains of them is kept. */
function lastWritten(file: RecordFile): number {
  const used = lastIn(file.usedRecords());
  if (!hasStatusBytes(file.organisation)) return used;
  return Math.max(used, lastIn(discardedRecords(file)), file.organisation === "S" ? file.lrn : 0);
}

function isInUse(file: RecordFile, number: number): boolean {
  if (!(number >= 1 && number <= file.capacity)) return false;
  if (hasStatusBytes(file.organisation)) return file.status(number) === USED;
  return (number - 1) * file.recordLength < usedSectors(file) * SECTOR;
}

function fitted(batch: RecordBatch | undefined, { recordLength: length }: RecordFile): FixedRecords {
  return batch?.fixed(length) ?? { bytes: new Uint8Array(0), count: 0, length, place: String };
}

function updatesFor(file: RecordFile, { updates }: EditRequest): Numbered {
  const [records, numbers] = [fitted(updates?.records, file), updates?.numbers ?? []];
  const absent = numbers.findIndex((number) => !isInUse(file, number));
  if (absent < 0) return { records, numbers };
  throw new InputError(`${records.place(absent)} is for record ${numbers[absent]}, which ${file.name} does not have`);
}

function additionsFor(file: RecordFile, { additions }: EditRequest): Numbered {
  const records = fitted(additions?.records, file);
  const first = records.count === 0 ? 0 : lastWritten(file) + 1;
  const numbers = additions?.numbers ?? Array.from({ length: records.count }, (_, at) => first + at);
  const taken = numbers.findIndex((number) => isInUse(file, number));
  if (taken >= 0)
    throw new InputError(`${records.place(taken)} is to be record ${numbers[taken]}, which ${file.name} has already`);
  if (!hasStatusBytes(file.organisation) && numbers.some((number, at) => number !== first + at)) {
    throw new UsageError(
      `an ${file.organisation}-file has no room for gaps between records, so the numbers cannot be kept`,
    );
  }
  if (file.indexes > 0 && (numbers.at(-1) ?? 0) > HIGHEST_RECORD)
    throw new InputError(`the pointers of an S index reach record ${HIGHEST_RECORD}, and not ${numbers.at(-1)}`);
  return { records, numbers };
}

/** What new records change beside themselves. */
function warningsFor(file: RecordFile, { numbers }: Numbered): string[] {
  if (numbers.length === 0) return [];
  const wanted = new Set(numbers.filter((number) => number <= file.capacity));
  const covered = [...discardedRecords(file)].filter(({ number }) => wanted.has(number));
  const remains = hasStatusBytes(file.organisation) ? "discarded record" : "record past the LRN";
  const isCut = !hasStatusBytes(file.organisation) && (usedSectors(file) * SECTOR) % file.recordLength !== 0;
  return [
    ...(covered.length > 0
      ? [
          `${file.name}: the remains of a ${remains} are overwritten in ${plural(covered.length, "place")}, from record ${covered[0].number}`,
        ]
      : []),
    ...(isCut ? [`${file.name} ended inside record ${numbers[0] - 1}, which now has its whole length`] : []),
  ];
}

function write(file: RecordFile, { records, numbers }: Numbered, upkeep: IndexUpkeep, areNew: boolean): void {
  const { bytes, length } = records;
  for (const [at, number] of numbers.entries()) {
    const record = bytes.subarray(at * length, (at + 1) * length);
    upkeep.note(number, areNew ? undefined : file.read(number), record);
    file.write(number, record);
  }
}

/** Returns the file, which may have moved. */
function makeRoom(file: RecordFile, numbers: readonly number[], growth: Growth): RecordFile {
  const [last, { capacity }] = [numbers.at(-1) ?? 0, file];
  if (file.organisation === "L") return growth.byMoving(file, last);
  growth.overVolumes(file, last);
  if (file.organisation === "D" && numbers.length > 0) {
    const chain = new FreeChain(file);
    chain.extend(capacity + 1);
    chain.withdraw(numbers);
  }
  return file;
}

function moveLrn(file: RecordFile, last: number): void {
  if (file.organisation === "D") return;
  if (file.organisation !== "S") {
    file.lrn = Math.max(file.lrn, (last * file.recordLength) / SECTOR);
    return;
  }
  // Up to the LRN, a free slot of zeroes would pass for a lost record.
  for (let key = file.lrn + 1; key < last; key++) {
    if (file.status(key) === FREE && isBlank("S", file.read(key), 0, file.recordLength)) file.format(key, key);
  }
  file.lrn = Math.max(file.lrn, last);
}

function placeOf(record: number, { updates, additions }: Edit, name: string): string {
  const source = [updates, additions].find(({ numbers }) => numbers.includes(record));
  if (source === undefined) return `record ${record} of ${name}`;
  return `${source.records.place(source.numbers.indexOf(record))} of the input`;
}

function apply(store: Store, name: string, edit: Edit, isGenerous: boolean): ChangeReport {
  const { updates, additions } = edit;
  const found = store.named(name);
  const [growth, upkeep, { capacity }] = [
    new Growth(store, isGenerous),
    new IndexUpkeep(store, found, edit.survey),
    found,
  ];
  upkeep.reserve(additions.numbers.length, growth);
  const file = makeRoom(found, additions.numbers, growth);
  write(file, updates, upkeep, false);
  write(file, additions, upkeep, true);
  const indexes = upkeep.finish(growth, (record) => placeOf(record, edit, file.name));
  // An S-file's record past the LRN stays there when it is only updated.
  const lastUpdated = hasStatusBytes(file.organisation) ? 0 : (updates.numbers.at(-1) ?? 0);
  moveLrn(file, additions.numbers.at(-1) ?? lastUpdated);
  const parts = [
    `${plural(updates.numbers.length, "record")} updated and ${additions.numbers.length} added`,
    ...(indexes > 0 ? [`${plural(indexes, "index", "indexes")} renewed`] : []),
    ...(file.capacity > capacity ? [`room enlarged from ${capacity} to ${file.capacity} records`] : []),
  ];
  return { summary: `${file.name}: ${parts.join(", ")}`, provisional: [...store.provisional] };
}

/** Rewrites and adds records, and renews the indexes whose entries change. After a refusal, drop the drafts. */
export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const { name, settings } = request;
  const store = openStore(drafts, settings);
  const file = store.named(name);
  checkIsUsersFile(store, file, "changed");
  if (file.organisation === "I" || isLog(file))
    throw new Refusal("bad-name", `${file.name} holds the system's records and not a user's, so it is not changed`);
  // It reads every index, so it is made once at most.
  let known: ESurvey | undefined;
  const surveyed = (): ESurvey => (known ??= surveyEFile(store, file));
  checkHasNoErrors(
    file,
    allIndexFiles(store, file, "change", surveyed),
    findingsOn(drafts, settings, [file.listedName]),
  );
  if (hasStatusBytes(file.organisation)) checkRecordsAreCertain(file, REPAIR_STEP);
  const survey = file.organisation === "D" ? surveyed() : undefined;
  const edit = { updates: updatesFor(file, request), additions: additionsFor(file, request), survey };
  const warnings = warningsFor(file, edit.additions);
  const attempt = (isGenerous: boolean): ChangeReport => ({
    ...wholeOrNothing(drafts, () => apply(openStore(drafts, settings), name, edit, isGenerous)),
    warnings,
  });
  try {
    return attempt(true);
  } catch (error) {
    if (!isLackOfAnyRoom(error)) throw error;
  }
  try {
    return attempt(false);
  } catch (error) {
    if (!isLackOfAnyRoom(error)) throw error;
    throw new Refusal(error.reason, `${error.message}. rm makes room, or cp copies ${file.name} to a larger volume`);
  }
}
