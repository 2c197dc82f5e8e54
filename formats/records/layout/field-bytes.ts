import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { charsets, latin1 } from "../../../codecs/charsets.ts";
import { NO_CHARACTER, type DataRecord } from "../../access/records.ts";

/** Whether a text has a character for each byte, but for blanks at the end. */
function showsBytes(text: string, bytes: Uint8Array, { units, space }: Charset): boolean {
  if (text.length > bytes.length) return false;
  for (let at = 0; at < text.length; at++)
    if (text.charCodeAt(at) !== units[bytes[at]] && text[at] !== NO_CHARACTER) return false;
  return isFilledWith(bytes, space, text.length);
}

/**
 * The bytes that fields lie on: the record's own, or its text where that is stored in words or compressed. A layout
 * of words lies on the words themselves.
 */
export function fieldBytes({ bytes, text }: DataRecord, charset: Charset, isWords: boolean = false): Uint8Array {
  if (text === undefined || isWords) return bytes;
  const codes = fieldCharset(charset);
  // Such a text may lack what is no character, as in a packed or binary field.
  if (showsBytes(text, bytes, codes)) return bytes;
  // A character that the set lacks becomes a NUL, which no text field takes for valid.
  return Uint8Array.from(text, (character) => Math.max(0, codes.codeOf(character.charCodeAt(0))));
}

/** Fields lie on bytes. Where a machine's characters are not bytes, they lie on the record's text, in this set. */
export function fieldCharset(charset: Charset): Charset {
  return charsets.includes(charset) ? charset : latin1;
}

export function holdsAt(record: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let index = 0; index < wanted.length; index++) if (record[at + index] !== wanted[index]) return false;
  return true;
}
