// Records on their way to a tape or a diskette.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { OptionDeclaration } from "../../../codecs/options.ts";
import type { RecordBatch, Records } from "../../access/record-batch.ts";
import type { ImportRequest } from "../../access/system.ts";

/** Unlike a record length, it is no limit, so a file that is made like another may get longer records. */
export const LONGEST_RECORD_SETTING: OptionDeclaration = {
  meaning: "For records of varying length: the greatest that the label states, unless one is longer",
  minimum: 1,
  maximum: 99_999,
};

/** The length of the longest record that a new file's label allows for. */
export function longestAllowed({ recordLength, settings }: ImportRequest, records: Records, isFixed: boolean): number {
  return recordLength ?? Math.max(records.longest, isFixed ? 0 : Number(settings.longestRecord ?? 0));
}

/** Fixed records are padded to `length`, and a stream is cut at it. */
export function shaped(batch: RecordBatch, isFixed: boolean, length: number | undefined): Records {
  return isFixed || batch.origin.isStream === true ? batch.atLength(length) : batch;
}

/** Throws for the first record that something is wrong with. */
export function checkEach(records: Records, objection: (record: Uint8Array) => string | undefined): void {
  for (let index = 0; index < records.count; index++) {
    const reason = objection(records.record(index));
    if (reason !== undefined) throw new InputError(`${records.place(index)} ${reason}`);
  }
}

export function checkBlocking(format: string, { blocking = 1 }: ImportRequest): void {
  if (blocking > 1 && !format.includes("B"))
    throw new UsageError(`format ${format} has one record in a block, not ${blocking}; leave out --blocking`);
}

/** The block size that a request states, which it may do in place of a blocking factor. */
export function statedBlockSize({ blocking, settings: { blockSize } }: ImportRequest): number | undefined {
  if (blockSize === undefined) return undefined;
  if (blocking !== undefined) throw new UsageError("give --block-size or --blocking, not both");
  return Number(blockSize);
}

/** Whether the records of a new file are stored at one length when nobody says. */
export function looksFixed({ records, recordLength }: ImportRequest): boolean {
  return recordLength !== undefined || records.origin.pad !== undefined || records.isEven;
}

/** The record format that a request names, as `recordFormat` or as the organisation that `ls` shows. */
export function namedFormat(request: ImportRequest, formats: readonly string[]): string | undefined {
  const { keys, organisation = "S", settings } = request;
  if (keys.length > 0) throw new UsageError("a labelled file is sequential and has no keys; leave out --key");
  const isSequential = /^s(equential)?$/i.test(organisation);
  const named = isSequential ? undefined : findByName("organisation", organisation, formats, String);
  return settings.recordFormat === undefined ? named : String(settings.recordFormat);
}
