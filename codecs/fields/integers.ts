import { readBits, writeBits } from "../bytes.ts";
import { refuse, Unsound } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field } from "../field.ts";
import { isWithin } from "../ranges.ts";

function reverseBytes(value: number, bits: number): number {
  let reversed = 0;
  for (let left = bits, rest = value; left > 0; left -= 8, rest = Math.floor(rest / 256)) {
    reversed = reversed * 256 + (rest % 256);
  }
  return reversed;
}

function integer(
  bits: number,
  signed: boolean,
  littleEndian: boolean,
  meaning: string,
  evidence: Evidence,
): Field<number> {
  if (!isWithin(bits, 1, 48)) throw new Unsound(`an integer has 1 to 48 bits, not ${bits}`, `"${meaning}"`);
  if (littleEndian && bits % 8 !== 0)
    throw new Unsound(`a little-endian integer is whole bytes, not ${bits} bits`, `"${meaning}"`);
  const modulus = 2 ** bits;
  const minimum = signed ? -modulus / 2 : 0;
  const maximum = minimum + modulus - 1;
  return declared<number, number>({
    meaning,
    evidence,
    bits,
    shape: { kind: "integer", signed, littleEndian },
    schema: () => ({ type: "integer", minimum, maximum }),
    read(from) {
      const stored = readBits(from.bytes, from.take(bits), bits);
      const value = littleEndian ? reverseBytes(stored, bits) : stored;
      return value > maximum ? value - modulus : value;
    },
    write(to, value = 0) {
      if (!Number.isInteger(value) || value < minimum || value > maximum) {
        refuse(value, `a whole number from ${minimum} to ${maximum}`);
      }
      const unsigned = value < 0 ? value + modulus : value;
      const start = to.take(bits);
      writeBits(to.bytes, start, bits, littleEndian ? reverseBytes(unsigned, bits) : unsigned);
    },
  });
}

/** An unsigned big-endian integer of 1 to 48 bits, at any bit position. */
export function uint(bits: number, meaning: string, evidence: Evidence): Field<number> {
  return integer(bits, false, false, meaning, evidence);
}

/** A two's complement big-endian integer. */
export function int(bits: number, meaning: string, evidence: Evidence): Field<number> {
  return integer(bits, true, false, meaning, evidence);
}

/** An unsigned little-endian integer of whole bytes, as host containers have them. */
export function uintLittleEndian(bits: number, meaning: string, evidence: Evidence): Field<number> {
  return integer(bits, false, true, meaning, evidence);
}

type Declare = (meaning: string, evidence: Evidence) => Field<number>;

export const u8: Declare = (meaning, evidence) => uint(8, meaning, evidence);
export const u16: Declare = (meaning, evidence) => uint(16, meaning, evidence);
export const u24: Declare = (meaning, evidence) => uint(24, meaning, evidence);
export const u32: Declare = (meaning, evidence) => uint(32, meaning, evidence);

/** One bit. A word of flags is a `group` of these, with a `uint` for each run of unnamed bits. */
export function flag(meaning: string, evidence: Evidence): Field<boolean> {
  return declared<boolean, boolean>({
    meaning,
    evidence,
    bits: 1,
    shape: { kind: "flag" },
    schema: () => ({ type: "boolean" }),
    read: (from) => readBits(from.bytes, from.take(1), 1) === 1,
    write(to, value = false) {
      if (typeof value !== "boolean") refuse(value, "true or false");
      const start = to.take(1);
      writeBits(to.bytes, start, 1, value ? 1 : 0);
    },
  });
}
