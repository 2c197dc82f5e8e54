// The record format that a user states, for records that no label describes.
import type { Charset } from "../../codecs/charset.ts";
import { UsageError } from "../../codecs/errors.ts";
import { checkedOptions, type OptionDeclarations } from "../../codecs/options.ts";
import type { RecordFormat } from "../media/labels/format.ts";
import type { BlockRun } from "../media/labels/records.ts";
import type { Settings } from "./system.ts";

export const RECORD_FORMATS: readonly string[] = ["F", "FB", "V", "VB", "VS", "VBS", "D", "DB", "S", "SB", "U"];

const DECLARATIONS: OptionDeclarations = {
  recordFormat: { meaning: "How the records are stored", choices: RECORD_FORMATS },
  recordLength: { meaning: "The bytes in a fixed record", minimum: 1, maximum: 2 ** 24 },
};

export function statesFormat({ recordFormat, recordLength }: Settings): boolean {
  return recordFormat !== undefined || recordLength !== undefined;
}

function holdWholeRecords(runs: readonly BlockRun[], length: number): boolean {
  return runs.every(({ count, startOf, endOf, skipped = 0 }) => {
    for (let block = 0; block < count; block++)
      if ((endOf(block) - startOf(block) - skipped) % length !== 0) return false;
    return true;
  });
}

/**
 * The format that `recordFormat` and `recordLength` state; undefined if they state none. Failing them, `layoutLength`
 * counts if every one of the blocks holds whole records of it.
 */
export function statedFormat(
  settings: Settings,
  charset: Charset,
  runs: readonly BlockRun[],
): RecordFormat | undefined {
  const { recordFormat, recordLength, layoutLength } = checkedOptions(DECLARATIONS, settings);
  const isLayoutEnough = (): boolean => layoutLength !== undefined && holdWholeRecords(runs, Number(layoutLength));
  if (!statesFormat(settings) && !isLayoutEnough()) return undefined;
  const name = String(recordFormat ?? "FB");
  const kind = name[0] as RecordFormat["kind"];
  const length = kind === "F" ? Number(recordLength ?? layoutLength ?? 0) : 0;
  if (kind === "F" && length === 0) throw new UsageError(`--record-format ${name} needs --record-length, or a layout`);
  const shape = { kind, isBlocked: name.includes("B"), isSpanned: kind === "V" && name.endsWith("S") };
  return { ...shape, blockLength: 0, recordLength: length, prefixLength: 0, charset };
}
