// Fields of 36-bit words, two of which lie in nine bytes. A field's bits are set out in bytes and read like any other's.
import { readBits, toHex, writeBits } from "../../../codecs/bytes.ts";
import { Charset } from "../../../codecs/charset.ts";
import { bcd, iso646 } from "../../../codecs/charsets.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import { hexInput } from "../../../codecs/fields/bytes.ts";
import { WORD_BITS } from "../../../codecs/notations/word-text.ts";
import { packed72 } from "../../../codecs/words36.ts";
import type { Column } from "./codec.ts";
import { columnOf } from "./columns.ts";
import type { FieldDefinition, FieldType } from "./definition.ts";
import { bitRangeOf } from "./numbers.ts";
import { isInvalid } from "./row.ts";

const OF_CHARACTERS: readonly FieldType[] = ["text", "zoned", "edited", "date"];
const OF_BITS: readonly FieldType[] = ["uint", "int", "bytes"];

export function isWordCharset(name: string): boolean {
  return name === "bcd" || name === "ascii9";
}

export function bytesIn(units: number, isWords: boolean): number {
  return isWords ? packed72.sizeOf(units) : units;
}

/** Equal pieces of a run of bits, a byte for each. The first piece may be narrower. */
class Pieces {
  readonly count: number;

  constructor(
    private readonly bits: number,
    private readonly width: number,
  ) {
    this.count = Math.ceil(bits / width);
  }

  #place(start: number, index: number): [bit: number, width: number] {
    const end = start + this.bits - (this.count - 1 - index) * this.width;
    return [Math.max(start, end - this.width), Math.min(this.width, end - start)];
  }

  /** A 9-bit code that no byte holds becomes FF, which is no ASCII either. */
  read(record: Uint8Array, start: number): Uint8Array {
    return Uint8Array.from({ length: this.count }, (_, index) =>
      Math.min(readBits(record, ...this.#place(start, index)), 0xff),
    );
  }

  write(record: Uint8Array, start: number, pieces: Uint8Array): void {
    if (pieces[0] >> this.#place(0, 0)[1] > 0)
      throw new EncodeError(`the hex has more than the field's ${this.bits} bits`);
    pieces.forEach((piece, index) => writeBits(record, ...this.#place(start, index), piece));
  }
}

export function wordColumn(field: FieldDefinition, usualCharset: string = "bcd"): Column {
  const { offset, length, type, charset = usualCharset } = field;
  const isCharacters = OF_CHARACTERS.includes(type);
  if (!isCharacters && !OF_BITS.includes(type)) throw new InputError(`a layout of words has no ${type} fields`);
  if (field.byteOrder === "little") throw new InputError("words have no byte order");
  const { bit, bits } = bitRangeOf(field, WORD_BITS * length);
  const width = !isCharacters ? 8 : charset === "bcd" ? 6 : 9;
  if (isCharacters && bits % width !== 0)
    throw new InputError(`${bits} bits are no whole number of ${charset} characters`);
  const [pieces, raw] = [new Pieces(bits, width), new Pieces(bits, 8)];
  const inBytes = { ...field, offset: 0, length: pieces.count, charset: undefined, bit: 8 * raw.count - bits, bits };
  const codes = charset === "bcd" ? new Charset(bcd.name, String.fromCharCode(...bcd.units)) : iso646;
  const inner = columnOf(inBytes, { charset: codes, sign: undefined });
  return {
    ...inner,
    field,
    sortingBytes: 0,
    storage: undefined,
    size: raw.count,
    read(record, at = offset) {
      const start = WORD_BITS * at + bit;
      const present = Math.min(bits, WORD_BITS * packed72.wordsIn(record.length) - start);
      if (present < bits && type !== "text") return { hex: "" };
      const own = present < bits ? new Pieces(Math.max(present - (present % width), 0), width) : pieces;
      const cell = inner.read(own.read(record, start));
      return isInvalid(cell) ? { hex: toHex(new Pieces(present, 8).read(record, start)) } : cell;
    },
    write(record, value, at = offset) {
      if (isInvalid(value)) return raw.write(record, WORD_BITS * at + bit, hexInput(value.hex, raw.count));
      const bytes = new Uint8Array(pieces.count);
      inner.write(bytes, value);
      pieces.write(record, WORD_BITS * at + bit, bytes);
    },
  };
}
