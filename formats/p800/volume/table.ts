import { wordAt } from "../../../codecs/notations/back-links.ts";
import { grantb, MOST_GRANULES, TABLE_SECTOR } from "../layouts/grantb.ts";
import { SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import type { Fault, Place, StoredFile } from "./model.ts";
import { USED_AT, usedIn, type Sectors } from "./sectors.ts";

/** The second sector of a granule, read as a GRANTB whether or not it is one. */
export interface Table {
  readonly granule: number;
  /** The number of granules that the header gives; undefined if no table could have that. */
  readonly count: number | undefined;
  /** Up to the first unused entry, or to the last used one that the count covers. */
  readonly entries: readonly number[];
}

/** Above every sector of the largest drive. */
const ADDRESS_LIMIT = 0x4000;

export function isGranuleAddress(address: number): boolean {
  return address > 0 && address < ADDRESS_LIMIT && address % SECTORS_IN_GRANULE === 0;
}

export function entryPlace(granule: number, index: number): Place {
  return { sector: granule + TABLE_SECTOR, at: grantb.offsets.granules + 2 * index };
}

export function tableAt(sectors: Sectors, granule: number): Table {
  const bytes = sectors.read(granule + TABLE_SECTOR);
  if (bytes === undefined) return { granule, count: undefined, entries: [] };
  const stated = usedIn(bytes) / 2;
  const count = Number.isInteger(stated) && stated >= 1 && stated <= MOST_GRANULES ? stated : undefined;
  const entries: number[] = [];
  for (let index = 0; index < MOST_GRANULES; index++) {
    const entry = wordAt(bytes, grantb.offsets.granules + 2 * index);
    if (index >= (count ?? 0) && (entry === 0 || entries.at(-1) === 0)) break;
    entries.push(entry);
  }
  while (entries.at(-1) === 0) entries.pop();
  return { granule, count, entries };
}

/** A full sector of one repeated byte may pass for the longest table in every other way. */
function isFilling({ count, entries }: Table): boolean {
  return count === MOST_GRANULES && new Set(entries).size * 2 < entries.length;
}

/** Whether it is a faultless table, wherever it lies. */
export function isFlawless(table: Table): boolean {
  return table.count === table.entries.length && table.entries.every(isGranuleAddress) && !isFilling(table);
}

/** Whether it is a table, allowing for one kind of damage: a wrong count, or some wrong entries. */
export function looksLikeTable(table: Table): boolean {
  const { count, entries } = table;
  const wrong = entries.filter((entry) => !isGranuleAddress(entry)).length;
  return entries.length > 0 && (count === entries.length ? wrong * 2 <= count : wrong === 0) && !isFilling(table);
}

/** On a disc a table needs nothing else to be found: its first entry is the granule that it lies in. */
export function recognisesItself(table: Table): boolean {
  return table.entries[0] === table.granule && looksLikeTable(table);
}

/** `granules` is how many the file proves to have. */
export function countFault(table: Table, file: StoredFile, granules: number): Fault {
  const { count, entries, granule } = table;
  const stated = count === undefined ? "has no valid count" : `counts ${count} granules`;
  return {
    rule: rules.tableCount,
    sector: granule + TABLE_SECTOR,
    at: USED_AT,
    file,
    message: `its granule table ${stated} and lists ${entries.length}; ${granules} were read`,
    rightWord: granules === entries.length && count !== granules ? 2 * granules : undefined,
  };
}
