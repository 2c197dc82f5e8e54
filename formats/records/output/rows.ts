// Records as CSV, and as JSON Lines with named fields.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText } from "../../../codecs/json.ts";
import type { DataRecord } from "../../access/records.ts";
import { guarded, invalidCellText, visibleText } from "../csv/cells.ts";
import { csvChunks } from "../csv/write.ts";
import type { Column } from "../layout/columns.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import { fieldBytes } from "../layout/field-bytes.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { isInvalid, type Cell, type InvalidCell } from "../layout/row.ts";
import type { DecimalMark } from "../text/number-spellings.ts";

/** No field's name may start with a dollar sign, and `import` passes over those that do. */
const [NUMBER, DOUBT] = ["$number", "$doubt"];

export interface RowOptions {
  readonly charset: Charset;
  readonly delimiter: string;
  readonly decimal: DecimalMark | undefined;
  /** Adds each record's number to the layout's fields. */
  readonly numbered: boolean;
  /** Whether any record is doubtful. A CSV file's header must know beforehand. */
  hasDoubts(): boolean;
  onInvalid(number: number, field: FieldDefinition, cell: InvalidCell): void;
}

function cellsOf(record: DataRecord, { columns }: RecordLayout, options: RowOptions): Cell[] {
  const bytes = fieldBytes(record, options.charset);
  return columns.map((column) => {
    const cell = column.read(bytes);
    if (isInvalid(cell)) options.onInvalid(record.number, column.field, cell);
    return cell;
  });
}

function csvCell(cell: Cell, { kind }: Column, decimal: DecimalMark | undefined): string {
  if (cell === null) return "";
  if (isInvalid(cell)) return invalidCellText(cell);
  if (kind === "text") return guarded(String(cell));
  return decimal === "comma" ? String(cell).replace(".", ",") : String(cell);
}

function csvRow(record: DataRecord, layout: RecordLayout | undefined, options: RowOptions): string[] {
  const { number, bytes, text } = record;
  if (layout === undefined) return [String(number), guarded(text ?? visibleText(bytes, options.charset)), toHex(bytes)];
  const cells = cellsOf(record, layout, options).map((cell, index) =>
    csvCell(cell, layout.columns[index], options.decimal),
  );
  return options.numbered ? [String(number), ...cells] : cells;
}

export function* csvOf(
  records: Iterable<DataRecord>,
  layout: RecordLayout | undefined,
  options: RowOptions,
): Generator<string> {
  const fields = layout?.fields.map(({ name }) => name);
  const names = fields === undefined ? ["number", "text", "hex"] : options.numbered ? [NUMBER, ...fields] : fields;
  const hasDoubts = options.hasDoubts();
  function* rows(): Generator<string[]> {
    for (const record of records) {
      const row = csvRow(record, layout, options);
      yield hasDoubts ? [...row, guarded(record.doubt ?? "")] : row;
    }
  }
  yield* csvChunks(hasDoubts ? [...names, DOUBT] : names, rows(), options.delimiter);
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
    if (record.doubt !== undefined) pairs.push(`"${DOUBT}":${jsonText(record.doubt)}`);
    yield `{${pairs.join(",")}}\n`;
  }
}
