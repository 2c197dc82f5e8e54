import { InputError } from "../../../codecs/errors.ts";
import { missingContinuation, statementLines } from "../../access/cards.ts";

/** Two hundred cards. */
export const LONGEST_CALL = 16_000;
/** A label and the macro's name, either of which may be missing. */
const HEAD = /^\s*(?:(?:[^\s=,]+\s+)?FCB(?:\s+|$))?/i;
/** Blanks that stand next to punctuation belong to the operands; any others end them. */
const OPERANDS = /^(?:'(?:[^']|'')*'|\([^)]*\)|\s*[=.]\s*|\s+(?=,)|\s+[-+]\s+|,\s+(?=\w+\s*=)|[^\s'(])*/;

/** A statement ends in column 71, and column 72 holds the continuation mark. */
const LAST_COLUMN = 71;
/** A mark, with or without a sequence number, in a listing that has lost its columns. */
const LONE_MARK = /[^\s=.+-]\s+(?:X|[X+*]\s*[A-Z]*\d{4,})$/;
/** A card has the macro's name in column 10, or resumes in column 16. */
const IN_COLUMNS = /^(?:.{8} FCB | {15}\S)/;
/** Any other value is refused if it is cut short, or has a mark joined to it. */
const OPEN_VALUE = /(?:NAME=[^,\s]*|PASSW=[^',\s]*|\d)$/;

function hasMark(last: string): boolean {
  if (LONE_MARK.test(last)) return true;
  const tail = last.slice(LAST_COLUMN);
  if (!/^X(?:\w*\d{4})?$/.test(tail) || !/^\s|\sFCB\s/.test(last)) return false;
  const endsInRemark = /\s\S*$/.test(last.slice(last.lastIndexOf("=") + 2));
  return tail.length > 1 || endsInRemark || OPEN_VALUE.test(last.slice(0, LAST_COLUMN));
}

/** A card that is full may have lost its mark, or have a digit for one. It may as well be whole. */
export function cutWarning(call: string): string | undefined {
  const last = statementLines(call, LONGEST_CALL).at(-1) ?? "";
  const isFull = last.length === LAST_COLUMN || last.length === LAST_COLUMN + 1;
  if (!isFull || !IN_COLUMNS.test(last) || !OPEN_VALUE.test(last)) return undefined;
  return `the last card is full to column ${last.length}, so its last value may go on on a card that is missing`;
}

function operandsIn(line: string): string {
  const [operands] = OPERANDS.exec(line) ?? [""];
  const remark = line.slice(operands.length);
  if (/^['(]/.test(remark)) throw new InputError(`${remark.trim()} is not closed`);
  if (/\w=/.test(remark))
    throw new InputError(`"${remark.trim()}" is not understood; operands are KEYWORD=value, with commas between`);
  return operands;
}

/** The keywords and values of a macro call, as typed or as pasted from cards, with continuation marks and remarks. */
export function parseCall(call: string): [keyword: string, value: string][] {
  const cards = statementLines(call, LONGEST_CALL);
  if (hasMark(cards.at(-1) ?? "")) throw missingContinuation("has a continuation mark");
  const lines = cards.map((line, index) => operandsIn(index === 0 ? line.replace(HEAD, "") : line.trimStart()));
  if (lines.at(-1)?.endsWith(",") === true) throw missingContinuation("ends its operands with a comma");
  const text = lines.join(",");
  return (text.match(/(?:'[^']*'|\([^)]*\)|[^,])+/g) ?? [])
    .filter((operand) => operand.trim() !== "")
    .map((operand) => {
      const [, keyword, value] = /^\s*(\w+)\s*=\s*(\S.*?)\s*$/.exec(operand) ?? [];
      if (keyword === undefined) throw new InputError(`"${operand.trim()}" is not of the form KEYWORD=value`);
      return [keyword.toUpperCase(), value];
    });
}
