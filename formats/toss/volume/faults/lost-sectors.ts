import { isFilledWith } from "../../../../codecs/bytes.ts";
import { printable } from "../../../../codecs/json.ts";
import { vtocRecord } from "../../layouts/vtoc-record.ts";
import { GRANULE } from "../blocking.ts";
import { oddities, type Entry } from "../entries.ts";
import { isWellFormed } from "../names.ts";
import { between, endOf, runText, without, type SectorRun } from "../sector-runs.ts";
import type { Volume } from "../volume.ts";
import { outsideFault } from "./vtoc.ts";

/** Weighing evidence is slow, so a wrecked VTOC gets it only for its first conflicts. */
export const MOST_WEIGHED = 64;

/** Where files and free space may lie: from the reserved area to the first legal end that holds all that is in use. */
export function dataArea(volume: Volume): SectorRun {
  const spans = [...volume.entries, ...volume.free].filter((span) => outsideFault(volume, span) === undefined);
  const highest = spans.reduce((most, span) => Math.max(most, endOf(span)), volume.reserved.length);
  const end = volume.sizes.find((size) => size >= highest) ?? highest;
  return between(volume.reserved.length, Math.max(volume.reserved.length, end - (end % GRANULE)));
}

/** The sectors that are neither in a file nor in the FSAT. */
export function lostSpans(volume: Volume): SectorRun[] {
  return without([dataArea(volume)], [...volume.entries, ...volume.free]);
}

export function holdsData({ disk }: Volume, spans: readonly SectorRun[]): boolean {
  return spans.some((span) => {
    for (let number = span.base; number < Math.min(endOf(span), disk.sectors); number++) {
      const sector = disk.sector(number);
      if (!isFilledWith(sector, sector[0])) return true;
    }
    return false;
  });
}

export function isZeroed({ name }: Entry): boolean {
  return name.startsWith("\0");
}

/** A free VTOC record that may have been that of the lost sectors. */
export interface Suspect {
  readonly address: number;
  readonly clue: string;
}

/** A VTOC record that is marked free, but is otherwise whole and gives some of the lost sectors to a file. */
export function abandonedEntry({ vacant }: Volume, lost: readonly SectorRun[]): Entry | undefined {
  const named = vacant.filter((entry) => oddities(entry) === 0).slice(0, MOST_WEIGHED);
  return named.find((entry) => without([entry], lost).length === 0);
}

/** Deleting a file blanks its name. A record that kept its name, or is zeroes where others are blank, was not deleted. */
export function suspectEntry(volume: Volume, lost: readonly SectorRun[]): Suspect | undefined {
  const { vacant } = volume;
  if (lost.length === 0) return undefined;
  const abandoned = abandonedEntry(volume, lost);
  if (abandoned !== undefined) {
    const clue = `a VTOC record that is marked free gives ${runText(abandoned)} to ${printable(abandoned.name)}`;
    return { address: abandoned.address + vtocRecord.offsets.status, clue };
  }
  const spoilt = vacant.find(({ name }) => isWellFormed(name));
  const zeroed = vacant.every(isZeroed) ? undefined : vacant.find(isZeroed);
  if ((zeroed ?? spoilt) === undefined || !holdsData(volume, lost)) return undefined;
  if (zeroed !== undefined) return { address: zeroed.address, clue: "they hold data, and part of the VTOC is zeroes" };
  const clue = `they hold data, and a VTOC record that is marked free still has the name ${spoilt?.name}`;
  return spoilt && { address: spoilt.address, clue };
}
