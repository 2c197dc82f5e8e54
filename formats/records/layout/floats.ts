// Floating-point fields. Each is read as the shortest decimal that gives the same number back.
import { InputError, refuse } from "../../../codecs/errors.ts";
import { decimalOf, type Decimal } from "./amounts.ts";
import type { Codec } from "./codec.ts";
import type { FieldDefinition } from "./definition.ts";
import { binary } from "./numerals.ts";

/** Between a field's bits and its value. Undefined stands for no number, or one too large. */
interface FloatForm {
  valueOf(bits: bigint): string | number | undefined;
  bitsOf(value: Decimal): bigint | undefined;
}

const toNumber = ({ isNegative, digits, exponent }: Decimal): number =>
  Number(`${isNegative ? "-" : ""}${digits}e${exponent}`);

function ieee(length: number): FloatForm {
  const view = new DataView(new ArrayBuffer(8));
  return {
    valueOf(bits) {
      view.setBigUint64(0, length === 4 ? bits << 32n : bits);
      const value = length === 4 ? view.getFloat32(0) : view.getFloat64(0);
      if (!Number.isFinite(value)) return undefined;
      if (length === 8 || value === 0) return value || 0;
      for (let precision = 1; ; precision++) {
        const short = Number(value.toPrecision(precision));
        if (Math.fround(short) === value) return short;
      }
    },
    bitsOf(decimal) {
      const value = length === 4 ? Math.fround(toNumber(decimal)) : toNumber(decimal);
      if (!Number.isFinite(value)) return undefined;
      if (length === 4) view.setFloat32(0, value);
      else view.setFloat64(0, value);
      return length === 4 ? BigInt(view.getUint32(0)) : view.getBigUint64(0);
    },
  };
}

const rounded = (numerator: bigint, denominator: bigint): bigint => (2n * numerator + denominator) / (2n * denominator);

/** As JavaScript would show it, if its numbers had so many digits. */
function decimalText({ isNegative, digits: given, exponent }: Decimal): string {
  const [sign, digits, point] = [isNegative ? "-" : "", given.replace(/0+$/, ""), given.length + exponent];
  if (point > 21 || point < -5)
    return `${sign}${digits.replace(/^(\d)(?=\d)/, "$1.")}e${point > 0 ? "+" : ""}${point - 1}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return (
    sign + (digits.length <= point ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

/** A sign, a power of 16 in excess 64, and a fraction. The long form has 56 bits, which a `number` would round. */
function ibm(length: number): FloatForm {
  const places = 2 * length - 2;
  const width = BigInt(4 * places);

  function bitsOf({ isNegative, digits, exponent }: Decimal): bigint | undefined {
    const power = 10n ** BigInt(Math.abs(exponent));
    const [numerator, denominator] = exponent < 0 ? [BigInt(digits), power] : [BigInt(digits) * power, 1n];
    const lowest = 64 + numerator.toString(16).length - denominator.toString(16).length;
    for (let stored = Math.max(lowest, 0); stored < 128; stored++) {
      const shift = BigInt(4 * (places + 64 - stored));
      const fraction =
        shift < 0n ? rounded(numerator, denominator << -shift) : rounded(numerator << shift, denominator);
      if (fraction === 0n) return 0n;
      if (fraction >> width === 0n) return (BigInt(stored + (isNegative ? 128 : 0)) << width) | fraction;
    }
    return undefined;
  }

  function valueOf(bits: bigint): string | number {
    const [head, fraction] = [Number(bits >> width), bits & ((1n << width) - 1n)];
    if (fraction === 0n) return length === 4 ? 0 : "0";
    const [isNegative, twos] = [head >= 128, 4 * ((head % 128) - 64 - places)];
    const whole = twos < 0 ? fraction * 5n ** BigInt(-twos) : fraction << BigInt(twos);
    const exact = { isNegative, digits: String(whole), exponent: Math.min(twos, 0) };
    const normal = bitsOf(exact);
    for (let precision = length === 4 ? 6 : 15; ; precision++) {
      const dropped = Math.max(exact.digits.length - precision, 0);
      const digits = String(rounded(whole, 10n ** BigInt(dropped)));
      const short = { isNegative, digits, exponent: exact.exponent + dropped };
      if (bitsOf(short) === normal) return length === 4 ? toNumber(short) : decimalText(short);
    }
  }

  return { valueOf, bitsOf };
}

export function floatCodec({ length, encoding, byteOrder }: FieldDefinition): Codec {
  if (length !== 4 && length !== 8) throw new InputError(`a float field has 4 or 8 bytes, not ${length}`);
  const form = encoding === "ieee" ? ieee(length) : ibm(length);
  const stored = binary(length, false, byteOrder === "little");
  return {
    kind: "number",
    scale: Infinity,
    sortingBytes: 0,
    read: (record, at) => form.valueOf(BigInt(stored.read(record, at) ?? 0)),
    write(record, at, value) {
      const bits = form.bitsOf(decimalOf(value)) ?? refuse(value, "small enough for this kind of float");
      stored.write(record, at, String(bits));
    },
  };
}
