import { fieldCharset } from "../../../cli/row-flags.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { DataRecord } from "../../access/records.ts";

/** The bytes that fields lie on: the record's own, or its text where that is stored in words or compressed. */
export function fieldBytes({ bytes, text }: DataRecord, charset: Charset): Uint8Array {
  if (text === undefined) return bytes;
  const codes = fieldCharset(charset);
  // A character that the set lacks becomes a NUL, which no text field takes for valid.
  return Uint8Array.from(text, (character) => Math.max(0, codes.codeOf(character.charCodeAt(0))));
}
