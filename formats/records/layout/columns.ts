// Each type of field as a reader and a writer of its bytes in a record.
import { isFilledWith, toHex } from "../../../codecs/bytes.ts";
import { isoDate, parseIsoDate } from "../../../codecs/calendar.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, sixbit } from "../../../codecs/charsets.ts";
import { Reader, Writer } from "../../../codecs/cursor.ts";
import { EncodeError, InputError, refuse } from "../../../codecs/errors.ts";
import { inferred } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { bytes, hexInput } from "../../../codecs/fields/bytes.ts";
import { text } from "../../../codecs/fields/text.ts";
import { amountText, unitsFrom, unitsOf } from "./amounts.ts";
import { dateDigits, dateFormOf } from "./dates.ts";
import type { FieldDefinition, Sign } from "./definition.ts";
import { binary, hasSign, packed, zoned, type Numeral } from "./numerals.ts";
import { isInvalid, type Cell } from "./row.ts";

/** What the volume supplies where a layout is silent. */
export interface Defaults {
  readonly charset: Charset;
  readonly sign: Sign | undefined;
}

interface Codec {
  readonly kind: "text" | "number" | "date" | "bytes";
  /** How many of the first bytes are the same however a value is stored. */
  readonly sortingBytes: number;
  /** The bytes of a field with no value, if it may have none. */
  readonly blank?: Uint8Array;
  /** Undefined if the bytes are not valid. */
  read(record: Uint8Array): string | number | undefined;
  write(record: Uint8Array, value: unknown): void;
}

export interface Column extends Pick<Codec, "kind" | "sortingBytes"> {
  readonly field: FieldDefinition;
  readonly charset: Charset;
  read(record: Uint8Array): Cell;
  /** Checks the value, whatever its type, and throws an `EncodeError` if it does not fit. */
  write(record: Uint8Array, value: unknown): void;
}

const declared = inferred("the user's record layout says so");
const LONGEST_NUMBER = { uint: 16, int: 16, zoned: 64, packed: 32 };
const LONGEST_SAFE = { uint: 6, int: 6, zoned: 15, packed: 8 };

/** Control characters but tab and line ends, and codes with no character: no spreadsheet would keep them. */
// eslint-disable-next-line no-control-regex -- control characters are what this finds
const NOT_TEXT = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\uf700-\uf8ff]/;

function placed(
  field: Field<string>,
  { offset, length }: FieldDefinition,
  charset: Charset,
): Pick<Codec, "write"> & { read(record: Uint8Array): string } {
  const [start, end, options] = [offset * 8, (offset + length) * 8, {}];
  return {
    read: (record) => field.read(new Reader(record, start, end, charset, options)),
    write(record, value) {
      const to = new Writer(record, end, charset, options);
      to.bit = start;
      field.write(to, value as string);
    },
  };
}

function textCodec(field: FieldDefinition, charset: Charset): Codec {
  const { read, write } = placed(
    text(field.length, field.name, declared, { pad: field.pad === "zeros" ? 0 : undefined }),
    field,
    charset,
  );
  return {
    kind: "text",
    sortingBytes: field.length,
    read(record) {
      const value = read(record);
      return NOT_TEXT.test(value) ? undefined : value;
    },
    write(record, value) {
      if (typeof value === "string" && value.length > field.length) {
        throw new EncodeError(
          `${JSON.stringify(value.slice(0, 60))} has ${value.length} characters, and the field holds ${field.length}`,
        );
      }
      write(record, value);
      const at = String(value).search(NOT_TEXT);
      if (at >= 0) throw new EncodeError(`character ${at + 1} is a control character; give such a field as hex`);
    },
  };
}

function numeralOf({ type, length, sign }: FieldDefinition, charset: Charset, usual: Sign | undefined): Numeral {
  if (type === "uint" || type === "int") return binary(length, type === "int");
  if (type === "packed") {
    if (sign !== undefined && sign !== "none") throw new InputError(`the "sign" of a packed field can only be "none"`);
    return packed(length, sign === undefined);
  }
  const chosen = sign ?? usual ?? (charset === sixbit ? "system-ten" : "minus");
  if (!hasSign(chosen, charset)) throw new InputError(`${charset.name} lacks the characters of the sign "${chosen}"`);
  if (length === 1 && (chosen === "leading" || chosen === "trailing"))
    throw new InputError("a sign of its own leaves no room for a digit");
  return zoned(length, chosen, charset);
}

function numberCodec(
  field: FieldDefinition,
  type: keyof typeof LONGEST_NUMBER,
  charset: Charset,
  sign: Sign | undefined,
): Codec {
  const { offset, length, scale = 0, blank } = field;
  if (length > LONGEST_NUMBER[type])
    throw new InputError(`a ${type} field has at most ${LONGEST_NUMBER[type]} bytes, not ${length}`);
  const numeral = numeralOf(field, charset, sign);
  const isSafe = scale === 0 && length <= LONGEST_SAFE[type];
  const range = [numeral.minimum, numeral.maximum].map((limit) => amountText(String(limit), scale)).join(" to ");
  return {
    kind: "number",
    sortingBytes: numeral.sortingBytes,
    // Zoned zeros are the number 0, so here only bytes of zero can mean "no value".
    blank: blank && new Uint8Array(length).fill(blank === "spaces" ? charset.space : 0),
    read(record) {
      const units = numeral.read(record, offset);
      return units && (isSafe ? Number(units) : amountText(units, scale));
    },
    write(record, value) {
      const units = unitsOf(value, scale);
      const count = BigInt(units);
      if (count < numeral.minimum || count > numeral.maximum) refuse(value, `a number from ${range}`);
      numeral.write(record, offset, units);
    },
  };
}

function dateCodec(field: FieldDefinition, charset: Charset): Codec {
  const { offset, length } = field;
  const form = dateFormOf(field);
  const count = form.name.length;
  const digits = dateDigits(length, count, charset);
  if (digits === undefined)
    throw new InputError(
      `a ${form.name} date has ${count} bytes, or ${Math.floor(count / 2) + 1} if packed, not ${length}`,
    );
  const blank = new Uint8Array(length).fill(charset.space);
  if (field.blank === "zeros") digits.write(blank, 0, "0");
  return {
    kind: "date",
    sortingBytes: digits.sortingBytes,
    blank,
    read(record) {
      const stored = digits.read(record, offset);
      const date = stored === undefined ? undefined : form.read(stored.padStart(count, "0"));
      return date && isoDate(date);
    },
    write(record, value) {
      const date = typeof value === "string" ? parseIsoDate(value) : undefined;
      if (date === undefined || date.year < form.firstYear || date.year > form.lastYear) {
        refuse(value, `a date from ${form.firstYear}-01-01 to ${form.lastYear}-12-31`);
      }
      digits.write(record, offset, unitsFrom(form.write(date), false));
    },
  };
}

function codecOf(field: FieldDefinition, charset: Charset, sign: Sign | undefined): Codec {
  const { type, name, length } = field;
  if (type === "text") return textCodec(field, charset);
  if (type === "date") return dateCodec(field, charset);
  if (type === "bytes")
    return { kind: "bytes", sortingBytes: length, ...placed(bytes(length, name, declared), field, charset) };
  return numberCodec(field, type, charset, sign);
}

/** Throws an `InputError` if the field's keys do not suit one another. */
export function columnOf(field: FieldDefinition, defaults: Defaults): Column {
  const { offset, length } = field;
  const end = offset + length;
  const charset = field.charset === undefined ? defaults.charset : charsetNamed(field.charset);
  const { kind, sortingBytes, blank, read, write } = codecOf(field, charset, defaults.sign);

  /** A record of varying length may stop short of its last spaces. */
  function readCut(record: Uint8Array): Cell {
    const there = record.subarray(offset);
    if (kind === "text") {
      const whole = new Uint8Array(end).fill(field.pad === "zeros" ? 0 : charset.space);
      whole.set(record);
      return read(whole) ?? { hex: toHex(there) };
    }
    return blank !== undefined && isFilledWith(there, blank[0]) ? null : { hex: toHex(there) };
  }

  return {
    field,
    charset,
    kind,
    sortingBytes,
    read(record) {
      if (record.length < end) return readCut(record);
      if (blank?.every((byte, at) => record[offset + at] === byte) === true) return null;
      return read(record) ?? { hex: toHex(record, offset, end) };
    },
    write(record, value) {
      if (isInvalid(value)) record.set(hexInput(value.hex, length), offset);
      else if (value !== null && value !== undefined) write(record, value);
      else if (value === undefined) throw new EncodeError("the value is missing");
      else if (kind === "text") write(record, "");
      else if (blank !== undefined) record.set(blank, offset);
      else
        throw new EncodeError(
          `there is no value${field.type === "zoned" || field.type === "packed" ? `; give one, or give the field "blank": "spaces" in the layout` : ""}`,
        );
    },
  };
}
