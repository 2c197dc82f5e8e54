// Rows of CSV and JSON Lines, straight from a record's bytes. output/rows.ts has the plain way, which these must equal.
import type { JsonOutput } from "../../../codecs/transcription/json-output.ts";
import { Literal } from "../../../codecs/transcription/literal.ts";
import { cellIn, type Placement } from "../layout/placement.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { isInvalid } from "../layout/row.ts";
import type { Storage } from "../layout/storage.ts";
import { printerFor, type FieldPrinter } from "./field-printers.ts";
import { RECORD_NUMBER, type Notation } from "./notations.ts";

/** A record among others in a buffer. One object serves for them all. */
export interface RecordPlace {
  bytes: Uint8Array;
  start: number;
  length: number;
  number: number;
}

/** A value, and the fixed text before it. */
interface Step {
  readonly before: Literal;
  /** Or `RECORD_NUMBER`. */
  readonly leaf: number;
  readonly offset: number;
  readonly printer: FieldPrinter | undefined;
  /** A shorter record ends in the field, and so leaves it to its column. */
  readonly shortest: number;
}

/** How the records of one placement are written. */
interface Plan {
  readonly steps: readonly Step[];
  readonly ending: Literal;
  /** The bytes of a row whose cells are all empty. */
  readonly bare: number;
}

/** A field that is rare, or not plainly in order, is read by its column and spelt as text. */
export class RowPrinter {
  /** Names the leaves of the last row that are not valid, or lie past the record's end. Empty if there are none. */
  flaws = "";
  readonly #plans = new Map<Placement, Plan>();
  /** The elements of an array share a storage, and so a printer. */
  readonly #printers = new Map<Storage | undefined, FieldPrinter | undefined>();
  readonly #literals = new Map<string, Literal>();

  constructor(
    private readonly layout: RecordLayout,
    private readonly notation: Notation,
    private readonly output: JsonOutput,
  ) {}

  /** `placement` is one that the layout keeps. False, with nothing written, if it declines. */
  print(record: RecordPlace, placement: Placement): boolean {
    const { output } = this;
    const { bytes, start, length } = record;
    const plan = this.#plans.get(placement) ?? this.#newPlan(placement);
    const rowStart = output.used;
    let isWhole = true;
    this.flaws = "";
    for (const { before, leaf, offset, printer, shortest } of plan.steps) {
      output.literal(before);
      if (leaf === RECORD_NUMBER) output.number(record.number);
      else if (printer === undefined || length < shortest || !printer.print(bytes, start + offset, output))
        isWhole &&= this.#printPlainly(record, placement, leaf);
    }
    output.literal(plan.ending);
    // A row with nothing in it needs a guard.
    if (isWhole && output.used - rowStart > plan.bare) return true;
    output.used = rowStart;
    return false;
  }

  #printPlainly({ bytes, start, length }: RecordPlace, placement: Placement, leaf: number): boolean {
    const { tree, columns } = this.layout;
    const cell = cellIn(tree, bytes.subarray(start, start + length), placement, leaf);
    const text = this.notation.spell(cell, columns[leaf]);
    if (text === undefined) return false;
    this.output.raw(text);
    if (cell === undefined || isInvalid(cell)) this.flaws += `${cell === undefined ? "-" : "!"}${leaf}`;
    return true;
  }

  #newPlan(placement: Placement): Plan {
    const steps: Step[] = [];
    let text = "";
    for (const piece of this.notation.rowOf(placement)) {
      if (typeof piece === "string") text += piece;
      else {
        steps.push(this.#step(this.#literal(text), piece, placement));
        text = "";
      }
    }
    const ending = this.#literal(text);
    const plan = { steps, ending, bare: steps.reduce((size, { before }) => size + before.length, ending.length) };
    this.#plans.set(placement, plan);
    return plan;
  }

  #step(before: Literal, leaf: number, { offsets }: Placement): Step {
    if (leaf === RECORD_NUMBER) return { before, leaf, offset: 0, printer: undefined, shortest: 0 };
    const [column, offset] = [this.layout.columns[leaf], offsets[leaf]];
    if (!this.#printers.has(column.storage)) this.#printers.set(column.storage, printerFor(column, this.notation));
    // Where lengths vary, the last field of a record has rules of its own, even if it is whole.
    const shortest = offset + column.size + (this.layout.definition.varyingLength === true ? 1 : 0);
    return { before, leaf, offset, printer: this.#printers.get(column.storage), shortest };
  }

  #literal(text: string): Literal {
    const literal = this.#literals.get(text) ?? new Literal(text);
    this.#literals.set(text, literal);
    return literal;
  }
}
