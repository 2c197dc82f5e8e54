import { refuseArgument } from "../../../codecs/arguments.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import { InputError, under } from "../../../codecs/errors.ts";
import {
  anIterable,
  aNumber,
  anything,
  aString,
  oneOf,
  optionsArgument,
  someBytes,
  unlessIndex,
  type Shape,
} from "../../media/options.ts";
import { columnOf, type Column } from "./columns.ts";
import {
  checkDefinition,
  fieldsPast,
  refuseLayout,
  SIGNS,
  type FieldDefinition,
  type RecordLayoutDefinition,
  type Sign,
} from "./definition.ts";
import type { Cell, Row, RowInput } from "./row.ts";

export interface RecordLayoutOptions {
  /** Labels messages. */
  readonly name?: string;
  /** For fields where the layout names none; ISO 646 by default. */
  readonly charset?: string;
  /** For zoned fields that name none. */
  readonly sign?: Sign;
  /** Overrides the layout's. A field that runs past it is refused. */
  readonly recordLength?: number;
}

const OPTIONS: Shape<RecordLayoutOptions> = {
  name: anything,
  charset: aString,
  sign: oneOf(SIGNS),
  recordLength: aNumber,
};

/** Turns records into rows of named values, and back. It generates no code, so it suits strict web pages. */
export class RecordLayout<D extends RecordLayoutDefinition = RecordLayoutDefinition> {
  readonly fields: readonly FieldDefinition[];
  /** Of the records that `encode` makes. */
  readonly recordLength: number;
  /** @internal One for each field. */
  readonly columns: readonly Column[];
  readonly #fill: number;

  /** @internal */
  constructor(definition: unknown, options: RecordLayoutOptions) {
    const { name = "record layout", sign } = options;
    checkDefinition(definition, name);
    const { fields } = definition;
    const charset = charsetNamed(definition.charset ?? options.charset ?? "iso646");
    const reach = fields.reduce((end, { offset, length }) => Math.max(end, offset + length), 0);
    this.fields = fields;
    this.recordLength = options.recordLength ?? definition.recordLength ?? reach;
    this.#fill = definition.fill === "zeros" ? 0 : charset.space;
    const faults = [...fieldsPast(fields, this.recordLength)];
    this.columns = fields.flatMap((field) => {
      try {
        return columnOf(field, { charset, sign });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(`field "${field.name}": ${error.message}`);
        return [];
      }
    });
    refuseLayout(name, faults);
  }

  /** Never throws: a field whose bytes are not valid for its type comes as `{ hex }`. */
  decode(record: Uint8Array): Row<D> {
    if (!(record instanceof Uint8Array)) record = someBytes("the record of decode", record);
    const row: Record<string, Cell> = {};
    for (const column of this.columns) row[column.field.name] = column.read(record);
    return row as Row<D>;
  }

  /** The rows of a file's records, as `Volumes.records` gives them. */
  *rows(records: Iterable<{ readonly bytes: Uint8Array }>): Generator<Row<D>> {
    for (const record of anIterable("the records of rows", records))
      yield this.decode(record?.bytes ?? refuseArgument("a record of rows", "an object with bytes", record));
  }

  /** Refuses a value that is missing, or that its field could not hold exactly. */
  encode(row: RowInput<D>): Uint8Array {
    if (typeof row !== "object" || row === null) refuseArgument("the row of encode", "an object", row);
    const record = this.emptyRecord();
    for (const { field, write } of this.columns) {
      try {
        write(record, (row as RowInput)[field.name]);
      } catch (error) {
        throw under(error, field.name);
      }
    }
    return record;
  }

  /** @internal A record with only its gaps filled. */
  emptyRecord(): Uint8Array {
    return new Uint8Array(this.recordLength).fill(this.#fill);
  }
}

/** Checks a layout. One that is written in the program gives rows with a type for each field. */
export function recordLayout<const D extends RecordLayoutDefinition>(
  definition: D,
  options: RecordLayoutOptions = {},
): RecordLayout<D> {
  return new RecordLayout(definition, optionsArgument("recordLayout", unlessIndex(options), OPTIONS));
}
