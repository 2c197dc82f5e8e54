import { checkIndexable, checkString, refuseArgument } from "./arguments.ts";
import { EncodeError } from "./errors.ts";
import { checkRange } from "./ranges.ts";

/** A code with no character reads as this private-use character plus the code, so that text loses nothing. */
const STAND_IN = 0xf700;
const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });
/** By length. A string made in one call leaves no garbage, as joining characters does. */
const spareUnits = new Array<number[] | undefined>(1025);

/** A one-to-one table between a machine's codes and Unicode. */
export class Charset {
  /** The UTF-16 unit of each code. */
  readonly units: Uint16Array;
  /** The code of the space, which pads text. */
  readonly space: number;
  #codes: Int16Array | undefined;

  /** `characters` holds the character of each code from 0; later codes get stand-ins. */
  constructor(
    readonly name: string,
    characters: string,
    /** The width of one character. */
    readonly bits: number = 8,
  ) {
    checkString("the characters of a Charset", characters);
    checkRange("the width of a character", bits, 1, 16);
    this.units = new Uint16Array(2 ** bits);
    for (let code = 0; code < this.units.length; code++) {
      this.units[code] = code < characters.length ? characters.charCodeAt(code) : STAND_IN + code;
    }
    this.space = characters.indexOf(" ");
  }

  /** The code of a UTF-16 unit, or -1. */
  codeOf(unit: number): number {
    if (this.#codes === undefined) {
      const codes = new Int16Array(0x10000).fill(-1);
      this.units.forEach((known, code) => (codes[known] = code));
      this.#codes = codes;
    }
    return this.#codes[unit];
  }

  /** Whether the code stands for a character that shows on paper, or the space. */
  isPrintable(code: number): boolean {
    const unit = this.units[code];
    return unit >= 0x20 && (unit < 0x7f || unit > 0xa0) && unit !== 0xad && unit < STAND_IN;
  }

  /** The text of codes held one to an element. */
  decode(codes: ArrayLike<number>, start: number = 0, end: number = codes?.length): string {
    checkIndexable("the codes to decode", codes);
    const { units } = this;
    if (end <= start) return "";
    if (end - start === 1) return String.fromCharCode(units[codes[start]]);
    if (end - start <= 1024) {
      const text = (spareUnits[end - start] ??= Array.from({ length: end - start }, () => 0));
      for (let at = start; at < end; at++) text[at - start] = units[codes[at]];
      return String.fromCharCode.apply(null, text);
    }
    const text = new Uint16Array(end - start);
    for (let at = start; at < end; at++) text[at - start] = units[codes[at]];
    return utf16.decode(text);
  }

  /** The code of the character at `index`; refuses one that this set lacks. */
  codeAt(text: string, index: number): number {
    const code = this.codeOf(text.charCodeAt(index));
    if (code >= 0) return code;
    const character = JSON.stringify(String.fromCodePoint(text.codePointAt(index) ?? 0));
    throw new EncodeError(`character ${index + 1}, ${character}, is not in the ${this.name} character set`);
  }

  /** One byte for each character, for sets of up to 8 bits. */
  encode(text: string): Uint8Array {
    checkString("the text to encode", text);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = this.codeAt(text, index);
    return bytes;
  }
}

export function checkCharset(what: string, given: unknown): void {
  if ((given as Partial<Charset> | null)?.units === undefined)
    refuseArgument(what, "a Charset, as charsetNamed gives", given);
}
