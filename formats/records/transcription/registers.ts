// Numbers on their way between a field's bytes and text: a digit at a time, in a buffer that serves for every record.
import type { BinaryStorage, DigitStorage, PackedStorage, ZonedStorage } from "../layout/storage.ts";

/** The digits and the sign of one value of a field. */
export interface Register {
  /** Each from 0 to 9, the most significant first. */
  readonly digits: Uint8Array;
  isNegative: boolean;
  /** False if the bytes are not valid, or hold more than a register does. */
  load(record: Uint8Array, at: number): boolean;
  /** False, with nothing written, if the field cannot hold the value. */
  store(record: Uint8Array, at: number): boolean;
}

const [NO_SIGN, MINUS] = [-1, 0x10];

class ZonedRegister implements Register {
  readonly digits: Uint8Array;
  isNegative = false;
  /** For each code of the byte that has the sign: its digit, with `MINUS`; or `NO_SIGN`. */
  readonly #signs = new Int8Array(256).fill(NO_SIGN);
  /** The digits that have no sign in them: how many, and the first of them in the field and in the register. */
  readonly #plain: { readonly count: number; readonly at: number; readonly first: number };

  constructor(private readonly storage: ZonedStorage) {
    const { length, signAt, isSeparate, plus, minus } = storage;
    this.digits = new Uint8Array(isSeparate ? length - 1 : length);
    const at = signAt === 0 ? 1 : 0;
    this.#plain = { count: length - 1, at, first: isSeparate ? 0 : at };
    for (const form of plus) form.forEach((code, digit) => (this.#signs[code] = digit));
    for (const form of minus) form.forEach((code, digit) => (this.#signs[code] = digit | MINUS));
  }

  load(record: Uint8Array, at: number): boolean {
    const { digits } = this;
    const { zero, signAt, isSeparate } = this.storage;
    const { count, first } = this.#plain;
    for (let index = 0, from = at + this.#plain.at; index < count; index++) {
      const digit = record[from + index] - zero;
      if (digit < 0 || digit > 9) return false;
      digits[first + index] = digit;
    }
    const sign = this.#signs[record[at + signAt]];
    if (!isSeparate) digits[signAt] = sign & 0xf;
    this.isNegative = sign >= MINUS;
    return sign !== NO_SIGN;
  }

  store(record: Uint8Array, at: number): boolean {
    const { digits } = this;
    const { zero, signAt, isSeparate, plus, minus } = this.storage;
    const { count, first } = this.#plain;
    const forms = this.isNegative ? minus : plus;
    if (forms.length === 0) return false;
    for (let index = 0, to = at + this.#plain.at; index < count; index++)
      record[to + index] = zero + digits[first + index];
    record[at + signAt] = forms[0][isSeparate ? 0 : digits[signAt]];
    return true;
  }
}

class PackedRegister implements Register {
  readonly digits: Uint8Array;
  isNegative = false;

  constructor(private readonly storage: PackedStorage) {
    this.digits = new Uint8Array(2 * storage.length - (storage.sign === "absent" ? 0 : 1));
  }

  load(record: Uint8Array, at: number): boolean {
    const { digits } = this;
    const { length, sign } = this.storage;
    for (let pair = 0, pairs = digits.length >> 1; pair < pairs; pair++) {
      const byte = record[at + pair];
      if (byte > 0x99 || (byte & 0xf) > 9) return false;
      digits[2 * pair] = byte >> 4;
      digits[2 * pair + 1] = byte & 0xf;
    }
    this.isNegative = false;
    if (sign === "absent") return true;
    const digit = record[at + length - 1] >> 4;
    const last = record[at + length - 1] & 0xf;
    digits[digits.length - 1] = digit;
    this.isNegative = last === 0xb || last === 0xd;
    return digit <= 9 && last > 9 && (sign === "signed" || !this.isNegative);
  }

  store(record: Uint8Array, at: number): boolean {
    const { digits, isNegative } = this;
    const { length, sign } = this.storage;
    if (isNegative && sign !== "signed") return false;
    for (let pair = 0; 2 * pair + 1 < digits.length; pair++)
      record[at + pair] = (digits[2 * pair] << 4) | digits[2 * pair + 1];
    if (sign === "absent") return true;
    record[at + length - 1] = (digits[digits.length - 1] << 4) | (isNegative ? 0xd : sign === "signed" ? 0xc : 0xf);
    return true;
  }
}

/** A `number` holds every whole number of so many digits, and divides it exactly. */
const [SAFE_DIGITS, SAFE_LIMIT] = [15, 1e15];
/** So many digits fit in 31 bits, where division is quick. */
const [LOW_DIGITS, LOW_LIMIT] = [8, 1e8];

/** Sets the digits from `start` to `end` to those of a whole number below 2^31. */
export function setDigits(digits: Uint8Array, start: number, end: number, value: number): void {
  for (let at = end - 1, rest = value | 0; at >= start; at--) {
    const next = (rest / 10) | 0;
    digits[at] = rest - 10 * next;
    rest = next;
  }
}

export function valueOfDigits(digits: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = 10 * value + digits[at];
  return value;
}

class BinaryRegister implements Register {
  readonly digits: Uint8Array;
  isNegative = false;
  /** The field holds the values from `#least`, and below `#limit`. */
  readonly #least: number;
  readonly #limit: number;

  constructor(private readonly storage: BinaryStorage) {
    const values = 256 ** storage.length;
    this.digits = new Uint8Array(Math.min(SAFE_DIGITS, Math.ceil(Math.log10(values))));
    this.#least = storage.isSigned ? -values / 2 : 0;
    this.#limit = this.#least + values;
  }

  load(record: Uint8Array, at: number): boolean {
    const { digits } = this;
    const { length, isSigned } = this.storage;
    let value = isSigned && record[at + this.#placeOf(0)] >= 0x80 ? -1 : 0;
    for (let index = 0; index < length; index++) value = 256 * value + record[at + this.#placeOf(index)];
    const size = Math.abs(value);
    if (size >= SAFE_LIMIT) return false;
    const high = Math.floor(size / LOW_LIMIT);
    const middle = Math.max(digits.length - LOW_DIGITS, 0);
    setDigits(digits, 0, middle, high);
    setDigits(digits, middle, digits.length, size - high * LOW_LIMIT);
    this.isNegative = value < 0;
    return true;
  }

  store(record: Uint8Array, at: number): boolean {
    const size = valueOfDigits(this.digits, 0, this.digits.length);
    let rest = this.isNegative ? -size : size;
    if (rest < this.#least || rest >= this.#limit) return false;
    for (let index = this.storage.length - 1; index >= 0; index--) {
      const next = Math.floor(rest / 256);
      record[at + this.#placeOf(index)] = rest - 256 * next;
      rest = next;
    }
    return true;
  }

  /** Of a byte, counted from the most significant. */
  #placeOf(index: number): number {
    return this.storage.isLittleEndian ? this.storage.length - 1 - index : index;
  }
}

export function registerFor(storage: DigitStorage): Register {
  if (storage.form === "zoned") return new ZonedRegister(storage);
  return storage.form === "packed" ? new PackedRegister(storage) : new BinaryRegister(storage);
}

/** Where the first digit that is not 0 stands; the number of digits if there is none. */
export function firstSignificant(digits: Uint8Array): number {
  let at = 0;
  while (at < digits.length && digits[at] === 0) at++;
  return at;
}
