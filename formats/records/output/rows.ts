// Records as CSV, and as JSON Lines with named fields.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText } from "../../../codecs/json.ts";
import type { DataRecord } from "../../access/records.ts";
import { guarded, invalidCellText, visibleText } from "../csv/cells.ts";
import { csvChunks } from "../csv/write.ts";
import type { Column } from "../layout/columns.ts";
import { invalidLeaves, isBlank, remarksOn } from "../layout/faults.ts";
import { fieldBytes } from "../layout/field-bytes.ts";
import { nested, type Nester, type Reading } from "../layout/nesting.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { isInvalid, type Cell, type InvalidCell } from "../layout/row.ts";
import type { Node } from "../layout/tree.ts";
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
  /** A record that has more than these bytes gets a remark. */
  readonly longest: number;
  onInvalid(number: number, column: Column, cell: InvalidCell): void;
  onRemark(number: number, remark: string): void;
}

/** Tells the options of all that is amiss in the record. */
export function readRecord(record: DataRecord, layout: RecordLayout, options: RowOptions): Reading {
  const { number } = record;
  const bytes = fieldBytes(record, options.charset, layout.isWords);
  const reading = layout.read(bytes);
  for (const leaf of invalidLeaves(layout, reading))
    options.onInvalid(number, layout.columns[leaf], reading.cells[leaf] as InvalidCell);
  if (layout.fixedPlacement?.fillers.length !== 0)
    for (const remark of remarksOn(layout, bytes, reading)) options.onRemark(number, remark);
  if (bytes.length > options.longest && !isBlank(bytes, options.longest, bytes.length, layout.charset.space))
    options.onRemark(number, `it is longer than the layout's ${options.longest} bytes, and the rest is left out`);
  if (layout.isWords && record.text?.length === bytes.length)
    options.onRemark(number, "it is stored as text, so it needs a layout of bytes, not of words");
  return reading;
}

function csvCell(cell: Cell | undefined, { kind }: Column, decimal: DecimalMark | undefined): string {
  if (cell === null || cell === undefined) return "";
  if (isInvalid(cell)) return invalidCellText(cell);
  if (kind === "text") return guarded(String(cell));
  return decimal === "comma" ? String(cell).replace(".", ",") : String(cell);
}

/** The columns of a CSV file: some leaves of a layout, and the marks beside them. */
export class CsvTable {
  readonly names: readonly string[];
  readonly #hasDoubts: boolean;

  constructor(
    private readonly layout: RecordLayout,
    private readonly options: RowOptions,
    private readonly leaves: readonly number[] = [...layout.leaves.keys()],
  ) {
    this.#hasDoubts = options.hasDoubts();
    const names = leaves.map((leaf) => layout.leaves[leaf].name);
    this.names = [...(options.numbered ? [NUMBER] : []), ...names, ...(this.#hasDoubts ? [DOUBT] : [])];
  }

  rowOf({ number, doubt }: DataRecord, { cells }: Reading): string[] {
    const [{ columns }, { decimal, numbered }] = [this.layout, this.options];
    const row = this.leaves.map((leaf) => csvCell(cells[leaf], columns[leaf], decimal));
    if (numbered) row.unshift(String(number));
    if (this.#hasDoubts) row.push(guarded(doubt ?? ""));
    return row;
  }
}

export function* csvOf(records: Iterable<DataRecord>, layout: RecordLayout, options: RowOptions): Generator<string> {
  const table = new CsvTable(layout, options);
  function* rows(): Generator<string[]> {
    for (const record of records) yield table.rowOf(record, readRecord(record, layout, options));
  }
  yield* csvChunks(table.names, rows(), options.delimiter);
}

/** For records with no layout. */
export function* wholeCsvOf(records: Iterable<DataRecord>, options: RowOptions): Generator<string> {
  const hasDoubts = options.hasDoubts();
  function* rows(): Generator<string[]> {
    for (const { number, bytes, text, doubt } of records) {
      const row = [String(number), guarded(text ?? visibleText(bytes, options.charset)), toHex(bytes)];
      yield hasDoubts ? [...row, guarded(doubt ?? "")] : row;
    }
  }
  yield* csvChunks(["number", "text", "hex", ...(hasDoubts ? [DOUBT] : [])], rows(), options.delimiter);
}

/** Built as text, since an object would put names such as "1983" first. */
function jsonNester(): Nester<string> {
  const keys = new Map<Node, string>();
  const keyOf = (node: Node): string =>
    keys.get(node) ?? (keys.set(node, `${jsonText(node.name)}:`).get(node) as string);
  return {
    cell: (cell) => jsonText(cell),
    array: (elements) => `[${elements.join(",")}]`,
    object: (members) => `{${members.map(([node, text]) => keyOf(node) + text).join(",")}}`,
  };
}

export function* namedJsonLines(
  records: Iterable<DataRecord>,
  layout: RecordLayout,
  options: RowOptions,
): Generator<string> {
  const nester = jsonNester();
  for (const record of records) {
    const row = nested(layout.tree.root, readRecord(record, layout, options), nester);
    const pairs = row === undefined ? [] : [row.slice(1, -1)];
    if (options.numbered) pairs.unshift(`"${NUMBER}":${record.number}`);
    if (record.doubt !== undefined) pairs.push(`"${DOUBT}":${jsonText(record.doubt)}`);
    yield `{${pairs.join(",")}}\n`;
  }
}
