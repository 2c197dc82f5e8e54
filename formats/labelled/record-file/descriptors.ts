// The ways in which a transfer keeps the lengths of variable records.
import { readUint, readUintLittleEndian } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { ANSI_SEGMENTS, CARRIES_ON, DESCRIPTOR, DIGITS, GOES_ON } from "../../media/labels/deblock.ts";

/** What stands before each record. */
export interface DescriptorForm {
  /** Undefined for the form that the record format's name promises. */
  readonly description?: string;
  readonly size: number;
  /** The bytes that follow the descriptor at `at`, and which part of a record they are; undefined if it is none. */
  read(bytes: Uint8Array, at: number): { readonly length: number; readonly code: number } | undefined;
}

export const IBM: DescriptorForm = {
  size: DESCRIPTOR,
  read(bytes, at) {
    const [length, code] = [readUint(bytes, at, 2) - DESCRIPTOR, bytes[at + 2]];
    return length >= 0 && code <= (GOES_ON | CARRIES_ON) && bytes[at + 3] === 0 ? { length, code } : undefined;
  },
};

/** A 16-bit length that does not count the descriptor, at `place`, and two zero bytes. */
function bare(description: string, place: 0 | 2, readLength: typeof readUint): DescriptorForm {
  return {
    description,
    size: DESCRIPTOR,
    read: (bytes, at) =>
      readUint(bytes, at + 2 - place, 2) === 0 ? { length: readLength(bytes, at + place, 2), code: 0 } : undefined,
  };
}

export const BINARY_FORMS: readonly DescriptorForm[] = [
  IBM,
  bare("two big-endian bytes that do not count the descriptor, and two zeroes", 0, readUint),
  bare("four big-endian bytes that do not count the descriptor", 2, readUint),
  bare("two zeroes, and two little-endian bytes that do not count the descriptor", 2, readUintLittleEndian),
  bare("four little-endian bytes that do not count the descriptor", 0, readUintLittleEndian),
];

/** ANSI's digits. A spanned record's have one more before them. */
export function decimalForm(charset: Charset, isSpanned: boolean): DescriptorForm {
  const size = isSpanned ? DIGITS + 1 : DIGITS;
  return {
    size,
    read(bytes, at) {
      const word = charset.decode(bytes, at, at + size);
      const [length, code] = [Number(word.slice(-DIGITS)) - size, isSpanned ? ANSI_SEGMENTS[Number(word[0])] : 0];
      return /^\d+$/.test(word) && length >= 0 && code !== undefined ? { length, code } : undefined;
    },
  };
}
