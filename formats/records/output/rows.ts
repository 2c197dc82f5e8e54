// Records as CSV, and as JSON Lines with named fields.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText } from "../../../codecs/json.ts";
import { NO_CHARACTER, type DataRecord } from "../../access/records.ts";
import { csvCell, guarded, visibleTextOf } from "../csv/cells.ts";
import { csvChunks, csvHeader, csvLines } from "../csv/write.ts";
import type { Column } from "../layout/columns.ts";
import { invalidLeaves, isBlank } from "../layout/faults.ts";
import { fieldBytes } from "../layout/field-bytes.ts";
import { nested, type Nester, type Reading } from "../layout/nesting.ts";
import type { Placement } from "../layout/placement.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { remarksFor } from "../layout/remarks.ts";
import type { InvalidCell } from "../layout/row.ts";
import type { Node } from "../layout/tree.ts";
import type { DecimalMark } from "../text/number-spellings.ts";
import { csvNotation, DOUBT, jsonNotation, NUMBER, type Notation } from "../transcription/notations.ts";
import type { RecordPlace } from "../transcription/row-printer.ts";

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

/** Tells the options of what the record holds beside its values. */
export function tellRemarks(
  record: RecordPlace,
  layout: RecordLayout,
  placement: Placement,
  options: RowOptions,
): void {
  const { bytes, start, length, number } = record;
  const { longest } = options;
  if (layout.fixedPlacement?.fillers.length !== 0)
    for (const remark of remarksFor(layout, placement).on(bytes, start, length)) options.onRemark(number, remark);
  if (length > longest && !isBlank(bytes, start + longest, start + length, layout.charset.space))
    options.onRemark(number, `it is longer than the layout's ${longest} bytes, and the rest is left out`);
}

/** What is amiss in laying a layout on a record that has a text of its own. */
export function textFault(record: DataRecord, { isWords }: RecordLayout, charset: Charset): string | undefined {
  const { bytes, text } = record;
  if (text === undefined) return undefined;
  if (isWords)
    return text.length === bytes.length
      ? "it is stored as text, so it needs a layout of bytes, not of words"
      : undefined;
  return text.includes(NO_CHARACTER) && fieldBytes(record, charset) !== bytes
    ? "the layout lies on its text, where whatever is no character reads as 00; --format raw gives its bytes"
    : undefined;
}

/** Tells the options of all that is amiss in the record. */
export function readRecord(record: DataRecord, layout: RecordLayout, options: RowOptions): Reading {
  const { number } = record;
  const bytes = fieldBytes(record, options.charset, layout.isWords);
  const reading = layout.read(bytes);
  for (const leaf of invalidLeaves(layout, reading))
    options.onInvalid(number, layout.columns[leaf], reading.cells[leaf] as InvalidCell);
  tellRemarks({ bytes, start: 0, length: bytes.length, number }, layout, reading.placement, options);
  const fault = textFault(record, layout, options.charset);
  if (fault !== undefined) options.onRemark(number, fault);
  return reading;
}

/** How the rows of one output are written. */
export interface RowForm {
  readonly header: string;
  /** For the quick way. */
  readonly notation: Notation;
  /** The plain way, which takes any record. */
  lineOf(record: DataRecord, reading: Reading): string;
}

/** The columns are some leaves of a layout, and the marks beside them. */
export function csvForm(
  layout: RecordLayout,
  options: Pick<RowOptions, "delimiter" | "decimal" | "numbered" | "hasDoubts">,
  leaves: readonly number[] = [...layout.leaves.keys()],
): RowForm {
  const { delimiter, decimal, numbered } = options;
  const hasDoubts = options.hasDoubts();
  const names = leaves.map((leaf) => layout.leaves[leaf].name);
  return {
    header: csvHeader([...(numbered ? [NUMBER] : []), ...names, ...(hasDoubts ? [DOUBT] : [])], delimiter),
    notation: csvNotation({ leaves, numbered, hasDoubts }, delimiter, decimal),
    lineOf({ number, doubt }, { cells }) {
      const row = leaves.map((leaf) => csvCell(cells[leaf], layout.columns[leaf], decimal));
      if (numbered) row.unshift(String(number));
      if (hasDoubts) row.push(guarded(doubt ?? ""));
      return csvLines([row], delimiter);
    },
  };
}

/** For records with no layout. */
export function* wholeCsvOf(records: Iterable<DataRecord>, options: RowOptions): Generator<string> {
  const hasDoubts = options.hasDoubts();
  function* rows(): Generator<string[]> {
    for (const record of records) {
      const { number, bytes, doubt } = record;
      const row = [String(number), guarded(visibleTextOf(record, options.charset)), toHex(bytes)];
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

export function jsonLinesForm(layout: RecordLayout, { numbered }: RowOptions): RowForm {
  const nester = jsonNester();
  return {
    header: "",
    notation: jsonNotation(layout.tree, numbered),
    lineOf({ number, doubt }, reading) {
      const row = nested(layout.tree.root, reading, nester);
      const pairs = row === undefined ? [] : [row.slice(1, -1)];
      if (numbered) pairs.unshift(`"${NUMBER}":${number}`);
      if (doubt !== undefined) pairs.push(`"${DOUBT}":${jsonText(doubt)}`);
      return `{${pairs.join(",")}}\n`;
    },
  };
}
