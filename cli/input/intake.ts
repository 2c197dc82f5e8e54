// What the readers of rows share: making records of cells, and saying what does not fit.
import { fromHex } from "../../codecs/bytes.ts";
import type { Charset } from "../../codecs/charset.ts";
import { EncodeError } from "../../codecs/errors.ts";
import { RecordBatch } from "../../formats/access/record-batch.ts";
import type { Column } from "../../formats/access/rows/columns.ts";
import type { RecordLayout } from "../../formats/access/rows/record-layout.ts";
import { FaultList } from "./fault-list.ts";
import { AmbiguityError, type Conventions, type Spellings } from "./spellings.ts";
import { composed } from "./text-file.ts";

export interface InputOptions extends Conventions {
  readonly charset: Charset;
  readonly layout: RecordLayout | undefined;
  readonly recordLength: number | undefined;
  readonly delimiter?: string;
  warn(message: string): void;
}

/** A name without what people vary: letter case, and spaces, hyphens and underscores. */
export function looseName(name: string): string {
  return composed(name)
    .toLowerCase()
    .replace(/[\s_-]+/g, "");
}

/** One reading of an input, from start to end. */
export class Intake {
  readonly faults: FaultList;
  #batch: RecordBatch | undefined;

  constructor(
    name: string,
    private readonly options: InputOptions,
  ) {
    this.faults = new FaultList(name);
  }

  /** Throws if there were faults. */
  finish(): RecordBatch {
    this.faults.throwIfAny();
    return this.#batch ?? new RecordBatch({ pad: this.options.charset.space });
  }

  /** `valueOf` gives a column's value, or throws an `EncodeError`. `placeOf` says where it stands in the input. */
  addRow(
    layout: RecordLayout,
    line: number | undefined,
    valueOf: (column: Column, index: number) => unknown,
    placeOf: (index: number) => string,
  ): void {
    const record = layout.emptyRecord();
    layout.columns.forEach((column, index) => {
      try {
        column.write(record, valueOf(column, index));
      } catch (error) {
        if (!(error instanceof EncodeError)) throw error;
        const { name } = column.field;
        this.faults.add(
          `${placeOf(index)} (${name})`,
          error.reason,
          error instanceof AmbiguityError ? name : undefined,
        );
      }
    });
    (this.#batch ??= new RecordBatch()).add(record, line);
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

  /** A whole record as hex, which is taken as it is. Returns its bytes. */
  addHex(hex: string, line: number | undefined, place: string): Uint8Array | undefined {
    const record = fromHex(hex);
    if (record === undefined) this.faults.add(place, "the hex must have two digits for each byte, and nothing else");
    else (this.#batch ??= new RecordBatch()).add(record, line);
    return record;
  }
}

/** Reads once, and again if later values have shown how earlier ones are meant. */
export async function readSettled(
  spellings: Spellings,
  options: InputOptions,
  read: () => Intake | Promise<Intake>,
): Promise<RecordBatch> {
  const first = await read();
  const batch = (spellings.isOutdated ? await read() : first).finish();
  for (const warning of spellings.warnings) options.warn(warning);
  return batch;
}
