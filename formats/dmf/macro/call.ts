import { InputError } from "../../../codecs/errors.ts";
import { CARD_COLUMNS, cardsOf, STATEMENT_COLUMNS } from "../../access/cards.ts";

/** Two hundred cards. */
const LONGEST_CALL = 16_000;
/** A label and the macro's name, either of which may be missing. */
const HEAD = /^\s*(?:(?:[^\s=,]+\s+)?FCB(?:\s+|$))?/i;
/** Blanks that stand next to punctuation belong to the operands; any others end them. */
const OPERANDS = /^(?:'(?:[^']|'')*'|\([^)]*\)|\s*[=.]\s*|\s+(?=,)|\s+[-+]\s+|,\s+(?=\w+\s*=)|[^\s'(])*/;

function isCutAtMark(line: string): boolean {
  return (
    line.length <= CARD_COLUMNS &&
    /^[^\s,][^=,]*$/.test(line.slice(STATEMENT_COLUMNS)) &&
    /^\S/.test(line.slice(STATEMENT_COLUMNS - 1))
  );
}

/** Whether blanks have ended the operands, so that whatever follows is a remark, a mark or a sequence number. */
function hasEnded(text: string): boolean {
  return /^\s+\S/.test(text.replace(OPERANDS, ""));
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
  const lines = cardsOf(call, LONGEST_CALL).filter((line) => !/^(\*|\s*$)/.test(line));
  let text = "";
  lines.forEach((line, index) => {
    const joined = (part: string): string => text + (index === 0 ? part.replace(HEAD, "") : part.trimStart());
    const toMark = joined(line.slice(0, STATEMENT_COLUMNS));
    const isCut = index < lines.length - 1 && isCutAtMark(line.trimEnd()) && !hasEnded(toMark);
    text = isCut ? toMark : joined(line);
    if (!isCut) text = `${operandsIn(text)},`;
  });
  return (text.match(/(?:'[^']*'|\([^)]*\)|[^,])+/g) ?? [])
    .filter((operand) => operand.trim() !== "")
    .map((operand) => {
      const [, keyword, value] = /^\s*(\w+)\s*=\s*(\S.*?)\s*$/.exec(operand) ?? [];
      if (keyword === undefined) throw new InputError(`"${operand.trim()}" is not of the form KEYWORD=value`);
      return [keyword.toUpperCase(), value];
    });
}
