import type { Evidence } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16, u24, u8 } from "../../../codecs/fields/integers.ts";
import { date, yearAndDay } from "../../../codecs/forms/dates.ts";
import { layout } from "../../../codecs/layout.ts";
import { inVtocReader } from "./sources.ts";

/** CCHH */
export interface TrackAddress {
  cylinder: number;
  head: number;
}

/** CCHHR. All zero means none. */
export interface SectorAddress extends TrackAddress {
  sector: number;
}

const track = { cylinder: u16("Cylinder, from 0", inVtocReader), head: u16("Head, from 0", inVtocReader) };

export function cchh(meaning: string, evidence: Evidence): Field<TrackAddress, Partial<TrackAddress>> {
  return group(meaning, evidence, track);
}

export function cchhr(meaning: string, evidence: Evidence): Field<SectorAddress, Partial<SectorAddress>> {
  return group(meaning, evidence, { ...track, sector: u8("Sector, from 1", inVtocReader) });
}

export function labelDate(meaning: string): Field<string | number> {
  return date(u24(meaning, inVtocReader), yearAndDay());
}

export const extent = layout(
  "os3.extent",
  {
    title: "A run of tracks in a VTOC label",
    source: inVtocReader,
    size: 10,
    sample: { type: 1, low: { cylinder: 1 }, high: { cylinder: 4, head: 6 } },
  },
  {
    type: u8("0 if the extent is unused", inVtocReader),
    sequence: u8("Its place among the file's extents", inVtocReader),
    low: cchh("The first track", inVtocReader),
    high: cchh("The last track", inVtocReader),
  },
);
