import type { Spellings } from "./characters.ts";
import type { Literal } from "./literal.ts";

const [QUOTE, BACKSLASH, ZERO, SMALL_U] = [0x22, 0x5c, 0x30, 0x75];
/** A number with more could be rounded. */
const MOST_DIGITS = 15;

/** Of each small hex digit; -1 for any other byte. */
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) => "0123456789abcdef".indexOf(String.fromCharCode(byte)));
/** What follows a backslash, to the character that it stands for. */
const ESCAPES = new Map(Array.from('"\\bfnrt', (letter, at) => [letter.charCodeAt(0), '"\\\b\f\n\r\t'.charCodeAt(at)]));

/**
 * Reads JSON that is spelt as `JsonOutput` spells it. Each call gives -1 or false for anything else, and `at` is then
 * of no use: the caller starts again with a real parser.
 */
export class JsonInput {
  at = 0;
  /** Whether each character of the last `text` stood for itself, and so was printable. */
  wasPlain = true;
  readonly #view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Steps over a literal if it comes next. Only this call leaves `at` alone where it fails. */
  take({ words, length, lastMask }: Literal): boolean {
    const last = words.length - 1;
    const { at } = this;
    if (at + 4 * words.length > this.bytes.length) return this.#takeAtEnd(words, length);
    const view = this.#view;
    for (let word = 0; word < last; word++) if (view.getInt32(at + 4 * word, true) !== words[word]) return false;
    if ((view.getInt32(at + 4 * last, true) & lastMask) !== words[last]) return false;
    this.at = at + length;
    return true;
  }

  /** A whole number from 0. */
  number(): number {
    const { bytes, at: start } = this;
    let at = start;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) value = 10 * value + digit;
    this.at = at;
    const digits = at - start;
    return digits === 0 || digits > MOST_DIGITS || (digits > 1 && bytes[start] === ZERO) ? -1 : value;
  }

  /** Steps to the quote that ends a string of plain ASCII. */
  skipPlain(): boolean {
    const { bytes } = this;
    let { at } = this;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at])
      if (!(byte >= 0x20 && byte < 0x7f) || byte === BACKSLASH) return false;
    this.at = at;
    return true;
  }

  /** The inside of a string, into `target` from `start`. It gives where that ends, which is at most `end`. */
  hex(target: Uint8Array, start: number, end: number): number {
    const { bytes } = this;
    let { at } = this;
    let to = start;
    for (; bytes[at] !== QUOTE; at += 2) {
      if (to === end || at + 2 >= bytes.length) return -1;
      const byte = (DIGITS[bytes[at]] << 4) | DIGITS[bytes[at + 1]];
      if (byte < 0) return -1;
      target[to++] = byte;
    }
    this.at = at;
    return to;
  }

  /** Like `hex`, for text. */
  text(target: Uint8Array, start: number, end: number, { codes, charset }: Spellings): number {
    const { bytes } = this;
    let { at } = this;
    let to = start;
    this.wasPlain = true;
    for (;;) {
      const stop = Math.min(at + end - to, bytes.length);
      for (; at < stop; at++) {
        const code = codes[bytes[at]];
        if (code < 0) break;
        target[to++] = code;
      }
      this.at = at;
      if (bytes[at] === QUOTE) return to;
      const unit = to === end ? -1 : this.#otherUnit();
      const code = unit < 0 ? -1 : charset.codeOf(unit);
      if (code < 0) return -1;
      target[to++] = code;
      this.wasPlain = false;
      at = this.at;
    }
  }

  #takeAtEnd(words: Int32Array, length: number): boolean {
    for (let at = 0; at < length; at++)
      if (this.bytes[this.at + at] !== ((words[at >> 2] >>> (8 * (at & 3))) & 0xff)) return false;
    this.at += length;
    return true;
  }

  /** An escape, or a character of two or three bytes. */
  #otherUnit(): number {
    const { bytes, at } = this;
    if (at + 2 >= bytes.length) return -1;
    const lead = bytes[at];
    if (lead === BACKSLASH && bytes[at + 1] === SMALL_U) {
      this.at += 6;
      let unit = 0;
      for (let digit = at + 2; digit < at + 6; digit++) unit = (unit << 4) | (DIGITS[bytes[digit]] ?? -1);
      return unit;
    }
    this.at += lead >= 0xe0 ? 3 : 2;
    if (lead === BACKSLASH) return ESCAPES.get(bytes[at + 1]) ?? -1;
    const [second, third] = [bytes[at + 1] ^ 0x80, bytes[at + 2] ^ 0x80];
    if (lead < 0xc2 || lead > 0xef || second > 0x3f) return -1;
    if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
    const unit = ((lead & 0x0f) << 12) | (second << 6) | third;
    return third > 0x3f || unit < 0x800 ? -1 : unit;
  }
}
