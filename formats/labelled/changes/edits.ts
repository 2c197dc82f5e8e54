// What editing a file's records is alike in, on a tape and on a diskette.
import { UsageError } from "../../../codecs/errors.ts";
import { placeFinder } from "../../access/number-list.ts";
import { RecordBatch, type Records } from "../../access/record-batch.ts";
import { recordsIn } from "../../access/records.ts";
import type { EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import type { MediumExtent, PlacedRecords } from "../../media/labels/records.ts";
import type { Medium } from "../../media/medium.ts";
import type { Patch } from "../../media/overlay.ts";
import { checkEach, shaped } from "./records.ts";

export const BY_REPLACING = "extract it, change that, and import it with --replace";

/** A request, with its records in the shape of their file. */
export interface Edits {
  readonly updates: Records;
  /** Of the records that the updates are for, ascending. */
  readonly numbers: readonly number[];
  readonly additions: Records;
}

export function editsOf({ name, updates, additions }: EditRequest, format: RecordFormat): Edits {
  const isFixed = format.kind === "F" && format.recordLength > 0;
  const remedy = "to lengthen them all, extract the file and import it with --replace and --record-length";
  function fitted(batch: RecordBatch = new RecordBatch()): Records {
    if (batch.count === 0) return batch;
    if (isFixed && batch.origin.isStream !== true) {
      checkEach(batch, (record) =>
        record.length > format.recordLength
          ? `has ${record.length} bytes, but the records of ${name} have ${format.recordLength}; ${remedy}`
          : undefined,
      );
    }
    return shaped(batch, isFixed, isFixed ? format.recordLength : undefined);
  }
  return { updates: fitted(updates?.records), numbers: updates?.numbers ?? [], additions: fitted(additions?.records) };
}

/** New bytes for the place of a record. */
export interface Overwrite {
  readonly extents: readonly MediumExtent[];
  readonly bytes: Uint8Array;
}

function* placed(runs: Iterable<PlacedRecords>, name: string, { numbers, updates }: Edits): Generator<Overwrite> {
  let place = 0;
  for (const { number, count, length, extents } of numbers.length === 0 ? [] : runs) {
    const [{ medium, offset }] = extents;
    for (; numbers[place] >= number && numbers[place] < number + count; place++) {
      const own = count === 1 ? extents : [{ medium, offset: offset + (numbers[place] - number) * length, length }];
      yield { bytes: updates.record(place), extents: own };
    }
  }
  if (place < numbers.length) throw new UsageError(`${name} has no record ${numbers[place]}; --append adds records`);
}

/**
 * Where each update goes, worked out afresh at each pass. Undefined if one has another length than its record, so that
 * the blocks must be made anew.
 */
export function overwritesIn(
  runs: () => Iterable<PlacedRecords>,
  name: string,
  edits: Edits,
): Iterable<Overwrite> | undefined {
  const overwrites = { [Symbol.iterator]: () => placed(runs(), name, edits) };
  let isResized = false;
  for (const { bytes, extents } of overwrites)
    isResized ||= bytes.length !== extents.reduce((sum, { length }) => sum + length, 0);
  return isResized ? undefined : overwrites;
}

function* patchesOn(own: Medium, overwrites: Iterable<Overwrite>): Generator<Patch> {
  for (const { extents, bytes } of overwrites) {
    let done = 0;
    for (const { medium, offset, length } of extents) {
      if (medium === own) yield { offset, bytes: bytes.subarray(done, done + length) };
      done += length;
    }
  }
}

export function overwrite(drafts: readonly Draft[], overwrites: Iterable<Overwrite>): void {
  for (const draft of drafts) draft.writeAll(patchesOn(draft.medium, overwrites));
}

/** The records of some runs, each replaced by its update if it has one. */
export function* updated(runs: Iterable<PlacedRecords>, { numbers, updates }: Edits): Generator<Uint8Array> {
  const placeOf = placeFinder(numbers);
  for (const { number, bytes } of recordsIn(runs)) {
    const place = placeOf(number);
    yield place === undefined ? bytes : updates.record(place);
  }
}
