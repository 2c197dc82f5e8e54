// How values stand in the cells of a CSV file, both ways.
import type { Charset } from "../../../codecs/charset.ts";
import { octalWordsIn } from "../../../codecs/notations/word-text.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { NO_CHARACTER, type DataRecord } from "../../access/records.ts";
import type { Column } from "../layout/columns.ts";
import { isInvalid, type Cell, type InvalidCell } from "../layout/row.ts";
import type { DecimalMark } from "../text/number-spellings.ts";

/**
 * Text that a spreadsheet would run as a formula, or that `import` would take for something else: bytes, or nothing.
 * Apostrophes before such text count too, so that taking one off again is never wrong.
 */
const NEEDS_GUARD = /^'*(?:[\t\r]|\s*(?:[=+\-@]|hex:|$))/;

export function guarded(text: string): string {
  return text !== "" && NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** Also opens `="007"`, with which people keep leading zeroes from a spreadsheet. */
export function unguarded(cell: string): string {
  if (cell[0] === "'") return NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
  return (cell[0] === "=" && /^="([^"]*)"$/.exec(cell)?.[1]) || cell;
}

/** Stands first in a row of empty text, which would otherwise be passed over as an empty row. */
export const EMPTY_ROW_GUARD = "'";

/** No spreadsheet takes this for a number. */
export function invalidCellText({ hex }: InvalidCell): string {
  return `hex:${hex}`;
}

/** Guarded, but not yet quoted. */
export function csvCell(cell: Cell | undefined, { kind }: Column, decimal: DecimalMark | undefined): string {
  if (cell === null || cell === undefined) return "";
  if (isInvalid(cell)) return invalidCellText(cell);
  if (kind === "text") return guarded(String(cell));
  return decimal === "comma" ? String(cell).replace(".", ",") : String(cell);
}

export function invalidCellIn(cell: string): InvalidCell | undefined {
  return cell.startsWith("hex:") ? { hex: cell.slice(4) } : undefined;
}

/** A record as text to look at: a full stop for each byte that does not print, and no spaces at the end. */
export function visibleText(record: Uint8Array, charset: Charset): string {
  let end = record.length;
  while (end > 0 && record[end - 1] === charset.space) end--;
  const stop = charset.codeAt(".", 0);
  return charset.decode(record.subarray(0, end).map((code) => (charset.isPrintable(code) ? code : stop)));
}

/** The same for a record that may have a text of its own, which counts if it is more than its bytes as characters. */
export function visibleTextOf({ bytes, text }: DataRecord, charset: Charset): string {
  if (text === undefined) return visibleText(bytes, charset);
  const whole = charset.decode(bytes);
  return text.padEnd(whole.length) === whole ? visibleText(bytes, charset) : text;
}

/** Whether some text shows a record, with or without the bytes that do not print. */
export function isTextOf(record: Uint8Array, text: string, charset: Charset): boolean {
  const given = text.replaceAll(NO_CHARACTER, ".").trimEnd();
  return [visibleText(record, charset), charset.decode(record)].some((shown) => shown.trimEnd() === given);
}

/** Whether some text shows a record as 36-bit words in octal. */
export function isOctalOf(record: Uint8Array, text: string): boolean {
  const words = octalWordsIn(text);
  return (
    words?.length === packed72.wordsIn(record.length) && words.every((word, at) => word === packed72.wordAt(record, at))
  );
}
