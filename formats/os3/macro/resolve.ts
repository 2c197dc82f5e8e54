import { CODE_SIZE } from "../../../codecs/notations/keyword-table.ts";
import { codeTable, type CodeTable } from "./code-table.ts";
import { loadValue, scanRib, storeValue } from "./entries.ts";
import { operandOf, type Keyword, type RibValues } from "./keywords.ts";
import { address, type Register } from "./operands.ts";

/** A RIB as data management sees it at the moment of a call. */
export interface ResolvedRib {
  /** Addresses are absolute. One that is zero cancels its keyword (section 4.1.1.2.4), and is left out. */
  readonly values: RibValues;
  readonly cancelled: readonly Keyword[];
  /** Where each indirect value lies, for DMQRY to store into. */
  readonly places: ReadonlyMap<Keyword, number>;
  /** Keywords whose data is nothing that they allow, or lies outside the memory. */
  readonly invalid: readonly Keyword[];
}

const ADDRESS_SPACE = 2 ** 24;
/** Ten times a RIB with every keyword. It ends the search for an end mark in memory that holds something else. */
const LONGEST_RIB = 4096;

/**
 * Reads the RIB at an address, follows its indirect entries and adds the BASE register to the addresses in it
 * (appendix B.2). Unknown entries are passed over. Undefined if there is no start mark there, or no end mark.
 */
export function resolveRib(
  memory: Uint8Array,
  at: number,
  registers: ArrayLike<number> = [],
  codes: CodeTable = codeTable(),
): ResolvedRib | undefined {
  if (at < 0 || at + CODE_SIZE > memory.length) return undefined;
  const { start, entries, end } = scanRib(memory.subarray(0, at + LONGEST_RIB), at, codes);
  if (start !== codes.start.code || end !== codes.end.code) return undefined;
  const base = entries.find(({ keyword }) => keyword === "BASE")?.value as Register | undefined;
  const origin = base === undefined ? 0 : (registers[base.register] ?? 0) >>> 0;
  const values: Record<string, unknown> = {};
  const places = new Map<Keyword, number>();
  const invalid: Keyword[] = [];
  const cancelled: Keyword[] = [];
  for (const { keyword, value: direct, indirect } of entries) {
    if (keyword === null) continue;
    const isAddress = operandOf(keyword) === address;
    let value = isAddress && direct ? (Number(direct) + origin) % ADDRESS_SPACE : direct;
    if (indirect !== undefined) {
      const place = (indirect + origin) % ADDRESS_SPACE;
      const after = place + codes.codeOf(keyword, false).size;
      if (after <= memory.length) {
        places.set(keyword, place);
        value = loadValue(keyword, memory.subarray(place, after), codes);
      }
    }
    if (value === undefined) invalid.push(keyword);
    else if (isAddress && value === 0) cancelled.push(keyword);
    else values[keyword] = value;
  }
  return { values, cancelled, places, invalid };
}

/** Stores a value where an indirect entry points, as DMQRY does. */
export function storeIndirect<K extends Keyword>(
  memory: Uint8Array,
  place: number,
  keyword: K,
  value: NonNullable<RibValues[K]>,
  codes: CodeTable = codeTable(),
): void {
  memory.set(storeValue(keyword, value, codes), place);
}
