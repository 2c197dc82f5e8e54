import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { CODE_SIZE } from "../../../codecs/notations/keyword-table.ts";
import { loadOperand, storeOperand } from "../../../codecs/notations/operands.ts";
import type { CodeTable } from "./code-table.ts";
import type { Keyword, RibValues } from "./keywords.ts";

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
  return loadOperand(codes.formsOf(keyword), readUint(data, 0, data.length)) as AnyValue | undefined;
}

/** The data of a direct entry, which is also what an indirect one points to. */
export function storeValue(keyword: Keyword, value: unknown, codes: CodeTable): Uint8Array {
  const stored = storeOperand(codes.formsOf(keyword), value) ?? (value as number);
  return bigEndian(stored, codes.codeOf(keyword, false).size);
}

/** A keyword with its value, or with the address of its value. */
export type Specified = { readonly keyword: Keyword } & ({ readonly value: unknown } | { readonly indirect: number });

export function entryBytes(specified: Specified, codes: CodeTable): Uint8Array {
  const isIndirect = "indirect" in specified;
  const { keyword } = codes.codeOf(specified.keyword, isIndirect);
  return codes.list.entry(keyword, isIndirect ? specified.indirect : specified.value, isIndirect);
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
  for (let size; (size = codes.list.entrySize(bytes, at, bytes.length)) !== undefined; at += size) {
    entries.push(codes.list.decode(bytes.subarray(at, at + size)) as RibEntry);
  }
  const last = at + CODE_SIZE <= bytes.length ? readUint(bytes, at, CODE_SIZE) : undefined;
  const end = last !== undefined && codes.list.isEnd(last) ? last : undefined;
  return { start: readUint(bytes, offset, CODE_SIZE), entries, end };
}
