import type { Charset } from "../../../codecs/charset.ts";
import { latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";

/** The machine's 64 characters are ASCII from the space to the underscore, in that order. */
export const SPACE = 0x20;
const UNDERSCORE = 0x5f;

export function toText(ascii: Uint8Array, start?: number, end?: number): string {
  return latin1.decode(ascii, start, end);
}

/** For text that is known to hold only the 64. */
export function toAscii(text: string): Uint8Array {
  return latin1.encode(text);
}

/** Every code moved up or down; six-bit codes are ASCII less a space. No two bytes give the same result. */
export function shifted(codes: Uint8Array, by: number): Uint8Array {
  const moved = new Uint8Array(codes.length);
  for (let at = 0; at < codes.length; at++) moved[at] = codes[at] + by;
  return moved;
}

/** The position of the first byte that is none of the 64, or -1. */
export function firstStranger(ascii: Uint8Array): number {
  for (let at = 0; at < ascii.length; at++) if (ascii[at] < SPACE || ascii[at] > UNDERSCORE) return at;
  return -1;
}

export function describeCode(code: number, charset: Charset): string {
  const hex = `0x${code.toString(16).padStart(2, "0")}`;
  return charset.isPrintable(code) ? `${JSON.stringify(charset.decode([code]))} (${hex})` : `byte ${hex}`;
}

export function strangerText(place: string, column: number, shown: string): string {
  const advice = /^"[a-z]/.test(shown) ? "; it has capital letters only" : "";
  return `${place}, column ${column}: ${shown} is not one of System Ten's 64 characters${advice}`;
}

/** The text padded to `length`. Refuses more than that, and characters that the machine lacks. */
export function fitted(text: string, length: number, what: string): string {
  const stranger = /[^ -_]/u.exec(text);
  if (stranger !== null) throw new InputError(strangerText(what, stranger.index + 1, JSON.stringify(stranger[0])));
  if (text.length > length) throw new InputError(`${what} has ${text.length} characters; ${length} fit`);
  return text.padEnd(length);
}
