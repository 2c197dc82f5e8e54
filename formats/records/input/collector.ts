// What the readers of rows share: making records of cells, and saying what does not fit.
import { fromHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { EncodeError } from "../../../codecs/errors.ts";
import { NumberList } from "../../access/number-list.ts";
import { RecordBatch, type BatchOrigin, type Holding } from "../../access/record-batch.ts";
import { isOctalOf, isTextOf } from "../csv/cells.ts";
import type { Column } from "../layout/columns.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import type { RowSource } from "../layout/record-writer.ts";
import { FaultList } from "../text/fault-list.ts";
import { AmbiguityError, type Conventions, type Spellings } from "../text/spellings.ts";
import { composed } from "../text/text-file.ts";
import { Revisions, type Correction, type Revised, type RowOrigin } from "./revisions.ts";

export interface InputOptions extends Conventions {
  readonly charset: Charset;
  readonly layout: RecordLayout | undefined;
  readonly recordLength: number | undefined;
  readonly delimiter?: string;
  /** The records go to a file that may have longer ones than the layout. */
  readonly mayBeShort?: boolean;
  /** Set if the rows are to correct the records of a file. */
  readonly correction?: Correction;
  readonly holding?: Holding;
  warn(message: string): void;
}

/** All the records of an input. */
export interface InputRecords {
  readonly batch: RecordBatch;
  /** The number that each record bears in the input, if any bears one. `NaN` stands for none. */
  readonly numbers?: readonly number[];
  /** Of a correction. The batch then has only the rows that match no record. */
  readonly revised?: Revised;
}

/** What `extract` writes beside a record. */
export interface Marks {
  readonly number: unknown;
  readonly doubt: unknown;
}

/** The values of one row. */
export interface RowValues extends Pick<RowSource, "put"> {
  /** Undefined if the input has none. It may throw an `EncodeError`. */
  valueOf(column: Column, leaf: number): unknown;
  /** As it stands in the input, if a spreadsheet may have respelt it. */
  spellingOf(leaf: number): string | undefined;
  /** Where it stands in the input. */
  placeOf(leaf: number): string;
}

const isBlank = (value: unknown): boolean => value === undefined || value === null || String(value).trim() === "";

/** One reading of an input, from start to end. */
export class RecordCollector {
  readonly faults: FaultList;
  #batch: RecordBatch | undefined;
  readonly #numbers = new NumberList();
  /** For each kind of remark: the first, and how often it was due. */
  readonly #remarks = new Map<string, { readonly first: string; count: number }>();
  readonly #revisions: Revisions | undefined;
  /** The number of the row that comes next, as the input has it. */
  #number: unknown;

  constructor(
    private readonly name: string,
    private readonly options: InputOptions,
  ) {
    this.faults = new FaultList(name);
    this.#revisions =
      options.correction &&
      new Revisions(options.correction, {
        fault: (place, message, topic) => this.faults.add(place, message, topic),
        remark: (place, remark) => this.remark(place, remark),
      });
  }

  /** Throws if there were faults, and gives the warnings if there were none. */
  finish(): InputRecords {
    this.faults.throwIfAny();
    for (const [remark, { first, count }] of this.#remarks)
      this.options.warn(`${this.name}, ${first}${count > 1 ? ` and ${count - 1} more` : ""}: ${remark}`);
    const batch = this.#batch ?? new RecordBatch({ pad: this.options.charset.space });
    const numbers = this.#numbers;
    while (numbers.length > 0 && numbers.length < batch.count) numbers.push(NaN);
    return { batch, numbers: numbers.length > 0 ? numbers.toArray() : undefined, revised: this.#revisions?.finish() };
  }

  /** Notes what deserves a warning, which is given once however often it is met. */
  remark(place: string, remark: string): void {
    const known = this.#remarks.get(remark);
    if (known === undefined) this.#remarks.set(remark, { first: place, count: 1 });
    else known.count++;
  }

  /** Takes the marks of the record that is added next. */
  mark({ number, doubt }: Marks, place: string): void {
    if (!isBlank(doubt)) this.remark(place, "the record is marked as doubtful, and a volume cannot keep that mark");
    this.#number = number;
  }

  addRow(layout: RecordLayout, line: number | undefined, place: string, values: RowValues): void {
    const source = {
      mayBeCut: true,
      put: values.put,
      valueOf: (leaf: number): unknown => values.valueOf(layout.columns[leaf], leaf),
      spellingOf: values.spellingOf,
      onFault: (leaf: number, error: EncodeError): void => {
        const { name } = layout.leaves[leaf];
        const topic = error instanceof AmbiguityError ? name : undefined;
        this.faults.add(`${values.placeOf(leaf)} (${name})`, error.reason, topic);
      },
    };
    if (this.#revisions?.takeRow(layout, source, this.#origin(line, place)) === true) return;
    this.addWritten(layout, layout.write(source), line, place);
  }

  /** A new record that has been made of a row. It is copied. */
  addWritten(layout: RecordLayout, record: Uint8Array, line: number | undefined, place: string): void {
    const mayBeShort = layout.fixedPlacement === undefined || this.options.mayBeShort === true;
    const unit = layout.isWords ? "word" : "byte";
    this.#add(record, line, place, mayBeShort ? { fill: layout.fill, unit } : { unit });
  }

  /** A whole record as text, which is translated and may be padded. */
  addText(given: string, line: number | undefined, place: string): void {
    const { charset, recordLength = Infinity } = this.options;
    const text = composed(given);
    const record = this.#encoded(text);
    const row = { text: typeof record === "number" ? undefined : record, shown: text };
    if (this.#revisions?.takeWhole(row, this.#origin(line, place)) === true) return;
    if (typeof record === "number") {
      const character = JSON.stringify(String.fromCodePoint(text.codePointAt(record) ?? 0));
      this.faults.add(
        `${place}, column ${record + 1}`,
        `${character} is not in the ${charset.name} character set; --charset chooses another`,
      );
    }
    if (text.length > recordLength)
      this.faults.add(place, `it has ${text.length} characters, but the record length is ${recordLength}`);
    if (typeof record !== "number") this.#add(record, line, place, { pad: charset.space });
  }

  /** A whole record as hex, which is taken as it is. Text beside it that says otherwise shows that one was edited. */
  addHex(hex: string, text: string | undefined, line: number | undefined, place: string): void {
    const rowPlace = place.replace(/,.*/, "");
    if (this.#revisions !== undefined) {
      const shown = text === undefined ? undefined : composed(text);
      const codes = shown === undefined ? undefined : this.#encoded(shown);
      const row = { hex, shown, text: typeof codes === "number" ? undefined : codes };
      if (this.#revisions.takeWhole(row, this.#origin(line, rowPlace))) return;
    }
    const record = hex === "" && text !== undefined && text !== "" ? this.#typed(text) : fromHex(hex);
    if (record === undefined)
      return this.faults.add(place, "the hex must have two digits for each byte, and nothing else");
    this.#add(record, line, rowPlace, {});
    if (text !== undefined && !isTextOf(record, text, this.options.charset) && !isOctalOf(record, text))
      this.remark(rowPlace, '"text" and "hex" differ; the hex is used unless you delete it');
  }

  /** A record as its bytes. `origin` says how one that is added may be padded. */
  addRecord(record: Uint8Array, place: string, origin: BatchOrigin = {}): void {
    const [row, at] = [{ text: record, shown: this.options.charset.decode(record) }, this.#origin(undefined, place)];
    const isTaken =
      origin.pad === undefined ? this.#revisions?.takeRecord(record, at) : this.#revisions?.takeWhole(row, at);
    if (isTaken !== true) this.#add(record, undefined, place, origin);
  }

  /** The codes of some text, or the position of the first character that has none. */
  #encoded(text: string): Uint8Array | number {
    const record = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) {
      const code = this.options.charset.codeOf(text.charCodeAt(at));
      if (code < 0) return at;
      record[at] = code;
    }
    return record;
  }

  /** For a row that was typed below those of an extract, with text and no hex. It gets the length of the rest. */
  #typed(text: string): Uint8Array {
    const { recordLength = 0, mayBeShort, correction } = this.options;
    const isFixed = correction?.stored.isFixed ?? this.#batch?.longest === recordLength;
    const record = mayBeShort === true ? this.#encoded(composed(text).padEnd(isFixed ? recordLength : 0)) : 0;
    return typeof record === "number" ? new Uint8Array() : record;
  }

  #origin(line: number | undefined, place: string): RowOrigin {
    const isNumbered = !isBlank(this.#number);
    const isNumberBlank = !isNumbered && this.#number !== undefined;
    return { line, place, number: isNumbered ? Number(this.#number) : undefined, isNumberBlank };
  }

  #add(record: Uint8Array, line: number | undefined, place: string, origin: BatchOrigin): void {
    const batch = (this.#batch ??= RecordBatch.heldIn(this.options.holding, origin));
    if (!isBlank(this.#number)) {
      const number = Number(this.#number);
      if (Number.isNaN(number)) this.remark(place, "the record's number is not a number, and is left out");
      while (this.#numbers.length < batch.count) this.#numbers.push(NaN);
      this.#numbers.push(number);
    }
    batch.add(record, line);
  }
}

/** Reads once, and again if later values have shown how earlier ones are meant. */
export async function readSettled(
  spellings: Spellings,
  options: InputOptions,
  read: () => RecordCollector | Promise<RecordCollector>,
): Promise<InputRecords> {
  const first = await read();
  const records = (spellings.isOutdated ? await read() : first).finish();
  for (const warning of spellings.warnings) options.warn(warning);
  return records;
}
