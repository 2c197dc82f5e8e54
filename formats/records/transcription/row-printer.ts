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

/** "invalid": the row is written, and some cell of it is hex. "declined": nothing is written. */
export type Printed = "sound" | "invalid" | "declined";

/** For layouts of bytes. A field that is rare, or not plainly in order, is read by its column and spelt as text. */
export class RowPrinter {
  readonly #plans = new Map<Placement, Plan>();
  /** The elements of an array share a storage, and so a printer. */
  readonly #printers = new Map<Storage | undefined, FieldPrinter | undefined>();
  readonly #literals = new Map<string, Literal>();

  constructor(
    private readonly layout: RecordLayout,
    private readonly notation: Notation,
    private readonly output: JsonOutput,
  ) {}

  /** `placement` is one that the layout keeps. */
  print(record: RecordPlace, placement: Placement): Printed {
    const { output } = this;
    const { bytes, start, length } = record;
    const plan = this.#plans.get(placement) ?? this.#newPlan(placement);
    const rowStart = output.used;
    let printed: Printed = "sound";
    for (const { before, leaf, offset, printer, shortest } of plan.steps) {
      output.literal(before);
      if (leaf === RECORD_NUMBER) output.number(record.number);
      else if (printer === undefined || length < shortest || !printer.print(bytes, start + offset, output)) {
        const cell = this.#printPlainly(record, placement, leaf);
        if (cell !== "sound") printed = cell;
        if (cell === "declined") break;
      }
    }
    output.literal(plan.ending);
    // A row with nothing in it needs a guard.
    if (printed !== "declined" && output.used - rowStart > plan.bare) return printed;
    output.used = rowStart;
    return "declined";
  }

  #printPlainly({ bytes, start, length }: RecordPlace, placement: Placement, leaf: number): Printed {
    const { tree, columns } = this.layout;
    const cell = cellIn(tree, bytes.subarray(start, start + length), placement, leaf);
    const text = this.notation.spell(cell, columns[leaf]);
    if (text === undefined) return "declined";
    this.output.raw(text);
    return isInvalid(cell) ? "invalid" : "sound";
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
