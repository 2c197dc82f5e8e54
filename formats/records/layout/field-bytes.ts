import type { Charset } from "../../../codecs/charset.ts";
import { charsets, latin1 } from "../../../codecs/charsets.ts";
import type { DataRecord } from "../../access/records.ts";

/**
 * The bytes that fields lie on: the record's own, or its text where that is stored in words or compressed. A layout
 * of words lies on the words themselves.
 */
export function fieldBytes({ bytes, text }: DataRecord, charset: Charset, isWords: boolean = false): Uint8Array {
  if (text === undefined || isWords) return bytes;
  const codes = fieldCharset(charset);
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
