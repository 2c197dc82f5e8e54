// Assembler statements on punched cards, as the macros of OS/3 and System Ten are both written.
import { InputError } from "../../codecs/errors.ts";

/** A statement ends in column 71. Any mark in column 72 continues it, and a sequence number may follow. */
const STATEMENT_COLUMNS = 71;
const CARD_COLUMNS = 80;

const COMMENT = /^\.?\*/;
/** A continued statement resumes in column 16. */
const RESUMED = /^ {15}\S/;
const OPEN_STRING = /='(?:[^']|'')*$/;
const MARK_AND_NUMBER = /^[A-Z*+]\w{4}\d{4}$/;
/** A mark after the last comma, in a listing that has lost its columns. */
const LOOSE_MARK = /,(?:\s+[^\s,=')](?:\s*[A-Z]*\d{4,})?|\\)$|\s\\$/i;

/** The error for a call that stops before its end, which would otherwise assemble without its last operands. */
export function missingContinuation(sign: string): InputError {
  return new InputError(`the last line of the call ${sign}, so its continuation is missing`);
}

function withoutSequenceNumber(card: string): string {
  const isNumbered = card.length === CARD_COLUMNS && /^ [\w ]*\d$/.test(card.slice(STATEMENT_COLUMNS));
  return isNumbered ? card.slice(0, STATEMENT_COLUMNS).trimEnd() : card;
}

/** A call that was typed on long lines runs through column 72 too, so the next line must bear the mark out. */
function isContinued(card: string, next: string): boolean {
  const tail = card.slice(STATEMENT_COLUMNS);
  if (card.length > CARD_COLUMNS || !/^[^\s,=][^=,]*$/.test(tail)) return false;
  return RESUMED.test(next) || MARK_AND_NUMBER.test(tail) || !/^\s*(?:,|\w+\s*=)/.test(next);
}

function hasMark(lastCard: string): boolean {
  const [statement, tail] = [lastCard.slice(0, STATEMENT_COLUMNS), lastCard.slice(STATEMENT_COLUMNS)];
  const standsApart = statement.endsWith("  ") && /^[^\s,=](?:[\w ]{0,8}|\s*\w*\d)$/.test(tail);
  return standsApart || MARK_AND_NUMBER.test(tail) || LOOSE_MARK.test(lastCard);
}

/** Whether a statement that fills its card stops within an operand, and not within a remark. */
function isCutInOperand(statement: string): boolean {
  const plain = statement.replace(OPEN_STRING, "=").replace(/=(?:(?:'[^']*')+|\([^)]*\)?)/g, "=");
  return !/(?<!,)\s|\s$/.test(plain.slice(plain.lastIndexOf("=")));
}

/**
 * The lines of a macro call, as it was typed or pasted: without comments, marks and sequence numbers, and with an
 * operand that runs on to the next line made whole. Its length is bounded, as patterns are slow on much text.
 */
export function statementLines(call: string, longest: number): string[] {
  if (call.length > longest) throw new InputError(`the call has ${call.length} characters; the limit is ${longest}`);
  const cards = call
    .replace(/^\ufeff/, "")
    .replace(/[‘’]/g, "'")
    .split(/\r\n?|\n/)
    .map((card) => withoutSequenceNumber(card.trimEnd()))
    .filter((card) => card !== "" && !COMMENT.test(card));
  if (hasMark(cards.at(-1) ?? "")) throw missingContinuation("has a continuation mark");
  const lines: string[] = [];
  let carried = "";
  for (const [index, card] of cards.entries()) {
    const next = cards.at(index + 1);
    const isMarked = next !== undefined && isContinued(card, next);
    const own = isMarked ? card.slice(0, STATEMENT_COLUMNS) : card;
    // Blanks from column 16 on belong to a string that was cut.
    const line = carried === "" ? own : carried + own.replace(OPEN_STRING.test(carried) ? /^\s{0,15}/ : /^\s*/, "");
    const runsOn = next !== undefined && ((isMarked && isCutInOperand(line)) || /=\s*\([^()]*,$/.test(line));
    carried = runsOn ? line : "";
    if (!runsOn) lines.push(line.trimEnd());
  }
  return lines;
}
