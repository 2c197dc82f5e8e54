// How the common fields lie in bytes, as data, for those who go between bytes and text with no value between.
import type { DateFormat } from "./definition.ts";

export interface BinaryStorage {
  readonly form: "binary";
  readonly length: number;
  readonly isSigned: boolean;
  readonly isLittleEndian: boolean;
}

export interface PackedStorage {
  readonly form: "packed";
  readonly length: number;
  /** What the last half of the last byte is: either sign, a plus, or a digit. */
  readonly sign: "signed" | "unsigned" | "absent";
}

export interface ZonedStorage {
  readonly form: "zoned";
  readonly length: number;
  /** The code of the digit 0. */
  readonly zero: number;
  readonly signAt: number;
  /** The sign has a byte of its own. Otherwise it is folded into a digit. */
  readonly isSeparate: boolean;
  /** The forms that the byte at `signAt` may take, each with a code for every digit, or just one. The first is written. */
  readonly plus: readonly (readonly number[])[];
  readonly minus: readonly (readonly number[])[];
}

export type DigitStorage = BinaryStorage | PackedStorage | ZonedStorage;

export interface TextStorage {
  readonly kind: "text";
  /** Both are read as padding, and the first is written. */
  readonly pads: readonly [number, number];
  readonly isJustified: boolean;
}

interface WithDigits {
  readonly digits: DigitStorage;
  /** The bytes of a field with no value, if it may have none. */
  readonly blank: Uint8Array | undefined;
  /** Only the form that is written counts as a value. */
  readonly isExact?: boolean;
}

export interface NumberStorage extends WithDigits {
  readonly kind: "number";
  readonly scale: number;
  /** Its cell is a `number`, not a string. */
  readonly isSafe: boolean;
}

export interface DateStorage extends WithDigits {
  readonly kind: "date";
  readonly format: DateFormat;
  readonly firstYear: number;
  readonly lastYear: number;
}

export type Storage = TextStorage | NumberStorage | DateStorage | { readonly kind: "bytes" };
