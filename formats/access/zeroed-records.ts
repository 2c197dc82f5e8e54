// A flat image has zeroes for a sector that was not read. Where a record has no status, key or length, nothing else tells.
import { isFilledWith } from "../../codecs/bytes.ts";
import { plural } from "../../codecs/wording.ts";
import type { RecordRun } from "./records.ts";

export const ZEROED_SOURCE = "What imaging programs write for a sector that they cannot read";

/** A shorter record may well be all zeroes. */
export const TELLING_LENGTH = 4;
/** A file with this share of zero bytes, such as a program or a table of numbers, may well have whole records of them. */
const SPARSE = 1 / 4;

export interface ZeroedRecords<Run> {
  /** The first record's number, and the run that has it. */
  readonly first: number;
  readonly run: Run;
  readonly message: string;
}

function zeroesIn({ bytes, count, length, stride }: RecordRun): number {
  let zeroes = 0;
  for (let start = 0; start < count * stride; start += stride)
    for (let at = start; at < start + length; at++) if (bytes[at] === 0) zeroes++;
  return zeroes;
}

/** The records that are all zeroes, in a file whose others have few. Records that are in doubt already do not count. */
export function zeroedRecords<Run extends RecordRun>(read: () => Iterable<Run>): ZeroedRecords<Run> | undefined {
  let found: { first: number; run: Run } | undefined;
  let [records, zeroed, size] = [0, 0, 0];
  for (const run of read()) {
    const { number, bytes, count, length, stride, doubt } = run;
    if (doubt !== undefined) continue;
    size += count * length;
    for (let index = 0; index < count && length >= TELLING_LENGTH; index++) {
      if (!isFilledWith(bytes, 0, index * stride, index * stride + length)) continue;
      found ??= { first: number + index, run };
      records++;
      zeroed += length;
    }
  }
  if (found === undefined) return undefined;
  let zeroes = 0;
  for (const run of read()) if (run.doubt === undefined) zeroes += zeroesIn(run);
  // The records at the two ends of a wiped stretch may be all but zeroes.
  if (zeroes - zeroed - 2 * found.run.length > SPARSE * (size - zeroed)) return undefined;
  const which = records === 1 ? `record ${found.first}` : `${plural(records, "record")}, from record ${found.first}`;
  return { ...found, message: `zeroes fill ${which}, as they do where a sector could not be read` };
}
