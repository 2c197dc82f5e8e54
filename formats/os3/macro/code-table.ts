import { InputError } from "../../../codecs/errors.ts";
import { codeText, KeywordTable } from "../../../codecs/notations/keyword-table.ts";
import type { OperandForm } from "../../../codecs/terms.ts";
import { parseEquates, type EntryCode, type Equates } from "./equates.ts";
import {
  documentedKeywords,
  documentedValues,
  keywordNames,
  keywords,
  operandOf,
  provisionalCodes,
  type Keyword,
} from "./keywords.ts";
import { perListing } from "./listing.ts";
import { address } from "./operands.ts";

export interface KnownCode extends EntryCode {
  /** As RIBEQU would name it: `RB$BFSZD`. */
  readonly symbol: string;
  readonly provisional: boolean;
}

export interface KeywordCode extends KnownCode {
  readonly keyword: Keyword;
  readonly indirect: boolean;
}

/** The codes of a RIB: the manual's, then a RIBEQU listing's, and our provisional ones for the rest. */
export class CodeTable {
  readonly start: KnownCode;
  readonly end: KnownCode;
  /** The same codes as the RIB's declaration has them. */
  readonly list: KeywordTable;
  readonly #equates: Equates;
  readonly #byCode = new Map<number, KeywordCode>();

  constructor(listing?: string) {
    this.#equates = listing === undefined ? { entries: new Map(), values: new Map() } : parseEquates(listing);
    this.start = this.#known("STRT", "RB$STRT", { code: provisionalCodes.start, size: 0 }, false);
    this.end = this.#known("REND", "RB$REND", { code: provisionalCodes.end, size: 0 }, false);
    const all = keywordNames.flatMap((keyword) => [this.#codeOf(keyword, false), this.#codeOf(keyword, true)]);
    // Where a real code equals a provisional one, the real one has it.
    for (const entry of all) if (entry.provisional) this.#byCode.set(entry.code, entry);
    for (const { code } of this.#equates.entries.values()) this.#byCode.delete(code);
    for (const entry of all) if (!entry.provisional) this.#byCode.set(entry.code, entry);
    const inUse = all.filter((entry) => this.#byCode.get(entry.code) === entry && entry.code !== this.end.code);
    const codes = inUse.map(({ code, keyword, size, indirect }) => ({
      code: codeText(code),
      keyword,
      size,
      ...(!indirect && { values: this.formsOf(keyword) }),
    }));
    this.list = new KeywordTable({ end: codeText(this.end.code), codes });
  }

  /** What a code opens, if we know. */
  meaningOf(code: number): KeywordCode | undefined {
    return this.#byCode.get(code);
  }

  codeOf(keyword: Keyword, indirect: boolean): KeywordCode {
    const entry = this.#codeOf(keyword, indirect);
    if (this.#byCode.get(entry.code)?.symbol === entry.symbol) return entry;
    throw new InputError(`the equates lack ${entry.symbol}, and give its provisional code to something else`);
  }

  /** A value with no known code gets one from its place in the keyword's list. */
  formsOf(keyword: Keyword): readonly OperandForm[] {
    const { forms, choices } = operandOf(keyword);
    return forms(
      (name) => this.#realValue(keyword, name) ?? provisionalCodes.firstValue + (choices?.indexOf(name) ?? 0),
    );
  }

  isProvisionalValue(keyword: Keyword, name: string): boolean {
    return this.#realValue(keyword, name) === undefined;
  }

  #realValue(keyword: Keyword, name: string): number | undefined {
    const { values } = this.#equates;
    return values.get(`${keyword}=${name}`) ?? values.get(name) ?? documentedValues[name];
  }

  #known(name: string, symbol: string, ours: EntryCode, isDocumented: boolean): KnownCode {
    const real = this.#equates.entries.get(name);
    return { ...(real ?? ours), symbol, provisional: real === undefined && !isDocumented };
  }

  #codeOf(keyword: Keyword, indirect: boolean): KeywordCode {
    const { number, operand } = keywords[keyword];
    const { size } = indirect ? address : operand;
    const code = (number + (indirect ? provisionalCodes.indirect : 0)) * 0x100 + size;
    const known = indirect
      ? this.#known(`.${keyword}`, `RB$${keyword}D`, { code, size }, false)
      : this.#known(keyword, `RB$${keyword}`, { code, size }, documentedKeywords.includes(keyword));
    return { ...known, keyword, indirect };
  }
}

export const codeTable: (listing?: string) => CodeTable = perListing((listing) => new CodeTable(listing));
