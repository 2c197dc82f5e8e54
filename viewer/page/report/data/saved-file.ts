import type { RecordRun } from "../../../../formats/access/records.ts";
import type { DataFormat } from "../../../../formats/records/formats.ts";
import { InvalidFields } from "../../../../formats/records/output/invalid-fields.ts";
import { writeRecords } from "../../../../formats/records/output/write-records.ts";
import type { Records } from "./records.ts";

function* runsOf(records: Records): Generator<RecordRun> {
  for (let row = 0; row < records.count; row++) yield records.run(row);
}

/** The records that the page holds, as `platter extract` writes them. A chunk is good until the next is asked for. */
export function* savedChunks(
  records: Records,
  format: DataFormat,
  warn: (warning: string) => void,
): Generator<Uint8Array> {
  const { file, charset, layout } = records;
  const invalid = new InvalidFields();
  const statedLength = layout?.isWords === false ? layout.definition.recordLength : undefined;
  yield* writeRecords(runsOf(records), format, layout, {
    name: file.name,
    charset,
    delimiter: ",",
    decimal: undefined,
    numbered: false,
    isShown: false,
    longest: statedLength ?? Infinity,
    hasDoubts: () => records.doubtful > 0,
    onInvalid: (number, { field, size }, cell) => invalid.note(file.name, number, field, cell, size),
    onRemark: (number, remark) => invalid.remark(file.name, number, remark),
    warn,
  });
  for (const warning of invalid.warnings) warn(warning);
}
