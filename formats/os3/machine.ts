// The addresses in a RIB and a CDIB.
import { ebcdic037 } from "../../codecs/charsets.ts";
import { valueAt } from "../../codecs/conditions.ts";
import type { JsonObject } from "../../codecs/json.ts";
import { addressForm, pointerIn, type Machine, type Pointer, type PointingBlock } from "../access/machine.ts";
import { codeTable } from "./macro/code-table.ts";
import { loadValue, type RibEntry } from "./macro/entries.ts";
import { operandOf, type Keyword, type RibValues } from "./macro/keywords.ts";
import { address as addressOperand, type Register } from "./macro/operands.ts";

const ADDRESS_SPACE = 2 ** 24;
const TRANSLATION_TABLE = 256;

/** The size of each area, by section 4.1.1.2.5. */
function areaLengths(values: RibValues): Partial<Record<Keyword, number>> {
  const { BFSZ, INDS, OUBLKSZ, KEY1, KEY2, KEY3, KEY4, KEY5 } = values;
  const keySizes = [KEY1, KEY2, KEY3, KEY4, KEY5].flatMap((key) => key?.size ?? []);
  const KARG = keySizes.length === 0 ? undefined : Math.max(6, Math.max(...keySizes) + 3);
  return {
    IOA1: BFSZ,
    IOA2: OUBLKSZ ?? BFSZ,
    INDA: INDS,
    KARG,
    SKAD: 4,
    ITBL: TRANSLATION_TABLE,
    OTBL: TRANSLATION_TABLE,
  };
}

/** Indirect values, and then the areas. With BASE, the addresses in the RIB count from a register (appendix B.2). */
function ribPointers({ value, options, registers, read }: PointingBlock): Pointer[] {
  const codes = codeTable(options.equates as string | undefined);
  const entries = value.entries as unknown as RibEntry[];
  const register = (entries.find(({ keyword }) => keyword === "BASE")?.value as Register | undefined)?.register;
  const base = register === undefined ? 0 : registers.get(register);
  const relocated = (address: number): number | undefined =>
    base === undefined ? base : (address + base) % ADDRESS_SPACE;
  const values: Record<string, unknown> = {};
  const [indirects, areas]: Pointer[][] = [[], []];
  for (const { keyword, value: direct, indirect } of entries) {
    if (keyword === null) continue;
    values[keyword] = direct;
    if (indirect !== undefined) {
      const [address, length] = [relocated(indirect), codes.codeOf(keyword, false).size];
      const load = (bytes: Uint8Array): JsonObject[string] | undefined =>
        loadValue(keyword, bytes, codes) as JsonObject[string];
      const bytes = address === undefined ? undefined : read(address, length);
      values[keyword] = bytes && load(bytes);
      indirects.push({ name: `.${keyword}`, address, length, value: load, register });
    }
    // An address of zero cancels its keyword (section 4.1.1.2.4).
    const area = operandOf(keyword) === addressOperand ? Number(values[keyword] ?? 0) : 0;
    if (area !== 0) areas.push({ name: keyword, address: indirect === undefined ? relocated(area) : area, register });
  }
  const lengths = areaLengths(values);
  return [...indirects, ...areas.map((area) => ({ ...area, length: lengths[area.name as Keyword] }))];
}

export const os3Machine: Machine = {
  addresses: addressForm(16, 6),
  charset: ebcdic037,
  pointersOf(block) {
    if (block.structure === "os3.rib") return ribPointers(block);
    if (block.structure !== "os3.cdib") return undefined;
    const paths = [
      ["independent", "fcbAddress"],
      ["dependent", "pubAddress"],
    ];
    return paths.flatMap((path) => pointerIn(path.join("."), valueAt(block.value, path)));
  },
};
