// Records straight from the rows of a CSV file. What is declined here goes the plain way, which says what is wrong.
import type { CsvRow } from "../csv/row.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import type { Spellings } from "../text/spellings.ts";
import { scannerFor, type FieldScanner } from "./field-scanners.ts";

/** The fillers and gaps of a record, with its fields left for later. */
function bareRecord(layout: RecordLayout): Uint8Array {
  return layout.write({ put: () => true, valueOf: () => undefined, onFault: () => undefined });
}

export class RowScanner {
  /** For each leaf. */
  readonly #scanners: readonly (FieldScanner | undefined)[];
  /** Serves for every row, if all records have the same fields and each has a scanner. */
  readonly #record: Uint8Array | undefined;

  /** `places` has the column of each leaf, or -1. */
  constructor(
    private readonly layout: RecordLayout,
    private readonly places: readonly number[],
    spellings: Spellings,
  ) {
    this.#scanners = layout.columns.map((column, leaf) =>
      places[leaf] < 0 ? undefined : scannerFor(column, spellings),
    );
    const isUniform = layout.isPlain && layout.definition.varyingLength !== true && !this.#scanners.includes(undefined);
    this.#record = isUniform ? bareRecord(layout) : undefined;
  }

  /** Writes one leaf of a row that has all its columns; false if it declines. */
  field(row: CsvRow, leaf: number, record: Uint8Array, at: number): boolean {
    const scanner = this.#scanners[leaf];
    const place = this.places[leaf];
    if (scanner === undefined) return false;
    if (!row.isEscaped[place]) return scanner.scan(row.text, row.starts[place], row.ends[place], record, at);
    const cell = row.cell(place) ?? "";
    return scanner.scan(cell, 0, cell.length, record, at);
  }

  /** The whole record, which is good until the next is asked for; undefined if any field is declined. */
  record(row: CsvRow): Uint8Array | undefined {
    const record = this.#record;
    const offsets = this.layout.fixedPlacement?.offsets;
    if (record === undefined || offsets === undefined) return undefined;
    for (let leaf = 0; leaf < offsets.length; leaf++)
      if (!this.field(row, leaf, record, offsets[leaf])) return undefined;
    return record;
  }
}
