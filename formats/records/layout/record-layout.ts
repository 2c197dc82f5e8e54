import { refuseArgument } from "../../../codecs/arguments.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import { under } from "../../../codecs/errors.ts";
import { packed72 } from "../../../codecs/words36.ts";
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
import { treeOf } from "./build-tree.ts";
import { checkDefinition, fieldsPast, refuseLayout } from "./checks.ts";
import type { Column } from "./columns.ts";
import {
  ARRAY_STORAGES,
  isBitField,
  SIGNS,
  type ArrayStorage,
  type FieldDefinition,
  type RecordLayoutDefinition,
  type Sign,
} from "./definition.ts";
import { endingAtLastValue } from "./exact.ts";
import { flattened, nested, type Nester, type Reading } from "./nesting.ts";
import { cellIn, placementOf, type Placement } from "./placement.ts";
import { Placements } from "./placements.ts";
import { RecordWriter, type RowSource } from "./record-writer.ts";
import type { Row, RowInput } from "./row.ts";
import { nodesUnder, type Tree } from "./tree.ts";
import { bytesIn } from "./words.ts";

export interface RecordLayoutOptions {
  /** Labels messages. */
  readonly name?: string;
  /** For fields where the layout names none; ISO 646 by default. */
  readonly charset?: string;
  /** For zoned fields that name none. */
  readonly sign?: Sign;
  /** In bytes. Overrides the layout's. A field that every record has, and that runs past it, is refused. */
  readonly recordLength?: number;
  /** For a layout that does not say; shrunk by default. */
  readonly arrays?: ArrayStorage;
}

const OPTIONS: Shape<RecordLayoutOptions> = {
  name: anything,
  charset: aString,
  sign: oneOf(SIGNS),
  recordLength: aNumber,
  arrays: oneOf(ARRAY_STORAGES),
};

const AS_VALUES: Nester<unknown> = {
  cell: (cell) => cell,
  array: (elements) => elements,
  object(members) {
    const row: Record<string, unknown> = {};
    for (const [{ name }, value] of members) row[name] = value;
    return row;
  },
};

/** Turns records into rows of named values, and back. It generates no code, so it suits strict web pages. */
export class RecordLayout<D extends RecordLayoutDefinition = RecordLayoutDefinition> {
  readonly fields: readonly FieldDefinition[];
  /** A field for each column of CSV: no groups or fillers, and each element of an array at its offset in a full record. */
  readonly leaves: readonly FieldDefinition[];
  /** In bytes, of the records that `encode` makes. Those with shrunk arrays, or of a short kind, have fewer. */
  readonly recordLength: number;
  /** @internal */
  readonly definition: RecordLayoutDefinition;
  /** @internal */
  readonly tree: Tree;
  /** @internal One for each leaf. */
  readonly columns: readonly Column[];
  /** @internal */
  readonly charset: Charset;
  /** @internal For zoned fields that name none. */
  readonly sign: Sign | undefined;
  /** @internal Its offsets count 36-bit words. */
  readonly isWords: boolean;
  /** @internal The placement of all records, unless their own values decide it. */
  readonly fixedPlacement: Placement | undefined;
  /** @internal The byte that stands where there is no field. */
  readonly fill: number;
  /** @internal Every record has every leaf, each on bytes of its own. */
  readonly isPlain: boolean;
  readonly #placements: Placements;
  readonly #options: RecordLayoutOptions;
  #empty: Uint8Array | undefined;

  /** @internal */
  constructor(definition: unknown, options: RecordLayoutOptions) {
    const { name = "record layout", sign } = options;
    checkDefinition(definition, name);
    const { fields, unit, arrays = options.arrays } = definition;
    [this.#options, this.sign] = [options, sign];
    const isWords = unit === "word";
    const charset = charsetNamed((isWords ? undefined : (definition.charset ?? options.charset)) ?? "iso646");
    const faults: string[] = [];
    this.tree = treeOf({ ...definition, arrays }, { charset, sign }, (field, message) =>
      faults.push(`field "${field.name}": ${message}`),
    );
    const { root, leaves } = this.tree;
    [this.definition, this.fields, this.charset, this.isWords] = [definition, fields, charset, isWords];
    this.columns = leaves.map(({ column }) => column);
    this.leaves = this.columns.map(({ field }) => field);
    this.recordLength = options.recordLength ?? bytesIn(definition.recordLength ?? root.end, isWords);
    this.fill = definition.fill === "zeros" || isWords ? 0 : charset.space;
    const isSteered = [...nodesUnder(root)].some((node) => node.when !== undefined || "counter" in node);
    this.isPlain = !isSteered && leaves.every(({ shared }) => shared === undefined);
    if (definition.varyingLength === true && (isWords || !this.isPlain))
      faults.push(`"varyingLength" does not go with words, alternatives or counted arrays`);
    const units = isWords ? packed72.wordsIn(this.recordLength) : this.recordLength;
    const needed = this.isPlain
      ? fields
      : this.leaves.filter((_, at) => !leaves[at].isOptional && !leaves[at].isMovable && !leaves[at].shared);
    refuseLayout(name, [...fieldsPast(needed, units, unit), ...faults]);
    this.#placements = new Placements(this.tree);
    this.fixedPlacement = isSteered ? undefined : placementOf(this.tree, { cellAt: () => undefined });
  }

  /** @internal The leaves that a key may name: those that are whole bytes, and always in one place. */
  get keyFields(): FieldDefinition[] {
    return this.leaves.filter(
      (field, leaf) => !this.tree.leaves[leaf].isMovable && !isBitField(field) && !this.isWords,
    );
  }

  /** @internal It does not say how arrays are stored, and some field's place depends on that. */
  get mayBeFull(): boolean {
    return this.definition.arrays === undefined && this.tree.leaves.some(({ isMovable }) => isMovable);
  }

  /** Never throws: a field whose bytes are not valid for its type comes as `{ hex }`. */
  decode(record: Uint8Array): Row<D> {
    if (!(record instanceof Uint8Array)) record = someBytes("the record of decode", record);
    return (nested(this.tree.root, this.read(record), AS_VALUES) ?? {}) as Row<D>;
  }

  /** The rows of a file's records, as `Volumes.records` gives them. */
  *rows(records: Iterable<{ readonly bytes: Uint8Array }>): Generator<Row<D>> {
    for (const record of anIterable("the records of rows", records))
      yield this.decode(record?.bytes ?? refuseArgument("a record of rows", "an object with bytes", record));
  }

  /** Refuses a value that is missing, or that its field could not hold exactly. */
  encode(row: RowInput<D>): Uint8Array {
    if (typeof row !== "object" || row === null) refuseArgument("the row of encode", "an object", row);
    const values = flattened(this.tree.root, row, { keyOf: (_, name) => name });
    return this.write({
      valueOf: (leaf) => values[leaf],
      onFault: (leaf, error) => {
        throw under(error, ...this.tree.leaves[leaf].keys);
      },
    });
  }

  /** @internal The same fields, for another try. A character set here overrides the layout's own. */
  with(changes: Omit<RecordLayoutOptions, "name">): RecordLayout {
    const { charset = this.definition.charset } = changes;
    const sign = changes.charset === undefined ? this.sign : undefined;
    return new RecordLayout({ ...this.definition, charset }, { ...this.#options, sign, ...changes });
  }

  /** @internal */
  place(record: Uint8Array): Placement {
    return this.fixedPlacement ?? this.#placements.of(record);
  }

  /** @internal For the record at `start`, if one that was placed before had the same and there was room to keep it. */
  knownPlacement(bytes: Uint8Array, start: number, length: number): Placement | undefined {
    return this.fixedPlacement ?? this.#placements.known(bytes, start, length);
  }

  /** @internal */
  read(record: Uint8Array): Reading {
    const placement = this.place(record);
    const cells = this.isPlain
      ? this.columns.map((column) => column.read(record))
      : this.columns.map((_, leaf) => cellIn(this.tree, record, placement, leaf));
    return { cells, placement };
  }

  /** @internal The record is of no use if a fault was told. */
  write(source: RowSource): Uint8Array {
    const record = (this.#empty ??= this.#emptyRecord()).slice();
    if (this.definition.varyingLength === true) source = endingAtLastValue(source, this.columns);
    const writer = new RecordWriter(this.tree, source, record);
    const placement = this.fixedPlacement ?? writer.placement();
    writer.write(placement);
    if (this.fixedPlacement === undefined && !writer.hasFaults) {
      const { offsets } = this.place(record);
      const astray = offsets.findIndex((offset, leaf) => offset !== placement.offsets[leaf]);
      if (astray >= 0) writer.refuse(astray, "the row does not give the count or the kind that this field depends on");
    }
    const isShort = placement.end < this.tree.root.end;
    const end = writer.cut ?? (isShort ? bytesIn(placement.end, this.isWords) : record.length);
    return end < record.length ? record.slice(0, end) : record;
  }

  /** The bits that no bit field claims are zero. */
  #emptyRecord(): Uint8Array {
    const length = Math.max(this.recordLength, bytesIn(this.tree.root.end, this.isWords));
    const record = new Uint8Array(length).fill(this.fill);
    for (const { column, isOptional, isMovable } of this.tree.leaves) {
      const { offset, length } = column.field;
      if (isBitField(column.field) && !isOptional && !isMovable) record.fill(0, offset, offset + length);
    }
    return record;
  }
}

/** Checks a layout. One that is written in the program gives rows with a type for each field. */
export function recordLayout<const D extends RecordLayoutDefinition>(
  definition: D,
  options: RecordLayoutOptions = {},
): RecordLayout<D> {
  return new RecordLayout(definition, optionsArgument("recordLayout", unlessIndex(options), OPTIONS));
}
