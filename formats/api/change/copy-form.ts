// How much of a file's form another system can keep. The system is asked, with a record or two.
import { isoDateOf } from "../../access/file-date.ts";
import { keyText, type Key } from "../../access/keys.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import type { FileEntry, FileForm, ImportRequest, Settings } from "../../access/system.ts";
import type { CopiedRecords } from "./copy-records.ts";
import type { ChangeTarget } from "./target.ts";

/** The ways in which systems are told that records vary in length. */
const VARYING: readonly Settings[] = [{}, { rcfm: "VAR" }, { recordFormat: "VB" }];

export interface Crossing {
  readonly target: ChangeTarget;
  readonly file: FileEntry;
  readonly copied: CopiedRecords;
  /** The file's keys, as the copy would have them. */
  readonly keys: readonly Key[];
  readonly name: string;
  /** What the user has stated. */
  readonly given: FileForm;
  readonly space: number;
  warn(message: string): void;
}

function shortestAndLongest(records: RecordBatch): Uint8Array[] {
  if (records.count === 0) return [];
  let [shortest, longest] = [records.record(0), records.record(0)];
  for (const record of records.each()) {
    if (record.length < shortest.length) shortest = record;
    if (record.length > longest.length) longest = record;
  }
  return shortest.length === longest.length ? [longest] : [shortest, longest];
}

/** A request that the target takes, with as much of the original's form as it will. */
export function crossingRequest({ target, file, copied, keys, name, given, space, warn }: Crossing): ImportRequest {
  const extremes = shortestAndLongest(copied.records);
  const declared = target.system.settings?.import ?? {};
  const isEven = extremes.length < 2;
  const recordLength =
    given.recordLength ?? (isEven ? (extremes.at(0)?.length ?? file.recordLength) || undefined : undefined);
  let trial: ImportRequest = { ...given, name, recordLength, keys: [], records: RecordBatch.of(extremes) };
  const objectionTo = (change: Partial<ImportRequest>): string | undefined => {
    const objection = target.objectionTo({ ...trial, ...change });
    if (objection === undefined) trial = { ...trial, ...change };
    return objection;
  };
  const takes = (settings: Settings): boolean =>
    Object.keys(settings).every((setting) => setting in declared) &&
    objectionTo({ settings: { ...settings, ...trial.settings } }) === undefined;

  const isShort = !isEven || copied.records.longest < (recordLength ?? 0);
  const isPadded = isShort && !VARYING.some(takes);
  const origin = { ...copied.records.origin, ...(isPadded && (copied.isText ? { pad: space } : { fill: 0 })) };
  trial = { ...trial, records: RecordBatch.of(extremes.slice(-1), origin) };

  if (given.keys.length > 0) trial = { ...trial, keys: given.keys };
  for (const key of given.keys.length > 0 ? [] : keys) {
    const objection = objectionTo({ keys: [...trial.keys, key] });
    if (objection !== undefined)
      warn(`the index on ${keyText(key)} is not kept: ${objection.replace(/; leave out --key$/, "")}`);
  }
  const created = isoDateOf(file)?.slice(0, 10);
  if (given.settings.undated === undefined) takes(created === undefined ? { undated: "yes" } : { created });
  const hasGaps = copied.numbers.some((number, at) => number !== at + 1);
  const keepsNumbers = hasGaps && target.system.keepsNumbers === true && objectionTo({ numbers: [2] }) === undefined;
  return { ...trial, records: copied.records.withOrigin(origin), numbers: keepsNumbers ? copied.numbers : undefined };
}
