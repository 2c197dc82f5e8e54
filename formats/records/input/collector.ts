// What the readers of rows share: making records of cells, and saying what does not fit.
import { fromHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { visibleText } from "../csv/cells.ts";
import type { Column } from "../layout/columns.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { FaultList } from "../text/fault-list.ts";
import { AmbiguityError, type Conventions, type Spellings } from "../text/spellings.ts";
import { composed } from "../text/text-file.ts";

export interface InputOptions extends Conventions {
  readonly charset: Charset;
  readonly layout: RecordLayout | undefined;
  readonly recordLength: number | undefined;
  readonly delimiter?: string;
  warn(message: string): void;
}

/** All the records of an input. */
export interface InputRecords {
  readonly batch: RecordBatch;
  /** The number that each record bears in the input, if any bears one. `NaN` stands for none. */
  readonly numbers?: readonly number[];
}

/** What `extract` writes beside a record. */
export interface Marks {
  readonly number: unknown;
  readonly doubt: unknown;
}

const isBlank = (value: unknown): boolean => value === undefined || value === null || String(value).trim() === "";

/** One reading of an input, from start to end. */
export class RecordCollector {
  readonly faults: FaultList;
  #batch: RecordBatch | undefined;
  readonly #numbers: number[] = [];
  /** For each kind of remark: the first, and how often it was due. */
  readonly #remarks = new Map<string, { readonly first: string; count: number }>();

  constructor(
    private readonly name: string,
    private readonly options: InputOptions,
  ) {
    this.faults = new FaultList(name);
  }

  /** Throws if there were faults, and gives the warnings if there were none. */
  finish(): InputRecords {
    this.faults.throwIfAny();
    for (const [remark, { first, count }] of this.#remarks)
      this.options.warn(`${this.name}, ${first}${count > 1 ? ` and ${count - 1} more` : ""}: ${remark}`);
    const batch = this.#batch ?? new RecordBatch({ pad: this.options.charset.space });
    const numbers = this.#numbers;
    while (numbers.length > 0 && numbers.length < batch.count) numbers.push(NaN);
    return numbers.length > 0 ? { batch, numbers } : { batch };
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
    if (isBlank(number)) return;
    if (Number.isNaN(Number(number))) this.remark(place, "the record's number is not a number, and is left out");
    while (this.#numbers.length < (this.#batch?.count ?? 0)) this.#numbers.push(NaN);
    this.#numbers.push(Number(number));
  }

  /**
   * `valueOf` gives a column's value, undefined if the input has none, or throws an `EncodeError`. `placeOf` says where
   * it stands in the input.
   */
  addRow(
    layout: RecordLayout,
    line: number | undefined,
    valueOf: (column: Column, index: number) => unknown,
    placeOf: (index: number) => string,
  ): void {
    const record = layout.write({
      mayBeCut: true,
      valueOf: (leaf) => valueOf(layout.columns[leaf], leaf),
      onFault: (leaf, error) => {
        const { name } = layout.leaves[leaf];
        this.faults.add(`${placeOf(leaf)} (${name})`, error.reason, error instanceof AmbiguityError ? name : undefined);
      },
    });
    (this.#batch ??= new RecordBatch(layout.fixedPlacement === undefined ? { fill: layout.fill } : {})).add(
      record,
      line,
    );
  }

  /** A whole record as text, which is translated and may be padded. */
  addText(given: string, line: number | undefined, place: string): void {
    const { charset, recordLength = Infinity } = this.options;
    const text = composed(given);
    const record = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) {
      const code = charset.codeOf(text.charCodeAt(at));
      record[at] = code;
      if (code >= 0) continue;
      const character = JSON.stringify(String.fromCodePoint(text.codePointAt(at) ?? 0));
      this.faults.add(
        `${place}, column ${at + 1}`,
        `${character} is not in the ${charset.name} character set; --charset chooses another`,
      );
      break;
    }
    if (text.length > recordLength)
      this.faults.add(place, `it has ${text.length} characters, but the record length is ${recordLength}`);
    (this.#batch ??= new RecordBatch({ pad: charset.space })).add(record, line);
  }

  /** A whole record as hex, which is taken as it is. Text beside it that says otherwise shows that one was edited. */
  addHex(hex: string, text: string | undefined, line: number | undefined, place: string): void {
    const record = fromHex(hex);
    if (record === undefined)
      return this.faults.add(place, "the hex must have two digits for each byte, and nothing else");
    (this.#batch ??= new RecordBatch()).add(record, line);
    const { charset } = this.options;
    const isShown = (shown: string): boolean => shown.trimEnd() === text?.trimEnd();
    if (text !== undefined && !isShown(visibleText(record, charset)) && !isShown(charset.decode(record)))
      this.remark(place.replace(/,.*/, ""), '"text" and "hex" differ; the hex is used unless you delete it');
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
