import { InputError } from "../../../codecs/errors.ts";
import { evaluate } from "./expressions.ts";
import { keywordNames, operandOf, type Keyword } from "./keywords.ts";
import { readListing } from "./listing.ts";

/** The code that opens an entry, and the length of the data after it. */
export interface EntryCode {
  readonly code: number;
  readonly size: number;
}

/** What a RIBEQU listing gives, under the names that we use whatever its own spelling. */
export interface Equates {
  /** By `STRT`, `REND`, a keyword, or a keyword with a full stop in front for its indirect form. */
  readonly entries: ReadonlyMap<string, EntryCode>;
  /** By a value such as `SEQ`, or by `MODE=SEQ` where the listing has it under that keyword. */
  readonly values: ReadonlyMap<string, number>;
}

/** Whatever an assembler prints to the left of the label is passed over. */
const EQUATE = /(?:^|[\s+])RB\$(\S+)\s+EQU\s+([^\s,]+)(?:\s*,\s*(\d+))?(.*)$/;

/** Assembler symbols are short, so a long keyword is found by the remark beside it. */
function entryName(symbol: string, remark: string, keywordOf: ReadonlyMap<string, Keyword>): string | undefined {
  if (symbol === "STRT" || symbol === "REND") return symbol;
  const named = (word: string): Keyword | undefined => keywordNames.find((keyword) => keyword === word);
  if (named(symbol) !== undefined) return symbol;
  const stem = symbol.endsWith("D") ? symbol.slice(0, -1) : "";
  const direct = named(stem) ?? keywordOf.get(stem);
  if (direct !== undefined) return `.${direct}`;
  const remarked = named(remark.split(/[^A-Z0-9]/)[0]);
  return remarked !== undefined && /INDIRECT|DYNAMIC/.test(remark) ? `.${remarked}` : remarked;
}

/** Reads the equates of a RIBEQU listing, in the form that appendix B.1 shows. Other lines are passed over. */
export function parseEquates(listing: string): Equates {
  const entries = new Map<string, EntryCode>();
  const values = new Map<string, number>();
  const symbols: Record<string, number> = {};
  const keywordOf = new Map<string, Keyword>();
  let current: Keyword | undefined;

  function addEntry(name: string, symbol: string, code: number, size: number): void {
    current = keywordNames.find((keyword) => keyword === name) ?? current;
    const isMark = name === "STRT" || name === "REND";
    const needed = name.startsWith(".") ? 3 : name.startsWith("KEY") ? 4 : size;
    if (code > 0xffff) throw new InputError(`the code of RB$${symbol} does not fit in two bytes`);
    if (!isMark && (size !== needed || size < 1 || size > 4)) {
      throw new InputError(`RB$${symbol} has ${size} bytes of data, which its operand cannot have`);
    }
    const [twin] = [...entries].find(([other, known]) => other !== name && known.code === code) ?? [];
    if (twin !== undefined) throw new InputError(`RB$${symbol} has the same code as ${twin}`);
    entries.set(name, { code, size: isMark ? 0 : size });
    if (current === name) keywordOf.set(symbol, current);
  }

  function addLine(symbol: string, operand: string, length: string | undefined, remark: string): void {
    const code = evaluate(operand, symbols);
    symbols[`RB$${symbol}`] = code;
    const isCode = code > 0xff || length !== undefined || /^X'.{4}'$/.test(operand) || /^(STRT|REND)$/.test(symbol);
    const name = isCode ? entryName(symbol, remark, keywordOf) : undefined;
    if (name !== undefined) return addEntry(name, symbol, code, Number(length ?? code & 0xff));
    if (isCode) return void (current = undefined);
    values.set(symbol, code);
    const [, value = symbol] = /^-\s*(\w+)/.exec(remark) ?? [];
    if (current !== undefined && operandOf(current).choices?.includes(value)) values.set(`${current}=${value}`, code);
    return undefined;
  }

  readListing(listing, (line) => {
    const [, symbol, operand, length, remark] = EQUATE.exec(line) ?? [];
    if (symbol !== undefined && operand !== "*") addLine(symbol, operand, length, remark.trim());
  });
  return { entries, values };
}
