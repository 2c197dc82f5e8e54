import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { RecordBatch, type FixedRecords } from "../../access/record-batch.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { indexFaults } from "../checks/indexes.ts";
import { rules } from "../rules.ts";
import { firstDescent, inKeyOrder, keysOf } from "../volume/indexes.ts";
import { PROVISIONAL_LAYOUT, type IndexLabel } from "../volume/labels.ts";
import type { Pack } from "../volume/pack.ts";
import { DATA, patch, sectorsPerRecord } from "../volume/sectors.ts";
import { appendRecords, checkedAscii, checkFitsAPack, reindex, reserve } from "../volume/store.ts";
import { Survey } from "../volume/survey.ts";
import { recordsOf, type SurveyedFile } from "../volume/surveyed.ts";
import { locate, requireNoLoss, soundSurvey } from "./locate.ts";

type Sectors = readonly number[];

/** Only the record's own characters are written, so any text past its length stays. */
function overwrite(pack: Pack, sectors: Sectors, record: Uint8Array): void {
  sectors.forEach((sector, at) => patch(pack, sector, 0, record.subarray(at * DATA, (at + 1) * DATA)));
}

function update(pack: Pack, file: SurveyedFile, records: FixedRecords, numbers: readonly number[]): void {
  const [placed, ascii, { length }] = [recordsOf(file), checkedAscii(pack, records), records];
  for (const [at, number] of numbers.entries()) {
    const sectors: Sectors | undefined = placed[number - 1];
    if (sectors === undefined)
      throw new InputError(`${records.place(at)} is for record ${number}, which ${file.name} does not have`);
    overwrite(pack, sectors, ascii.subarray(at * length, (at + 1) * length));
  }
}

/** LIOCS-C lets a program repeat a key, so only a repeat that this change brings is refused. */
function checkUnique(before: readonly string[], keys: readonly string[], place: (at: number) => string): void {
  const order = inKeyOrder(keys);
  const isNew = (at: number): boolean => keys[at] !== before[at];
  for (let next = 1; next < order.length; next++) {
    const [earlier, later] = [order[next - 1], order[next]];
    if (keys[earlier] !== keys[later] || !(isNew(earlier) || isNew(later))) continue;
    throw new InputError(
      `${place(earlier)} and ${place(later)} both have the key ${JSON.stringify(keys[later])}, which must be unique`,
    );
  }
}

function orderWarnings(name: string, labels: readonly IndexLabel[], keys: readonly string[][]): string[] {
  return labels.flatMap(({ inSequence }, at) =>
    inSequence && firstDescent(keys[at]) >= 0
      ? [`${name} is no longer in the order of index ${at + 1}, which is now one-for-one; INSRT needs that order`]
      : [],
  );
}

/** Rewrites and adds records, and builds the indexes anew if any key has changed. After a refusal, drop the drafts. */
export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const surveys = drafts.map((draft) => soundSurvey(draft, request.settings));
  const { survey, pool, file } = locate(surveys, request.name);
  requireNoLoss(survey);
  const [{ pack }, { name, label }, labels] = [survey, file, file.indexes.map((index) => index.label)];
  const [updates, additions] = [request.updates, request.additions].map((part) =>
    (part?.records ?? new RecordBatch()).fixed(label.recordSize),
  );
  checkFitsAPack(additions.count, label.recordSize);
  const [numbers, old] = [request.updates?.numbers ?? [], recordsOf(file)];
  const before = labels.map((index) => keysOf(pack, old, index));
  const otherForm = file.indexes
    .flatMap((index) => indexFaults(pack, file, index))
    .find(({ rule }) => rule === rules.otherLayout);

  update(pack, file, updates, numbers);
  const ascii = checkedAscii(pack, additions);
  const needs = `the new records of ${name} need`;
  const borrowed = reserve(pack, pool.label, additions.count * sectorsPerRecord(label.recordSize), needs);
  const all = [...old, ...appendRecords(pack, pool.label, label, ascii)];

  function place(at: number): string {
    if (at >= old.length) return `${additions.place(at - old.length)} of the input`;
    return numbers.includes(at + 1)
      ? `${updates.place(numbers.indexOf(at + 1))} of the input`
      : `record ${at + 1} of ${name}`;
  }
  const keys = labels.map((index) => keysOf(pack, all, index));
  for (const [at, { duplicates }] of labels.entries()) if (!duplicates) checkUnique(before[at], keys[at], place);
  const areKeysChanged = keys.some((own, index) => own.some((key, at) => key !== before[index][at]));
  if (areKeysChanged) {
    if (otherForm !== undefined)
      throw new InputError(`${otherForm.message}. It is left as it is; cp makes a copy that can be changed`);
    reindex(pack, pool.label, locate([new Survey(pack)], name).file);
  }
  const indexes = areKeysChanged ? `, ${plural(labels.length, "index", "indexes")} renewed` : "";
  return {
    summary: `${name}: ${plural(numbers.length, "record")} updated and ${additions.count} added${indexes}`,
    provisional: [PROVISIONAL_LAYOUT],
    warnings: [
      ...(borrowed > 0 ? [`pool ${pool.label.name} took ${plural(borrowed, "sector")} from the default pool`] : []),
      ...(areKeysChanged ? orderWarnings(name, labels, keys) : []),
    ],
  };
}
