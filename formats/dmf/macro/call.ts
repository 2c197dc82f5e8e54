import { InputError } from "../../../codecs/errors.ts";
import { missingContinuation, statementLines } from "../../access/cards.ts";

/** Two hundred cards. */
export const LONGEST_CALL = 16_000;
/** A label and the macro's name, either of which may be missing. */
const HEAD = /^\s*(?:(?:[^\s=,]+\s+)?FCB(?:\s+|$))?/i;
/** Blanks that stand next to punctuation belong to the operands; any others end them. */
const OPERANDS = /^(?:'(?:[^']|'')*'|\([^)]*\)|\s*[=.]\s*|\s+(?=,)|\s+[-+]\s+|,\s+(?=\w+\s*=)|[^\s'(])*/;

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
  const lines = statementLines(call, LONGEST_CALL).map((line, index) =>
    operandsIn(index === 0 ? line.replace(HEAD, "") : line.trimStart()),
  );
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
