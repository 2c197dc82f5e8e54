import { concatBytes, fromHex, readUint, toHex, writeUint } from "../bytes.ts";
import { EncodeError, refuse, Unsound } from "../errors.ts";
import { suggestion } from "../nearest.ts";
import type { KeywordCodes, KeywordEntry } from "../terms.ts";
import { allowedText, hexText, loadOperand, spelling, storeOperand, type OperandValue } from "./operands.ts";

export const CODE_SIZE = 2;

/** One entry of a keyword list. It has exactly one of `value`, `indirect` and `data`. */
export interface ListedKeyword {
  /** Null if the code is unknown. */
  keyword: string | null;
  /** In hex. */
  code: string;
  value?: OperandValue;
  /** The address of the value. */
  indirect?: number;
  /** In hex: the data of an unknown code, or data that the keyword does not allow. */
  data?: string;
}

export function codeText(code: number): string {
  return code.toString(16).padStart(2 * CODE_SIZE, "0");
}

function entryOf(code: Uint8Array, size: number, stored: number): Uint8Array {
  if (stored >= 256 ** size) throw new EncodeError(`${stored} does not fit in the entry's ${size} bytes`);
  const bytes = concatBytes([code, new Uint8Array(size)]);
  writeUint(bytes, CODE_SIZE, size, stored);
  return bytes;
}

/** The codes of a tag-length-value list. An unknown code's low byte is taken for the length of its data. */
export class KeywordTable {
  readonly #byCode: ReadonlyMap<number, KeywordEntry>;

  constructor(readonly declaration: KeywordCodes) {
    const { codes, end } = declaration;
    this.#byCode = new Map(codes.map((entry) => [parseInt(entry.code, 16), entry]));
    const forms = new Set(codes.map(({ keyword, values }) => `${keyword.toUpperCase()} ${values === undefined}`));
    if (this.#byCode.size < codes.length || this.#byCode.has(parseInt(end, 16)))
      throw new Unsound("each code of a keyword list may have only one meaning");
    if (forms.size < codes.length) throw new Unsound("a keyword may have one direct code and one indirect code");
  }

  /** No entry is without data, so an unknown code that says so is taken for an end mark too. */
  isEnd(code: number): boolean {
    return code === parseInt(this.declaration.end, 16) || ((code & 0xff) === 0 && !this.#byCode.has(code));
  }

  /** The size of the entry at `offset`; undefined at the end mark, or if it runs past `end`. */
  entrySize(bytes: Uint8Array, offset: number, end: number): number | undefined {
    if (offset + CODE_SIZE > end) return undefined;
    const code = readUint(bytes, offset, CODE_SIZE);
    const size = CODE_SIZE + this.#dataSize(code);
    return this.isEnd(code) || offset + size > end ? undefined : size;
  }

  decode(entry: Uint8Array): ListedKeyword {
    const [code, data] = [toHex(entry, 0, CODE_SIZE), entry.subarray(CODE_SIZE)];
    const known = this.#byCode.get(readUint(entry, 0, CODE_SIZE));
    if (known === undefined) return { keyword: null, code, data: toHex(data) };
    const [{ keyword, values }, stored] = [known, readUint(data, 0, data.length)];
    if (values === undefined) return { keyword, code, indirect: stored };
    const value = loadOperand(values, stored);
    return value === undefined ? { keyword, code, data: toHex(data) } : { keyword, code, value };
  }

  /** The bytes of an entry whose data is given as it is. */
  rawEntry(code: Uint8Array, data: (size: number) => Uint8Array): Uint8Array {
    const number = readUint(code, 0, CODE_SIZE);
    if (this.isEnd(number)) refuse(toHex(code), "the code of an entry: it would end the list");
    return concatBytes([code, data(this.#dataSize(number))]);
  }

  /** The bytes of a keyword with its value, or with the address of its value. */
  entry(keyword: unknown, given: unknown, isIndirect: boolean): Uint8Array {
    const { codes } = this.declaration;
    const name = typeof keyword === "string" ? keyword.toUpperCase() : "";
    const named = codes.filter((entry) => entry.keyword.toUpperCase() === name);
    const known = named.find(({ values }) => (values === undefined) === isIndirect);
    if (known === undefined) {
      const hint = suggestion(name, new Set(codes.map((entry) => entry.keyword)));
      refuse(
        keyword,
        named.length > 0 ? `a keyword with ${isIndirect ? "an in" : "a "}direct code` : `a keyword${hint}`,
      );
    }
    const { code, size, values = [{ minimum: 0, maximum: 256 ** size - 1 }] } = known;
    return entryOf(
      fromHex(code) as Uint8Array,
      size,
      storeOperand(values, given) ?? refuse(given, allowedText(values)),
    );
  }

  /** The macro call that makes some entries. Those that it cannot make follow as a remark. */
  callText(operation: string, entries: readonly ListedKeyword[]): string {
    const operands: string[] = [];
    const others: string[] = [];
    for (const { keyword, code, value, indirect, data } of entries) {
      const { size = 0, values } = this.#byCode.get(parseInt(code, 16)) ?? {};
      if (data !== undefined) others.push(`X'${code}${data}'`.toUpperCase());
      else operands.push(`${keyword}=${values ? spelling(values, value, size) : `.${hexText(indirect ?? 0, size)}`}`);
    }
    const remark = others.length === 0 ? "" : `  UNKNOWN ENTRIES ${others.join(" ")}`;
    return `${operation} ${operands.join(",")}`.trimEnd() + remark;
  }

  #dataSize(code: number): number {
    return this.#byCode.get(code)?.size ?? code & 0xff;
  }
}
