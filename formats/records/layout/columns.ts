// A field as a reader and a writer of its bytes in a record, whether they are valid or not.
import { isFilledWith, toHex } from "../../../codecs/bytes.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import { hexInput } from "../../../codecs/fields/bytes.ts";
import type { Codec, Column, Defaults } from "./codec.ts";
import { dateCodec } from "./dates.ts";
import type { FieldDefinition } from "./definition.ts";
import { holdsAt } from "./field-bytes.ts";
import { floatCodec } from "./floats.ts";
import { numberCodec } from "./numbers.ts";
import { isInvalid, type Cell } from "./row.ts";
import { bytesCodec, nationalCodec, textCodec } from "./texts.ts";

export type { Column };

function codecOf(field: FieldDefinition, defaults: Defaults): Codec {
  const { type, length } = field;
  if (type === "text") return textCodec(field, defaults.charset);
  if (type === "date") return dateCodec(field, defaults.charset);
  if (type === "float") return floatCodec(field);
  if (type === "bytes" || type === "group" || type === "filler") return bytesCodec(field);
  if (type !== "national") return numberCodec(field, type, defaults);
  if (length % 2 !== 0) throw new InputError(`a national field has two bytes a character, so not ${length}`);
  return nationalCodec(field);
}

/** Throws an `InputError` if the field's keys do not suit one another. */
export function columnOf(field: FieldDefinition, defaults: Defaults): Column {
  const { offset, length, type } = field;
  const charset = field.charset === undefined ? defaults.charset : charsetNamed(field.charset);
  const { kind, scale = 0, sortingBytes, blank, storage, read, write } = codecOf(field, { ...defaults, charset });

  /** A record of varying length may stop short of its last spaces. */
  function readCut(there: Uint8Array): Cell {
    if (kind === "text") {
      const whole = new Uint8Array(length);
      write(whole, 0, "");
      whole.set(there);
      return read(whole, 0) ?? { hex: toHex(there) };
    }
    return blank !== undefined && isFilledWith(there, blank[0]) ? null : { hex: toHex(there) };
  }

  return {
    field,
    charset,
    kind,
    scale,
    sortingBytes,
    storage,
    width: type === "national" ? length / 2 : length,
    size: length,
    read(record, at = offset) {
      if (record.length < at + length) return readCut(record.subarray(at));
      if (blank !== undefined && holdsAt(record, at, blank)) return null;
      return read(record, at) ?? { hex: toHex(record, at, at + length) };
    },
    write(record, value, at = offset) {
      if (isInvalid(value)) record.set(hexInput(value.hex, length), at);
      else if (value !== null && value !== undefined) write(record, at, value);
      else if (value === undefined) throw new EncodeError("the value is missing");
      else if (kind === "text") write(record, at, "");
      else if (blank !== undefined) record.set(blank, at);
      else
        throw new EncodeError(
          `there is no value${type === "zoned" || type === "packed" ? `; give one, or give the field "blank": "spaces" in the layout` : ""}`,
        );
    },
  };
}

/** The cell that a value comes back as, once it is stored. Throws an `EncodeError` if it does not fit. */
export function storedCell(column: Column, value: unknown): Cell {
  // A word takes four and a half bytes.
  const room = new Uint8Array(5 * column.field.length);
  column.write(room, value, 0);
  return column.read(room, 0);
}
