// Assembler statements on punched cards, as the macros of OS/3 and System Ten are both written.
import { InputError } from "../../codecs/errors.ts";

/** A statement ends in column 71. Any mark in column 72 continues it, and a sequence number may follow. */
export const STATEMENT_COLUMNS = 71;
export const CARD_COLUMNS = 80;

/** The lines of a macro call, as it was typed or pasted. Its length is bounded, as patterns are slow on much text. */
export function cardsOf(call: string, longest: number): string[] {
  if (call.length > longest) throw new InputError(`the call has ${call.length} characters; the limit is ${longest}`);
  return call
    .replace(/^\ufeff/, "")
    .replace(/[‘’]/g, "'")
    .split(/\r\n?|\n/);
}
