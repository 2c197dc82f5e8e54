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

type CellOf<F extends FieldDefinition, Type = F["type"]> =
  | (Type extends keyof SafeLengths ? NumberOf<F, SafeLengths[Type]> : string)
  | (Type extends "date" ? null : "blank" extends keyof F ? null : never)
  | (Type extends "uint" | "int" | "bytes" ? never : InvalidCell);

/** A decoded record. For a layout written in the program, each field has its own type. */
export type Row<D extends RecordLayoutDefinition = RecordLayoutDefinition> = {
  -readonly [F in D["fields"][number] as F["name"]]: CellOf<F>;
};

/** What encoding takes: a row, where any number may also be a decimal string, a `number` or a `bigint`. */
export type RowInput<D extends RecordLayoutDefinition = RecordLayoutDefinition> = {
  readonly [F in D["fields"][number] as F["name"]]: Cell | bigint;
};
