// Records as CSV, and as JSON Lines with named fields.
import { toHex } from "../../codecs/bytes.ts";
import type { Charset } from "../../codecs/charset.ts";
import { jsonText } from "../../codecs/json.ts";
import type { DataRecord } from "../../formats/access/records.ts";
import type { Column } from "../../formats/access/rows/columns.ts";
import type { RecordLayout } from "../../formats/access/rows/record-layout.ts";
import { isInvalid, type Cell, type InvalidCell } from "../../formats/access/rows/row.ts";
import { guarded, invalidCellText, visibleText } from "../csv/cells.ts";
import { csvChunks } from "../csv/write.ts";
import type { DecimalMark } from "../input/number-spellings.ts";
import { fieldBytes } from "./field-bytes.ts";

/** No field's name may start with a dollar sign, and `import` passes over those that do. */
const NUMBER = "$number";

export interface RowOptions {
  readonly charset: Charset;
  readonly delimiter: string;
  readonly decimal: DecimalMark | undefined;
  /** Adds each record's number to the layout's fields. */
  readonly numbered: boolean;
  onInvalid(number: number, column: Column, cell: InvalidCell): void;
}

function cellsOf(record: DataRecord, { columns }: RecordLayout, options: RowOptions): Cell[] {
  const bytes = fieldBytes(record, options.charset);
  return columns.map((column) => {
    const cell = column.read(bytes);
    if (isInvalid(cell)) options.onInvalid(record.number, column, cell);
    return cell;
  });
}

function csvCell(cell: Cell, { kind }: Column, decimal: DecimalMark | undefined): string {
  if (cell === null) return "";
  if (isInvalid(cell)) return invalidCellText(cell);
  if (kind === "text") return guarded(String(cell));
  return decimal === "comma" ? String(cell).replace(".", ",") : String(cell);
}

function* csvRows(
  records: Iterable<DataRecord>,
  layout: RecordLayout | undefined,
  options: RowOptions,
): Generator<string[]> {
  for (const record of records) {
    const { number, bytes, text } = record;
    if (layout === undefined) {
      yield [String(number), guarded(text ?? visibleText(bytes, options.charset)), toHex(bytes)];
      continue;
    }
    const cells = cellsOf(record, layout, options).map((cell, index) =>
      csvCell(cell, layout.columns[index], options.decimal),
    );
    yield options.numbered ? [String(number), ...cells] : cells;
  }
}

export function csvOf(
  records: Iterable<DataRecord>,
  layout: RecordLayout | undefined,
  options: RowOptions,
): Iterable<string> {
  const fields = layout?.fields.map(({ name }) => name);
  const names = fields === undefined ? ["number", "text", "hex"] : options.numbered ? [NUMBER, ...fields] : fields;
  return csvChunks(names, csvRows(records, layout, options), options.delimiter);
}

/** Built as text, since an object would put names such as "1983" first. */
export function* namedJsonLines(
  records: Iterable<DataRecord>,
  layout: RecordLayout,
  options: RowOptions,
): Generator<string> {
  const keys = layout.fields.map(({ name }) => `${jsonText(name)}:`);
  for (const record of records) {
    const pairs = cellsOf(record, layout, options).map((cell, index) => keys[index] + jsonText(cell));
    if (options.numbered) pairs.unshift(`"${NUMBER}":${record.number}`);
    if (record.doubt !== undefined) pairs.push(`"$doubt":${jsonText(record.doubt)}`);
    yield `{${pairs.join(",")}}\n`;
  }
}
