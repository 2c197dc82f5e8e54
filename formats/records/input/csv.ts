import { InputError } from "../../../codecs/errors.ts";
import { nearest } from "../../../codecs/nearest.ts";
import { invalidCellIn, unguarded } from "../csv/cells.ts";
import { columnFinder, findHeader, NO_DELIMITER, type Header } from "../csv/header.ts";
import { weighPreamble, type Fit } from "../csv/preamble.ts";
import { CsvRow } from "../csv/row.ts";
import { eachRow } from "../csv/rows.ts";
import type { Column } from "../layout/columns.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { FaultList } from "../text/fault-list.ts";
import { Spellings } from "../text/spellings.ts";
import { openingOf, type TextFile } from "../text/text-file.ts";
import { RowScanner } from "../transcription/row-scanner.ts";
import { readSettled, RecordCollector, type InputOptions, type InputRecords, type Marks } from "./collector.ts";

const MOST_SUGGESTIONS = 200;

/** Each field's column, or -1 if it has none or several. That is a fault, unless records can do without the field. */
function columnsFor(
  { leaves, tree }: RecordLayout,
  { names, line }: Header,
  faults: FaultList,
  needsAll: boolean,
): number[] {
  const [find, wanted] = [columnFinder(names), new Set(leaves.map(({ name }) => name.toLowerCase()))];
  // A_1_11 and A_11_1 differ only in their spacing.
  const isOthers = (column: string, name: string): boolean => column !== name && wanted.has(column);
  const found = leaves.map(({ name }) =>
    find(name).filter((at) => !isOthers(names[at].toLowerCase(), name.toLowerCase())),
  );
  const taken = new Set(found.flat());
  const spare = names.filter((name, index) => name !== "" && !taken.has(index)).slice(0, MOST_SUGGESTIONS);
  return found.map((columns, index) => {
    if (columns.length === 1) return columns[0];
    const [{ name }, { isOptional, shared }] = [leaves[index], tree.leaves[index]];
    if (columns.length > 1) faults.add(`line ${line}, column ${columns[1] + 1}`, `a second column is named "${name}"`);
    else if (needsAll && !isOptional && shared === undefined) {
      const close = index < MOST_SUGGESTIONS ? nearest(name, spare) : undefined;
      faults.add(`line ${line}`, `the column "${name}" is missing${close === undefined ? "" : `; is it "${close}"?`}`);
    }
    return -1;
  });
}

/** A row with cells past the header, or too few, has probably slipped, so none of it can be trusted. */
function hasShape(row: CsvRow, width: number, needed: number, line: number, faults: FaultList): boolean {
  if (row.count >= needed && row.count <= width) return true;
  const cells = row.cells();
  const stray = cells.length > width ? cells.findIndex((cell, index) => index >= width && cell.trim() !== "") : -1;
  if (stray >= 0)
    faults.add(
      `line ${line}, column ${stray + 1}`,
      `the header has only ${width} columns; does a value with a delimiter in it lack its quotation marks?`,
    );
  else if (cells.length < needed)
    faults.add(`line ${line}, column ${cells.length + 1}`, `the row ends after ${cells.length} of ${width} columns`);
  return stray < 0 && cells.length >= needed;
}

function widthOf({ names }: Header): number {
  return names.findLastIndex((name) => name !== "") + 1;
}

/** Reads the columns that `extract` adds to a row. */
function marksReader({ names }: Header, numberNames: readonly string[]): (row: CsvRow) => Marks {
  const [number, doubt] = [numberNames, ["$doubt"]].map(
    (wanted) => wanted.flatMap((name) => columnFinder(names)(name)).at(0) ?? -1,
  );
  return (row) => ({ number: row.cell(number), doubt: row.cell(doubt) });
}

/** Adds one row to a collector. */
type RowReader = (collector: RecordCollector, row: CsvRow, line: number) => void;

/** Tries a row apart from the rest. `typed` are the columns that take something other than any text. */
function fitOf(cells: readonly string[], addRow: RowReader, typed: readonly number[], options: InputOptions): Fit {
  const trial = new RecordCollector("", options);
  addRow(trial, CsvRow.of(cells), 0);
  if (!trial.faults.isEmpty) return "none";
  return typed.some((column) => (cells[column] ?? "").trim() !== "") ? "typed" : "text";
}

async function readRows(
  file: TextFile,
  header: Header,
  collector: RecordCollector,
  addRow: RowReader,
): Promise<RecordCollector> {
  const { names } = header;
  await eachRow(file, header, collector.faults, (row, line) => {
    if (names.length > 1 && names.every((name, at) => name === row.cell(at)))
      collector.remark(`line ${line}`, "the header comes again, and is taken as a record");
    addRow(collector, row, line);
  });
  return collector;
}

function warnOfRest(file: TextFile, header: Header, used: readonly number[], options: InputOptions): void {
  const taken = new Set(used);
  const unused = header.names.filter((name, index) => name !== "" && name[0] !== "$" && !taken.has(index));
  const why = options.layout === undefined ? "without --layout there is" : "the layout has";
  if (unused.length > 0) options.warn(`${file.name}: ${why} no field for ${unused.join(", ")}, which is left out`);
}

async function readFields(file: TextFile, layout: RecordLayout, options: InputOptions): Promise<InputRecords> {
  const wanted = layout.leaves.map(({ name }) => name);
  const header = findHeader(file, wanted, options.delimiter);
  if (header === undefined)
    throw new InputError(
      `${file.name}, line 1: no header names the layout's columns: ${wanted.slice(0, MOST_SUGGESTIONS).join(", ")}`,
    );
  const spellings = new Spellings(options, header.delimiter === "," || header.delimiter === NO_DELIMITER);
  const needsAll = options.correction === undefined;
  const places = columnsFor(layout, header, new FaultList(file.name), needsAll);
  const [width, needed, marksIn] = [
    widthOf(header),
    places.reduce((last, place) => Math.max(last, place)) + 1,
    marksReader(header, ["$number"]),
  ];
  const scanner = new RowScanner(layout, places, spellings);

  const addRow: RowReader = (collector, row, line) => {
    if (!hasShape(row, width, needed, line, collector.faults)) return;
    const place = `line ${line}`;
    collector.mark(marksIn(row), place);
    const record = options.correction === undefined ? scanner.record(row) : undefined;
    if (record !== undefined) return collector.addWritten(layout, record, line, place);
    const valueOf = (column: Column, index: number): unknown => {
      // A missing column has been reported once; the other columns are still worth checking.
      const { isOptional, shared } = layout.tree.leaves[index];
      if (places[index] < 0) return isOptional || shared || !needsAll ? undefined : { hex: "00".repeat(column.size) };
      const cell = row.cell(places[index]) ?? "";
      return invalidCellIn(cell) ?? spellings.plain(column, unguarded(cell));
    };
    collector.addRow(layout, line, place, {
      put: (leaf, target, at) => scanner.field(row, leaf, target, at),
      valueOf,
      spellingOf: (leaf) => row.cell(places[leaf]),
      placeOf: (leaf) => `line ${line}${places[leaf] < 0 ? "" : `, column ${places[leaf] + 1}`}`,
    });
  };
  const read = (part: TextFile): Promise<RecordCollector> => {
    const collector = new RecordCollector(file.name, options);
    columnsFor(layout, header, collector.faults, needsAll);
    return readRows(part, header, collector, addRow);
  };
  // The first rows nearly always show the file's conventions, which spares a second reading of all of it.
  await read(openingOf(file));
  spellings.restart();
  const records = await readSettled(spellings, options, () => read(file));
  const typed = places.filter((place, index) => place >= 0 && layout.columns[index].kind !== "text");
  const doubt = weighPreamble(file, header, (cells) => fitOf(cells, addRow, typed, options));
  if (doubt !== undefined) options.warn(doubt);
  warnOfRest(file, header, places, options);
  return records;
}

/** What `extract` writes without a layout. */
async function readWhole(file: TextFile, options: InputOptions): Promise<InputRecords> {
  const header = findHeader(file, ["text", "hex"], options.delimiter);
  if (header === undefined)
    throw new InputError(`${file.name}, line 1: no column is named "hex" or "text"; for named fields, give --layout`);
  const [text, hex, number] = ["text", "hex", "number"].map((name) => columnFinder(header.names)(name).at(0));
  const [width, needed] = [widthOf(header), Math.max(text ?? 0, hex ?? 0) + 1];
  const marksIn = marksReader(header, ["number", "$number"]);

  const addRow: RowReader = (collector, row, line) => {
    if (!hasShape(row, width, needed, line, collector.faults)) return;
    const cells = row.cells();
    const shown = text === undefined ? undefined : unguarded(cells[text]);
    collector.mark(marksIn(row), `line ${line}`);
    if (hex === undefined) collector.addText(shown ?? "", line, `line ${line}`);
    else collector.addHex(cells[hex], shown, line, `line ${line}, column ${hex + 1}`);
  };
  const records = (await readRows(file, header, new RecordCollector(file.name, options), addRow)).finish();
  const doubt = weighPreamble(file, header, (cells) => fitOf(cells, addRow, hex === undefined ? [] : [hex], options));
  if (doubt !== undefined) options.warn(doubt);
  warnOfRest(file, header, [text ?? -1, hex ?? -1, number ?? -1], options);
  return records;
}

export function readCsv(file: TextFile, options: InputOptions): Promise<InputRecords> {
  return options.layout === undefined ? readWhole(file, options) : readFields(file, options.layout, options);
}
