import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { CARD_COLUMNS, cardsOf, STATEMENT_COLUMNS } from "../../access/cards.ts";
import { keywordNames } from "./keywords.ts";

export interface MacroCall {
  /** In capitals, with no spaces, in the order typed. */
  readonly operands: readonly (readonly [keyword: string, text: string])[];
  /** What followed the operands on a line, and was not used. */
  readonly remarks: readonly string[];
}

/** A continued statement resumes in column 16. */
const RESUMED = /^ {15}\S/;

/** A listing of a call with every keyword is shorter. */
export const LONGEST_TEXT = 32_000;

const COMMENT = /^\.?\*/;
/** Up to the word RIB: a label, and whatever a listing prints before it. */
const OPERATION = /^(?:[^=,]*\s)?RIB(?:\s+|,|$)/;
const CONTINUATION_MARK = /^(?:\S|[X*+\\-]?\s*[A-Z]*\d{4,})?$/;
const TERM = String.raw`[^\s,()=+\-\\]+`;
const OPERAND = new RegExp(
  String.raw`^[\s,]*(${TERM})\s*=\s*(\([^()]*\)|(?:\.\s*)?[+-]?${TERM}(?:\s*[+-]\s*${TERM})*)`,
);

/** Takes off the continuation and sequence columns, and joins an operand that column 71 has cut in two. */
function statementLines(text: string): string[] {
  const cards = cardsOf(text, LONGEST_TEXT)
    .map((line) => line.trimEnd())
    .filter((line) => line !== "" && !COMMENT.test(line));
  const lines: string[] = [];
  let carried: string | undefined;
  for (const [index, card] of cards.entries()) {
    const fitsCard = card.length > STATEMENT_COLUMNS && card.length <= CARD_COLUMNS && !card.endsWith(",");
    const tail = card.slice(STATEMENT_COLUMNS);
    const isContinued = fitsCard && /^[^\s,=][\w ]*$/.test(tail) && RESUMED.test(cards[index + 1] ?? "");
    const isNumbered = fitsCard && card.length === CARD_COLUMNS && /^ [\w ]*\d$/.test(tail);
    const own = isContinued || isNumbered ? card.slice(0, STATEMENT_COLUMNS) : card;
    const line = carried === undefined ? own : carried + own.trimStart();
    const isCut = (isContinued && !/\s$/.test(own) && !/,\s.*\s[^=]*$/.test(own)) || /\([^)]*,$/.test(line);
    carried = isCut ? line : undefined;
    if (!isCut) lines.push(line);
  }
  return carried === undefined ? lines : [...lines, carried];
}

/** Refuses text after the operands that was more likely meant as one of them. */
function checkRemark(rest: string, remark: string, mayBeRemark: boolean): void {
  const buried = keywordNames.find((keyword) => remark.search(new RegExp(`[\\s,]${keyword}=`)) > 0);
  if (buried !== undefined && !/^\w+\s*=/.test(remark))
    throw new InputError(`"${remark}" has a stray word before ${buried}=`);
  const [word] = remark.split(/[\s,=]/);
  const isKeyword = keywordNames.some((keyword) => keyword === word);
  if (mayBeRemark && /^,?\s/.test(rest) && !/^\w+\s*=/.test(remark) && !(isKeyword && /^\S+( \S+)?$/.test(remark)))
    return;
  if (/\([^)]*$/.test(remark)) throw new InputError(`${remark}: the closing bracket is missing`);
  if (isKeyword) throw new InputError(`${word} needs a value, as ${word}=...`);
  throw new InputError(`"${remark}" is not of the form KEYWORD=VALUE${suggestion(word, keywordNames)}`);
}

/** Reads a RIB macro call as it is typed, or pasted from a listing or a card deck. */
export function parseMacroCall(text: string): MacroCall {
  const operands: [string, string][] = [];
  const remarks: string[] = [];
  const lines = statementLines(text.replace(/Ø/gi, "0").toUpperCase());
  for (const [index, line] of lines.entries()) {
    let rest = index === 0 ? line.replace(OPERATION, " ") : line;
    const before = operands.length;
    for (let found; (found = OPERAND.exec(rest)) !== null; rest = rest.slice(found[0].length)) {
      operands.push([found[1], found[2].replace(/\s/g, "")]);
    }
    const remark = rest.replace(/^[\s,]+/, "");
    const isLast = index === lines.length - 1;
    if (remark === "" || (!isLast && CONTINUATION_MARK.test(remark))) continue;
    const followsOperands = operands.length > before || /^\s*RIB {2}/.test(line);
    checkRemark(rest, remark, followsOperands && !(isLast && rest.startsWith(",")));
    remarks.push(remark);
  }
  return { operands, remarks };
}
