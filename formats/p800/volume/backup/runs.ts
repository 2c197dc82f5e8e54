import { MOST_GRANULES } from "../../layouts/grantb.ts";
import { listingAt, liveEntries, looksLikeDirectory } from "../directory.ts";
import { labelAt } from "../label.ts";
import type { Label, Listing } from "../model.ts";
import { sectorsOfGranule, type Sectors } from "../sectors.ts";
import { isFlawless, looksLikeTable, tableAt, type Table } from "../table.ts";
import type { TapeSectors } from "./sectors.ts";

/** The granules of one file, as they follow one another on the tape. */
export interface Run {
  readonly table: Table;
  readonly granules: readonly number[];
  /** False if the first granule holds nothing like a table, so that the run may be no file at all. */
  readonly hasTable: boolean;
}

/** A directory and the files that follow it. */
export interface Group {
  readonly listing: Listing | undefined;
  readonly runs: Run[];
}

export interface Division {
  readonly label: Label | undefined;
  readonly groups: readonly Group[];
}

function directoryAt(sectors: Sectors, granule: number): Listing | undefined {
  // A file's first sector is unused, and may still hold an old directory.
  if (isFlawless(tableAt(sectors, granule))) return undefined;
  const listing = listingAt(sectors, granule);
  return looksLikeDirectory(listing) ? listing : undefined;
}

/** Whether a label, a directory or a file starts at a granule. */
function isBoundary(sectors: Sectors, granule: number): boolean {
  if (isFlawless(tableAt(sectors, granule))) return true;
  return labelAt(sectors, granule) !== undefined || directoryAt(sectors, granule) !== undefined;
}

/** Only the count matters on a tape, so a table may lack its addresses. */
export function isCountSound({ count, entries }: Table): boolean {
  return count !== undefined && (entries.length === count || entries.length === 0);
}

function runAt(sectors: Sectors, ahead: readonly number[], { listing }: Group): Run {
  const table = tableAt(sectors, ahead[0]);
  // A full sector of data has the count of the longest table, so that count needs granule addresses to back it.
  if (isCountSound(table) && (table.count !== MOST_GRANULES || looksLikeTable(table))) {
    const granules = ahead.slice(0, table.count);
    // Where a block is lost, the next file starts before the count is up.
    const next = granules.findIndex((granule, index) => {
      const other = tableAt(sectors, granule);
      const isNamed = listing?.entries.some(({ words }) => words.includes(other.entries[0])) === true;
      return index > 0 && isFlawless(other) && isNamed && !table.entries.includes(other.entries[0]);
    });
    return { table, granules: next < 0 ? granules : granules.slice(0, next), hasTable: true };
  }
  const boundary = ahead.findIndex((granule, index) => index > 0 && isBoundary(sectors, granule));
  return { table, granules: boundary < 0 ? ahead : ahead.slice(0, boundary), hasTable: looksLikeTable(table) };
}

function isBlank(sectors: Sectors, granule: number): boolean {
  return !sectorsOfGranule(granule).some((sector) => sectors.holdsData(sector));
}

/** Divides a backup into its label, its directories and its files, by their shapes and the tables' counts. */
export function divide({ sectors, tapeFiles }: TapeSectors): Division {
  let label: Label | undefined;
  const groups: Group[] = [{ listing: undefined, runs: [] }];
  for (const granules of tapeFiles) {
    for (let index = 0; index < granules.length; index++) {
      const group = groups[groups.length - 1];
      const found = labelAt(sectors, granules[index]);
      const listing = found === undefined ? directoryAt(sectors, granules[index]) : undefined;
      const awaitsFile = group.listing !== undefined && group.runs.length < liveEntries(group.listing).length - 1;
      if (found !== undefined) label ??= found;
      else if (listing !== undefined) groups.push({ listing, runs: [] });
      else if (awaitsFile || !isBlank(sectors, granules[index])) {
        const run = runAt(sectors, granules.slice(index, index + MOST_GRANULES + 1), group);
        group.runs.push(run);
        index += run.granules.length - 1;
      }
    }
  }
  return { label, groups };
}
