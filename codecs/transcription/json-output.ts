import { jsonText } from "../json.ts";
import { NOT_PLAIN, type Spellings } from "./characters.ts";
import type { Literal } from "./literal.ts";

const [QUOTE, BACKSLASH, ZERO] = [0x22, 0x5c, 0x30];
/** `\u0000` is the longest that a character gets. */
const WIDEST = 6;
/** Room for a number, or for the padding of a literal's last word. */
const SLACK = 24;
const TOP_BITS = NOT_PLAIN * 0x01010101;

const utf8 = new TextEncoder();
const HEX_PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => {
  const digits = byte.toString(16).padStart(2, "0");
  return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8);
});

/** JSON as UTF-8, written with no strings between. It spells all as `jsonText` does. Setting `used` back undoes a write. */
export class JsonOutput {
  used = 0;
  #bytes = new Uint8Array(1 << 16);
  #view = new DataView(this.#bytes.buffer);

  /** Gives what there is, which is good until the next write, and starts again. */
  take(): Uint8Array {
    const taken = this.#bytes.subarray(0, this.used);
    this.used = 0;
    return taken;
  }

  /** The buffer, with room for `size` bytes at `used`. Whoever writes there moves `used` on. */
  room(size: number): Uint8Array {
    this.#reserve(size);
    return this.#bytes;
  }

  literal({ words, length }: Literal): void {
    this.#reserve(length);
    const view = this.#view;
    for (let word = 0, at = this.used; word < words.length; word++, at += 4) view.setInt32(at, words[word], true);
    this.used += length;
  }

  /** Text that is JSON already. */
  raw(text: string): void {
    this.#reserve(3 * text.length);
    this.used += utf8.encodeInto(text, this.#bytes.subarray(this.used)).written;
  }

  /** A whole number from 0. */
  number(value: number): void {
    if (value > 0x7fffffff) return this.raw(String(value));
    this.#reserve(0);
    const bytes = this.#bytes;
    let end = this.used + 1;
    for (let limit = 10; value >= limit; limit *= 10) end++;
    for (let at = end - 1, rest = value | 0; at >= this.used; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * next;
      rest = next;
    }
    this.used = end;
  }

  /** With its quotes. */
  string(text: string): void {
    this.#reserve(text.length);
    const bytes = this.#bytes;
    let at = this.used;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit < 0x20 || unit > 0x7e || unit === QUOTE || unit === BACKSLASH) return this.raw(jsonText(text));
      bytes[at++] = unit;
    }
    bytes[at++] = QUOTE;
    this.used = at;
  }

  /** The inside of a string. */
  hex(source: Uint8Array, start: number, end: number): void {
    this.#reserve(2 * (end - start));
    const view = this.#view;
    let at = this.used;
    for (let from = start; from < end; from++, at += 2) view.setUint16(at, HEX_PAIRS[source[from]], true);
    this.used = at;
  }

  /** The inside of a string. It says whether every character stood for itself, and so was printable. */
  text(source: Uint8Array, start: number, end: number, { plain, literals }: Spellings): boolean {
    this.#reserve(WIDEST * (end - start));
    const bytes = this.#bytes;
    let at = this.used;
    let isPlain = true;
    let from = start;
    for (const view = this.#view; from + 4 <= end; from += 4, at += 4) {
      const word =
        plain[source[from]] |
        (plain[source[from + 1]] << 8) |
        (plain[source[from + 2]] << 16) |
        (plain[source[from + 3]] << 24);
      if ((word & TOP_BITS) !== 0) break;
      view.setInt32(at, word, true);
    }
    for (; from < end; from++) {
      const byte = plain[source[from]];
      if (byte !== NOT_PLAIN) bytes[at++] = byte;
      else {
        const { words, length } = literals[source[from]];
        for (let word = 0; word < words.length; word++) this.#view.setInt32(at + 4 * word, words[word], true);
        at += length;
        isPlain = false;
      }
    }
    this.used = at;
    return isPlain;
  }

  #reserve(size: number): void {
    if (this.used + size + SLACK > this.#bytes.length) this.#grow(size);
  }

  #grow(size: number): void {
    const larger = new Uint8Array(2 * (this.used + size + SLACK));
    larger.set(this.#bytes.subarray(0, this.used));
    [this.#bytes, this.#view] = [larger, new DataView(larger.buffer)];
  }
}
