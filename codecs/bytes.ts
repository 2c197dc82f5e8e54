import { checkIndexable, checkString, refuseArgument } from "./arguments.ts";

const HEX_PAIRS: readonly string[] = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const HEX_DIGITS = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));
const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) => {
  return "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase());
});
const ascii = new TextDecoder();

/** Lower-case hex, two digits a byte. */
export function toHex(bytes: Uint8Array, start: number = 0, end: number = bytes?.length): string {
  checkIndexable("the bytes of toHex", bytes);
  if (end - start <= 16) {
    let hex = "";
    for (let at = start; at < end; at++) hex += HEX_PAIRS[bytes[at]];
    return hex;
  }
  const digits = new Uint8Array((end - start) * 2);
  for (let at = start, to = 0; at < end; at++) {
    digits[to++] = HEX_DIGITS[bytes[at] >> 4];
    digits[to++] = HEX_DIGITS[bytes[at] & 15];
  }
  return ascii.decode(digits);
}

/** The bytes of a hex string, which may have white space; undefined if it is not whole bytes of hex. */
export function fromHex(hex: string): Uint8Array | undefined {
  checkString("the text of fromHex", hex);
  const digits = hex.replace(/\s+/g, "");
  if (digits.length % 2 !== 0) return undefined;
  const bytes = new Uint8Array(digits.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const high = DIGIT_VALUES[digits.charCodeAt(2 * at)] ?? -1;
    const low = DIGIT_VALUES[digits.charCodeAt(2 * at + 1)] ?? -1;
    if (high < 0 || low < 0) return undefined;
    bytes[at] = (high << 4) | low;
  }
  return bytes;
}

/** Orders by unsigned byte value; a prefix comes first. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  checkIndexable("the bytes to compare", left);
  checkIndexable("the bytes to compare", right);
  const shared = Math.min(left.length, right.length);
  for (let at = 0; at < shared; at++) if (left[at] !== right[at]) return left[at] - right[at];
  return left.length - right.length;
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  checkIndexable("the bytes to compare", left);
  checkIndexable("the bytes to compare", right);
  return left.length === right.length && compareBytes(left, right) === 0;
}

export function isFilledWith(bytes: Uint8Array, fill: number, start: number = 0, end: number = bytes.length): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== fill) return false;
  return true;
}

export function concatBytes(parts: Iterable<Uint8Array>): Uint8Array {
  if (typeof parts?.[Symbol.iterator] !== "function") refuseArgument("the parts of concatBytes", "an array", parts);
  const list = [...parts];
  for (const part of list) checkIndexable("a part of concatBytes", part);
  const joined = new Uint8Array(list.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of list) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** A big-endian unsigned integer of up to 6 bytes, read in place. */
export function readUint(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let index = 0; index < size; index++) value = value * 256 + bytes[at + index];
  return value;
}

/** Like `readUint` for a little-endian integer, as the host's own file formats have them. */
export function readUintLittleEndian(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let index = size - 1; index >= 0; index--) value = value * 256 + bytes[at + index];
  return value;
}

export function littleEndianBytes(value: number, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);
}

/** The reverse of `readUint`, for values already known to fit. */
export function writeUint(bytes: Uint8Array, at: number, size: number, value: number): void {
  for (let index = size - 1, rest = value; index >= 0; index--, rest = Math.floor(rest / 256)) bytes[at + index] = rest;
}

/** Up to 48 bits from any bit position. Bit 0 is the most significant of byte 0. */
export function readBits(bytes: Uint8Array, bit: number, width: number): number {
  if (((bit | width) & 7) === 0) return readUint(bytes, bit / 8, width / 8);
  let value = 0;
  for (let at = bit, end = bit + width; at < end;) {
    const taken = Math.min(8 - (at & 7), end - at);
    value = value * (1 << taken) + ((bytes[Math.floor(at / 8)] >> (8 - (at & 7) - taken)) & ((1 << taken) - 1));
    at += taken;
  }
  return value;
}

/** The reverse of `readBits`; neighbouring bits stay. */
export function writeBits(bytes: Uint8Array, bit: number, width: number, value: number): void {
  if (((bit | width) & 7) === 0) return writeUint(bytes, bit / 8, width / 8, value);
  for (let end = bit + width, rest = value; end > bit;) {
    const below = -end & 7;
    const taken = Math.min(8 - below, end - bit);
    const at = Math.floor((end - 1) / 8);
    bytes[at] = (bytes[at] & ~(((1 << taken) - 1) << below)) | ((rest % (1 << taken)) << below);
    rest = Math.floor(rest / (1 << taken));
    end -= taken;
  }
}

/** Fills `target` with a pattern over and over, of which `skipped` bytes have gone before. */
export function repeatInto(target: Uint8Array, pattern: Uint8Array, skipped: number = 0): void {
  const first = Math.min(pattern.length, target.length);
  for (let at = 0; at < first; at++) target[at] = pattern[(skipped + at) % pattern.length];
  for (let done = first; done > 0 && done < target.length; done *= 2) target.copyWithin(done, 0, done);
}
