// Cells that give back the very bytes they were read from. An inferred layout needs them, since its types are guesses.
import { equalBytes, toHex } from "../../../codecs/bytes.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import type { Column } from "./codec.ts";
import type { RecordLayoutDefinition } from "./definition.ts";
import type { RowSource } from "./record-writer.ts";
import { isInvalid, type Cell } from "./row.ts";

/** What a value becomes when it is written over a field's bytes. */
function written(column: Column, value: unknown, over: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(column.size);
  bytes.set(over);
  column.write(bytes, value, 0);
  return bytes;
}

function isExact(column: Column, cell: Cell, bytes: Uint8Array): boolean {
  try {
    return equalBytes(written(column, cell, bytes), bytes);
  } catch (error) {
    if (error instanceof EncodeError) return false;
    throw error;
  }
}

/** Gives hex for a value that would be written in another form, such as minus zero, and for a field that is cut short. */
function exactColumn(column: Column): Column {
  const { offset, length, type, pad } = column.field;
  const isOneToOne = (type === "text" && pad !== "either") || type === "uint" || type === "int" || type === "bytes";
  const { storage } = column;
  const exactStorage = storage !== undefined && "digits" in storage ? { ...storage, isExact: true } : undefined;
  return {
    ...column,
    storage: isOneToOne ? storage : exactStorage,
    read(record, at = offset) {
      if (record.length < at + length) return { hex: toHex(record.subarray(at)) };
      const cell = column.read(record, at);
      if (isOneToOne || isInvalid(cell) || isExact(column, cell, record.subarray(at, at + length))) return cell;
      return { hex: toHex(record, at, at + length) };
    },
  };
}

/** For records of varying length: the field in which one ends is never empty, and text there keeps its spaces. */
function endingColumn(column: Column): Column {
  const { offset, length, type, justified } = column.field;
  return {
    ...column,
    read(record, at = offset) {
      if (record.length > at + length) return column.read(record, at);
      if (record.length <= at) return null;
      const there = record.subarray(at);
      if (type !== "text" || justified === true) return column.read(record, at) ?? { hex: toHex(there) };
      const text = column.charset.decode(there);
      const padded = new Uint8Array(length).fill(column.charset.space);
      padded.set(there);
      return isInvalid(column.read(padded, 0)) || text.includes("\0") ? { hex: toHex(there) } : text;
    },
  };
}

/** A column as `inferred` and `varyingLength` have it. */
export function keepingBytes(
  column: Column,
  { inferred, varyingLength }: Pick<RecordLayoutDefinition, "inferred" | "varyingLength">,
): Column {
  const whole = inferred === true ? exactColumn(column) : column;
  return varyingLength === true ? endingColumn(whole) : whole;
}

/** For records of varying length: one ends with the last of its values that is not empty. */
export function endingAtLastValue(source: RowSource, columns: readonly Column[]): RowSource {
  const isEmpty = (leaf: number): boolean => {
    try {
      const value = source.valueOf(leaf);
      return value === null || value === "";
    } catch (error) {
      if (error instanceof EncodeError) return false;
      throw error;
    }
  };
  const end = columns.reduce((end, { field }, leaf) => (field.offset > end && !isEmpty(leaf) ? field.offset : end), -1);
  return {
    mayBeCut: true,
    onFault: source.onFault,
    valueOf(leaf) {
      const [column, value] = [columns[leaf], source.valueOf(leaf)];
      const { offset, type, justified } = column.field;
      if (offset > end) return { hex: "" };
      if (offset < end || type !== "text" || justified === true || typeof value !== "string") return value;
      return { hex: toHex(written(column, value, new Uint8Array()), 0, value.length) };
    },
  };
}
