import { wordAt } from "../../../../codecs/notations/back-links.ts";
import type { Medium } from "../../../media/medium.ts";
import { TABLE_SECTOR } from "../../layouts/grantb.ts";
import { HEADER_SIZE, SECTOR_SIZE } from "../../layouts/sector-header.ts";
import { SECTORS_IN_CYLINDER, SECTORS_IN_TRACK, sectorsOn, X1216 } from "../devices.ts";
import { labelAt } from "../label.ts";
import type { Label } from "../model.ts";
import { Sectors } from "../sectors.ts";
import { isFlawless, isGranuleAddress, tableAt } from "../table.ts";

/** A sector that shows its own logical number: the label, or a granule table. */
export interface Anchor {
  readonly slot: number;
  readonly sector: number;
  /** What a granule table lists; nothing for the label. */
  readonly granules: readonly number[];
}

/** An image cut into slots of one size and byte order, with the anchors that this shows. */
export interface Survey {
  readonly slots: Sectors;
  readonly label: Label | undefined;
  readonly anchors: readonly Anchor[];
}

export const DISC_SECTOR_SIZES: readonly number[] = [SECTOR_SIZE, 512];
/** The furthest that a track is looked for from its place. */
export const MOST_SHIFT = 8;
const MOST_SLOTS = sectorsOn(X1216) + MOST_SHIFT * SECTORS_IN_TRACK;

/** Every way of cutting an image into slots. */
export function slotsOf(medium: Medium): Sectors[] {
  return DISC_SECTOR_SIZES.flatMap((size) => {
    const count = Math.min(Math.ceil(medium.payload.size / size), MOST_SLOTS);
    return [false, true].map((swapped) => new Sectors(medium, size, swapped, count, (slot) => slot * size));
  });
}

export function labelIn(slots: Sectors): Label | undefined {
  for (let slot = 0; slot < Math.min(slots.count, (MOST_SHIFT + 1) * SECTORS_IN_TRACK); slot++) {
    const label = labelAt(slots, slot);
    if (label !== undefined) return label;
  }
  return undefined;
}

function surveyOf(slots: Sectors): Survey {
  const label = labelIn(slots);
  const anchors: Anchor[] = label === undefined ? [] : [{ slot: label.sector, sector: 0, granules: [] }];
  for (let slot = 0; slot < slots.count; slot++) {
    // Most slots fail on their first entry, which can be told without reading the sector whole.
    const first = wordAt(slots.medium.payload.read(slot * slots.size + HEADER_SIZE, 2), 0);
    if (!isGranuleAddress(slots.swapped ? ((first & 0xff) << 8) | (first >> 8) : first)) continue;
    const table = tableAt(slots, slot - TABLE_SECTOR);
    if (isFlawless(table)) anchors.push({ slot, sector: table.entries[0] + TABLE_SECTOR, granules: table.entries });
  }
  return { slots, label, anchors };
}

/** The sector size and byte order that show the most anchors. The image's length settles a tie. */
export function bestSurvey(medium: Medium): Survey {
  const { size } = medium.payload;
  const merit = ({ slots, anchors }: Survey): number =>
    3 * anchors.length + Number(size % slots.size === 0) + Number(size % (slots.size * SECTORS_IN_CYLINDER) === 0);
  return slotsOf(medium)
    .map(surveyOf)
    .reduce((best, survey) => (merit(survey) > merit(best) ? survey : best));
}
