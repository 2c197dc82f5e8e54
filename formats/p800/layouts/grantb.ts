import { inferred } from "../../../codecs/evidence.ts";
import { u16 } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";
import { inTapeReader } from "./evidence.ts";
import { headerFields, spareWords, wholeSector } from "./sector-header.ts";

export const MOST_GRANULES = 200;
/** A file's sector 0 is not used, sector 1 is its GRANTB, and its data follow. */
export const TABLE_SECTOR = 1;
export const FIRST_DATA_SECTOR = 2;

export const grantb = layout(
  "p800.grantb",
  {
    title: "GRANTB, the list of a file's granules, in its second sector; `used` is twice their number",
    source: inTapeReader,
    ...wholeSector,
    sample: { used: 6, granules: [16, 24, 32] },
  },
  {
    ...headerFields,
    granules: array(
      MOST_GRANULES,
      u16(
        "The logical sector at which a granule starts; 0 if unused",
        inferred("AutoArchaeologist reads the 200 words, and follows none; their bits split as cylinder and sector do"),
      ),
    ),
    spare: spareWords,
  },
);
