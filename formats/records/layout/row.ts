import type { FieldDefinition, RecordLayoutDefinition } from "./definition.ts";

/** Stands for a field whose bytes are not valid for its type. Encoding puts the same bytes back. */
export interface InvalidCell {
  readonly hex: string;
}

/** Any field's value. Amounts, and whole numbers that a `number` might round, are decimal strings. */
export type Cell = string | number | null | InvalidCell;

export function isInvalid(cell: unknown): cell is InvalidCell {
  return typeof cell === "object" && cell !== null && "hex" in cell;
}

export function isSameCell(left: Cell | undefined, right: Cell | undefined): boolean {
  return left === right || (isInvalid(left) && isInvalid(right) && left.hex === right.hex);
}

type UpTo6 = 1 | 2 | 3 | 4 | 5 | 6;
type UpTo8 = UpTo6 | 7 | 8;
type UpTo15 = UpTo8 | 9 | 10 | 11 | 12 | 13 | 14 | 15;

/** The lengths at which a `number` holds every value. */
interface SafeLengths {
  uint: UpTo6;
  int: UpTo6;
  packed: UpTo8;
  zoned: UpTo15;
}

type ScaleOf<F> = F extends { scale: infer Scale } ? Scale : "scale" extends keyof F ? number : 0;

type NumberOf<F extends FieldDefinition, Safe> = number extends F["length"] | ScaleOf<F>
  ? number | string
  : [F["length"], ScaleOf<F>] extends [Safe, 0]
    ? number
    : string;

type CellOf<F extends FieldDefinition, Unit, Type = F["type"]> =
  | (Type extends keyof SafeLengths
      ? Unit extends "word"
        ? number | string
        : NumberOf<F, F extends { sign: "absent" } ? UpTo6 | 7 : SafeLengths[Type]>
      : Type extends "float"
        ? number | string
        : string)
  | (Type extends "date" ? null : "blank" extends keyof F ? null : never)
  | (Type extends "uint" | "int" | "bytes" ? never : InvalidCell);

/** A field's value where the layout is known only when the program runs. */
export type Value = Cell | readonly Value[] | { readonly [name: string]: Value };
type ValueInput = Cell | bigint | readonly ValueInput[] | { readonly [name: string]: ValueInput | undefined };

type ElementOf<F extends FieldDefinition, Unit, IsInput> = F extends {
  fields: infer Fields extends readonly FieldDefinition[];
}
  ? RowOf<Fields[number], Unit, IsInput>
  : IsInput extends true
    ? Cell | bigint
    : CellOf<F, Unit>;

type ValueOf<F extends FieldDefinition, Unit, IsInput> = F extends { occurs: number }
  ? readonly ElementOf<F, Unit, IsInput>[]
  : ElementOf<F, Unit, IsInput>;

/** The names of the fields that some records lack. */
type Alternatives<F> =
  | (F extends { redefines: infer Base; name: infer Name } ? Base | Name : never)
  | (F extends { when: object; name: infer Name } ? Name : never);

type Members<F extends FieldDefinition, Unit, IsInput> = {
  -readonly [Member in F as Member extends { type: "filler" } ? never : Member["name"]]: ValueOf<Member, Unit, IsInput>;
};

type RowOf<F extends FieldDefinition, Unit, IsInput, All = Members<F, Unit, IsInput>> = [Alternatives<F>] extends [
  never,
]
  ? All
  : Omit<All, Alternatives<F> & string> & Partial<All>;

type UnitOf<D> = D extends { unit: "word" } ? "word" : "byte";

/** Version 2, and not written in the program. */
type MayNest<D extends RecordLayoutDefinition> = D extends { version: 2 }
  ? string extends D["fields"][number]["name"]
    ? true
    : false
  : false;

/** A decoded record. For a layout written in the program, each field has its own type. */
export type Row<D extends RecordLayoutDefinition = RecordLayoutDefinition> =
  MayNest<D> extends true ? Record<string, Value> : RowOf<D["fields"][number], UnitOf<D>, false>;

/** What encoding takes: a row, where any number may also be a decimal string, a `number` or a `bigint`. */
export type RowInput<D extends RecordLayoutDefinition = RecordLayoutDefinition> =
  MayNest<D> extends true
    ? Readonly<Record<string, ValueInput | undefined>>
    : Readonly<RowOf<D["fields"][number], UnitOf<D>, true>>;
