import { InputError } from "../../codecs/errors.ts";
import { nearest } from "../../codecs/nearest.ts";
import type { RecordBatch } from "../../formats/access/record-batch.ts";
import type { Column } from "../../formats/access/rows/columns.ts";
import type { RecordLayout } from "../../formats/access/rows/record-layout.ts";
import type { FaultList } from "../input/fault-list.ts";
import { Intake, readSettled, type InputOptions } from "../input/intake.ts";
import { Spellings } from "../input/spellings.ts";
import { openingOf, type TextFile } from "../input/text-file.ts";
import { invalidCellIn, unguarded, visibleText } from "./cells.ts";
import { columnsNamed, findHeader, NO_DELIMITER, type Header } from "./header.ts";
import { eachRow } from "./rows.ts";

/** Each field's column, or -1 with a fault if it has none or several. */
function columnsFor({ fields }: RecordLayout, { names, line }: Header, faults: FaultList): number[] {
  const found = fields.map(({ name }) => columnsNamed(names, name));
  const spare = names.filter((name, index) => name !== "" && !found.flat().includes(index));
  return found.map((columns, index) => {
    if (columns.length === 1) return columns[0];
    const { name } = fields[index];
    const close = nearest(name, spare);
    if (columns.length > 1) faults.add(`line ${line}, column ${columns[1] + 1}`, `a second column is named "${name}"`);
    else
      faults.add(`line ${line}`, `the column "${name}" is missing${close === undefined ? "" : `; is it "${close}"?`}`);
    return -1;
  });
}

/** A row with cells past the header, or too few, has probably slipped, so none of it can be trusted. */
function hasShape(cells: readonly string[], width: number, needed: number, line: number, faults: FaultList): boolean {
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

async function readFields(file: TextFile, layout: RecordLayout, options: InputOptions): Promise<RecordBatch> {
  const wanted = layout.fields.map(({ name }) => name);
  const header = findHeader(file, wanted, options.delimiter);
  if (header === undefined)
    throw new InputError(`${file.name}, line 1: no header names the layout's columns: ${wanted.join(", ")}`);
  const width = widthOf(header);
  const spellings = new Spellings(options, header.delimiter === "," || header.delimiter === NO_DELIMITER);
  const used = new Set<number>();

  const read = async (part: TextFile): Promise<Intake> => {
    const intake = new Intake(file.name, options);
    const places = columnsFor(layout, header, intake.faults);
    const needed = Math.max(...places) + 1;
    for (const place of places) used.add(place);
    await eachRow(part, header, intake.faults, (cells, line) => {
      if (!hasShape(cells, width, needed, line, intake.faults)) return;
      const valueOf = (column: Column, index: number): unknown => {
        // A missing column has been reported once; the other columns are still worth checking.
        if (places[index] < 0) return { hex: "00".repeat(column.field.length) };
        const cell = cells[places[index]];
        return invalidCellIn(cell) ?? spellings.plain(column, unguarded(cell));
      };
      intake.addRow(layout, line, valueOf, (index) => `line ${line}, column ${places[index] + 1}`);
    });
    return intake;
  };
  // The first rows nearly always show the file's habits, which spares a second reading of all of it.
  await read(openingOf(file));
  spellings.restart();
  const batch = await readSettled(spellings, options, () => read(file));
  const unused = header.names.filter((name, index) => name !== "" && name[0] !== "$" && !used.has(index));
  if (unused.length > 0)
    options.warn(`${file.name}: the layout has no field for ${unused.join(", ")}, which is left out`);
  return batch;
}

/** What `extract` writes without a layout. The hex counts; text that says otherwise shows that one was edited. */
async function readWhole(file: TextFile, options: InputOptions): Promise<RecordBatch> {
  const header = findHeader(file, ["text", "hex"], options.delimiter);
  if (header === undefined)
    throw new InputError(`${file.name}, line 1: no column is named "hex" or "text"; for named fields, give --layout`);
  const [text, hex] = ["text", "hex"].map((name) => columnsNamed(header.names, name).at(0));
  const [width, needed] = [widthOf(header), Math.max(text ?? 0, hex ?? 0) + 1];
  const intake = new Intake(file.name, options);
  let differing: number | undefined;
  await eachRow(file, header, intake.faults, (cells, line) => {
    if (!hasShape(cells, width, needed, line, intake.faults)) return;
    const shown = text === undefined ? undefined : unguarded(cells[text]);
    if (hex === undefined) return intake.addText(shown ?? "", line, `line ${line}`);
    const record = intake.addHex(cells[hex], line, `line ${line}, column ${hex + 1}`);
    if (record === undefined || shown === undefined) return;
    if (shown.trimEnd() !== visibleText(record, options.charset).trimEnd()) differing ??= line;
  });
  if (differing !== undefined) {
    options.warn(
      `${file.name}, line ${differing}: "text" and "hex" differ; the hex is used unless you delete its column`,
    );
  }
  return intake.finish();
}

export function readCsv(file: TextFile, options: InputOptions): Promise<RecordBatch> {
  return options.layout === undefined ? readWhole(file, options) : readFields(file, options.layout, options);
}
