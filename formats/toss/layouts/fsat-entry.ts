import { inferred, provisional } from "../../../codecs/evidence.ts";
import { regraded } from "../../../codecs/field.ts";
import { u32 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";

const textOrder = inferred(
  "the figure of M23A 3.4.2 is lost; the order is that of its text, and the widths those of the VTOC",
);
const otherOrder = provisional("the figure of M23A 3.4.2 is lost, so it may have had this order");

const length = u32("Sectors in the free extent", textOrder);
const base = u32("First logical sector", textOrder);

export const fsatEntry = layout(
  "toss.fsat-entry",
  {
    title: "Entry of the free space administration table: one free extent, or zeroes",
    source: textOrder,
    size: 8,
    sample: { length: 966, base: 33 },
  },
  { length, base },
);

export const fsatEntryBaseFirst = layout(
  "toss.fsat-entry-base-first",
  {
    title: "Entry of the free space administration table, on a volume that has its two words the other way round",
    source: otherOrder,
    size: 8,
    sample: { base: 33, length: 966 },
  },
  regraded({ base, length }, otherOrder),
);
