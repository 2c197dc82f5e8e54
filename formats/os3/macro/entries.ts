import { concatBytes, readUint, toHex, writeUint } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { CodeTable } from "./code-table.ts";
import { operandOf, type Keyword, type RibValues } from "./keywords.ts";
import { address } from "./operands.ts";

export const CODE_SIZE = 2;

type AnyValue = NonNullable<RibValues[Keyword]>;

/** One entry of a RIB. It has exactly one of `value`, `indirect` and `data`. */
export interface RibEntry {
  /** Null if the code is unknown. */
  keyword: Keyword | null;
  /** In hex. */
  code: string;
  value?: AnyValue;
  /** The address of the value. */
  indirect?: number;
  /** In hex: the data of an unknown code, or data that the keyword does not allow. */
  data?: string;
}

export function bigEndian(value: number, size: number): Uint8Array {
  if (value >= 256 ** size) throw new InputError(`${value} does not fit in the entry's ${size} bytes`);
  const bytes = new Uint8Array(size);
  writeUint(bytes, 0, size, value);
  return bytes;
}

/** A keyword's data as a value; undefined unless the macro could have made exactly these bytes. */
export function loadValue(keyword: Keyword, data: Uint8Array, codes: CodeTable): AnyValue | undefined {
  const [operand, codeOf] = [operandOf(keyword), codes.valueCodes(keyword)];
  const stored = readUint(data, 0, data.length);
  const value = operand.load(stored, codeOf);
  if (value === undefined) return undefined;
  try {
    return operand.store(operand.parse(operand.text(value), {}), codeOf) === stored ? (value as AnyValue) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The data of a direct entry, which is also what an indirect one points to. */
export function storeValue(keyword: Keyword, value: unknown, codes: CodeTable): Uint8Array {
  return bigEndian(operandOf(keyword).store(value, codes.valueCodes(keyword)), codes.codeOf(keyword, false).size);
}

/** A keyword with its value, or with the address of its value. */
export type Specified = { readonly keyword: Keyword } & ({ readonly value: unknown } | { readonly indirect: number });

export function entryBytes(specified: Specified, codes: CodeTable): Uint8Array {
  const isIndirect = "indirect" in specified;
  return concatBytes([
    bigEndian(codes.codeOf(specified.keyword, isIndirect).code, CODE_SIZE),
    isIndirect ? bigEndian(specified.indirect, address.size) : storeValue(specified.keyword, specified.value, codes),
  ]);
}

/** The size of the entry at `offset`; undefined at the end mark, or if it runs past `end`. */
export function entrySize(bytes: Uint8Array, offset: number, end: number, codes: CodeTable): number | undefined {
  if (offset + CODE_SIZE > end) return undefined;
  const code = readUint(bytes, offset, CODE_SIZE);
  const size = CODE_SIZE + (codes.meaningOf(code)?.size ?? code & 0xff);
  return codes.isEnd(code) || offset + size > end ? undefined : size;
}

export function decodeEntry(bytes: Uint8Array, codes: CodeTable): RibEntry {
  const [code, data] = [toHex(bytes, 0, CODE_SIZE), bytes.subarray(CODE_SIZE)];
  const known = codes.meaningOf(readUint(bytes, 0, CODE_SIZE));
  if (known === undefined) return { keyword: null, code, data: toHex(data) };
  const { keyword } = known;
  if (known.indirect) return { keyword, code, indirect: readUint(data, 0, data.length) };
  const value = loadValue(keyword, data, codes);
  return value === undefined ? { keyword, code, data: toHex(data) } : { keyword, code, value };
}

export interface ScannedRib {
  readonly start: number;
  readonly entries: RibEntry[];
  /** Undefined if the bytes ran out first. */
  readonly end: number | undefined;
}

/** Reads the RIB at `offset`, where there must be room for the start mark. */
export function scanRib(bytes: Uint8Array, offset: number, codes: CodeTable): ScannedRib {
  const entries: RibEntry[] = [];
  let at = offset + CODE_SIZE;
  for (let size; (size = entrySize(bytes, at, bytes.length, codes)) !== undefined; at += size) {
    entries.push(decodeEntry(bytes.subarray(at, at + size), codes));
  }
  const last = at + CODE_SIZE <= bytes.length ? readUint(bytes, at, CODE_SIZE) : undefined;
  const end = last !== undefined && codes.isEnd(last) ? last : undefined;
  return { start: readUint(bytes, offset, CODE_SIZE), entries, end };
}

/** The macro call that makes these entries. Those that it cannot make follow as a remark. */
export function macroCall(entries: readonly RibEntry[]): string {
  const operands: string[] = [];
  const others: string[] = [];
  for (const { keyword, code, value, indirect, data } of entries) {
    if (keyword === null || data !== undefined) others.push(`X'${code}${data}'`.toUpperCase());
    else if (indirect === undefined) operands.push(`${keyword}=${operandOf(keyword).text(value)}`);
    else operands.push(`${keyword}=.${address.text(indirect)}`);
  }
  const remark = others.length === 0 ? "" : `  UNKNOWN ENTRIES ${others.join(" ")}`;
  return `RIB ${operands.join(",")}`.trimEnd() + remark;
}
