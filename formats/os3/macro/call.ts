import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { missingContinuation, statementLines } from "../../access/cards.ts";
import { keywordNames } from "./keywords.ts";

export interface Macro {
  readonly name: string;
  readonly keywords: readonly string[];
}

export interface MacroCall {
  /** What stands before the macro's name: a label, and whatever a listing prints to the left of it. */
  readonly heading: string;
  /** In capitals, with no spaces, in the order typed. */
  readonly operands: readonly (readonly [keyword: string, text: string])[];
  readonly warnings: readonly string[];
}

/** A listing of a call with every keyword is shorter. */
export const LONGEST_TEXT = 32_000;

const RIB: Macro = { name: "RIB", keywords: keywordNames };
const CONTINUATION_MARK = /^(?:\S|[X*+\\-]?\s*[A-Z]*\d{4,})?$/;
/** The usual marks, in a listing that has lost its columns. */
const LONE_MARK = /^[X*+](?:\s*[A-Z]*\d{4,})?$/;
/** A remark that ends here has run into the column of the mark. */
const MARK_COLUMN = 72;
const TERM = String.raw`[^\s,()=+\-\\]+`;
const OPERAND = new RegExp(
  String.raw`^[\s,]*(${TERM})\s*=\s*(\([^()]*\)|(?:\.\s*)?[+-]?${TERM}(?:\s*[+-]\s*${TERM})*)`,
);

/** Refuses text after the operands that was more likely meant as one of them. */
function checkRemark(rest: string, remark: string, mayBeRemark: boolean, keywords: readonly string[]): void {
  const buried = keywords.find((keyword) => remark.search(new RegExp(`[\\s,]${keyword}=`)) > 0);
  if (buried !== undefined && !/^\w+\s*=/.test(remark))
    throw new InputError(`"${remark}" has a stray word before ${buried}=`);
  const [word] = remark.split(/[\s,=]/);
  const isKeyword = keywords.includes(word);
  if (mayBeRemark && /^,?\s/.test(rest) && !/^\w+\s*=/.test(remark) && !(isKeyword && /^\S+( \S+)?$/.test(remark)))
    return;
  if (/\([^)]*$/.test(remark)) throw new InputError(`${remark}: the closing bracket is missing`);
  if (isKeyword) throw new InputError(`${word} needs a value, as ${word}=...`);
  throw new InputError(`"${remark}" is not of the form KEYWORD=VALUE${suggestion(word, keywords)}`);
}

/** Reads a macro call as it is typed, or pasted from a listing or a card deck. */
export function parseMacroCall(text: string, { name, keywords }: Macro = RIB): MacroCall {
  const operands: [string, string][] = [];
  const warnings: string[] = [];
  const lines = statementLines(text.replace(/Ø/gi, "0").toUpperCase(), LONGEST_TEXT);
  // The label may be the macro's name too.
  const operation = new RegExp(String.raw`^([^=,]*?\s)??${name}(?!\s+${name}(?:\s|$))(?:\s+|,|$)`);
  const [head = "", heading = ""] = operation.exec(lines[0] ?? "") ?? [];
  if (/=.*,$/.test(lines.at(-1) ?? "")) {
    if (head !== "" || lines.length > 1) throw missingContinuation("ends with a comma");
    warnings.push("the call ends with a comma, as if an operand were to follow");
  }
  for (const [index, line] of lines.entries()) {
    let rest = index === 0 && head !== "" ? ` ${line.slice(head.length)}` : line;
    const before = operands.length;
    for (let found; (found = OPERAND.exec(rest)) !== null; rest = rest.slice(found[0].length)) {
      operands.push([found[1], found[2].replace(/\s/g, "")]);
    }
    const remark = rest.replace(/^[\s,]+/, "");
    const isLast = index === lines.length - 1;
    if (remark === "" || (!isLast && CONTINUATION_MARK.test(remark))) continue;
    if (isLast && (LONE_MARK.test(remark) || line.length === MARK_COLUMN) && head !== "")
      throw missingContinuation("has a continuation mark");
    const followsOperands = operands.length > before || (index === 0 && /\s\s$/.test(head));
    checkRemark(rest, remark, followsOperands && !(isLast && rest.startsWith(",")), keywords);
    warnings.push(`"${remark}" is taken as a remark`);
  }
  return { heading, operands, warnings };
}
