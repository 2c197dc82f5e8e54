import { inferred, provisional } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { u16 } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { onRealLabel } from "./evidence.ts";
import { headerFields, SECTOR_SIZE, spareWords, wholeSector } from "./sector-header.ts";

const fromOneLabel = inferred("from the values in one real label");

export const CAPTIONS = { labelCaption: "LABEL =", dateCaption: "DATE =", packCaption: "PACK NBR =" } as const;
export const GEOMETRY = {
  tracksPerCylinder: 2,
  sectorsPerTrack: 16,
  interlace: 3,
  bytesPerSector: SECTOR_SIZE,
} as const;

const bitabFields = {
  bitabLength: withDefault(u16("Bytes of BITAB in use", inferred("100 on an X1215: a bit for each granule")), 100),
  bitab: bytes(
    318,
    "A bit for each granule, highest bit first: 0 allocated, 1 free",
    provisional("a real table starts with zeroes; the order of the bits has not been seen"),
  ),
};

export const bitab = layout(
  "p800.bitab",
  {
    title: "BITAB, the granule allocation table, from byte 84 of the label sector",
    source: inferred("Theo Engel's description of the drives puts it in sector 0, and one real label suggests where"),
    size: 320,
    sample: { bitab: `3f${"ff".repeat(99)}`.padEnd(636, "0") },
  },
  bitabFields,
);

export const volumeLabel = layout(
  "p800.volume-label",
  {
    title: "Sector 0: the volume label and BITAB",
    source: onRealLabel,
    ...wholeSector,
    sample: { name: "DEMO", day: "01", month: "06", year: "82", driveType: "1215", packNumber: "0001" },
  },
  {
    ...headerFields,
    blanks: text(4, "Blanks", onRealLabel),
    labelCaption: withDefault(text(8, "Fixed text", onRealLabel), CAPTIONS.labelCaption),
    name: text(18, "Volume name; the true width may be less", fromOneLabel),
    dateCaption: withDefault(text(8, "Fixed text", onRealLabel), CAPTIONS.dateCaption),
    day: text(4, "Two digits: the day, or perhaps the month", fromOneLabel),
    month: text(4, "Two digits: the month, or perhaps the day", fromOneLabel),
    year: text(4, "Two digits: the year", fromOneLabel),
    driveType: withDefault(text(4, "Drive type", fromOneLabel), "1215"),
    packCaption: withDefault(text(12, "Fixed text", onRealLabel), CAPTIONS.packCaption),
    packNumber: text(4, "Pack number", fromOneLabel),
    tracksPerCylinder: withDefault(u16("Tracks in a cylinder", fromOneLabel), GEOMETRY.tracksPerCylinder),
    sectorsPerTrack: withDefault(u16("Sectors in a track", fromOneLabel), GEOMETRY.sectorsPerTrack),
    interlace: withDefault(
      u16("Physical sectors from one logical sector to the next", fromOneLabel),
      GEOMETRY.interlace,
    ),
    bytesPerSector: withDefault(u16("Bytes in a sector", fromOneLabel), GEOMETRY.bytesPerSector),
    unknown: withDefault(u16("Of unknown meaning; 5 in the one real label", fromOneLabel), 5),
    ...bitabFields,
    spare: spareWords,
  },
);
