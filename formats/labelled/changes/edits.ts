// What editing a file's records is alike in, on a tape and on a diskette.
import { UsageError } from "../../../codecs/errors.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { recordsIn } from "../../access/records.ts";
import type { EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import type { MediumExtent, PlacedRecords } from "../../media/labels/records.ts";
import { checkEach, shaped, type Records } from "./records.ts";

export const BY_REPLACING = "extract it, change that, and import it with --replace";

/** A request, with its records in the shape of their file. */
export interface Edits {
  readonly updates: Records;
  /** The place in `updates` of each record number. */
  readonly places: ReadonlyMap<number, number>;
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
  const places = new Map(updates?.numbers.map((number, place) => [number, place]));
  return { updates: fitted(updates?.records), places, additions: fitted(additions?.records) };
}

/** New bytes for the place of a record. */
export interface Overwrite {
  readonly extents: readonly MediumExtent[];
  readonly bytes: Uint8Array;
}

/** Where each update goes; undefined if one has another length than its record, so that the blocks must be made anew. */
export function overwritesIn(runs: Iterable<PlacedRecords>, name: string, edits: Edits): Overwrite[] | undefined {
  const found: Overwrite[] = [];
  const unmet = new Set(edits.places.keys());
  let isResized = false;
  for (const { number, count, length, extents } of unmet.size === 0 ? [] : runs) {
    for (let index = 0; index < count; index++) {
      const place = edits.places.get(number + index);
      if (place === undefined) continue;
      const bytes = edits.updates.record(place);
      const [{ medium, offset }] = extents;
      found.push({ bytes, extents: count === 1 ? extents : [{ medium, offset: offset + index * length, length }] });
      isResized ||= bytes.length !== length;
      unmet.delete(number + index);
    }
  }
  const [stray] = unmet;
  if (stray !== undefined) throw new UsageError(`${name} has no record ${stray}; --append adds records`);
  return isResized ? undefined : found;
}

export function overwrite(drafts: readonly Draft[], overwrites: readonly Overwrite[]): void {
  for (const { extents, bytes } of overwrites) {
    let done = 0;
    for (const { medium, offset, length } of extents) {
      drafts.find((draft) => draft.medium === medium)?.payload.write(offset, bytes.subarray(done, done + length));
      done += length;
    }
  }
}

/** The records of some runs, each replaced by its update if it has one. */
export function* updated(runs: Iterable<PlacedRecords>, { places, updates }: Edits): Generator<Uint8Array> {
  for (const { number, bytes } of recordsIn(runs)) {
    const place = places.get(number);
    yield place === undefined ? bytes : updates.record(place);
  }
}
