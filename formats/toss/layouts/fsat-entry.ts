import { inferred, layout, u32 } from "../../../codecs/index.ts";
import { m23a } from "./manual.ts";

const textOrder = inferred("the figure is lost; the order is that of the text, and the widths those of the VTOC");

export const fsatEntry = layout(
  "toss.fsat-entry",
  {
    title: "Entry of the free space administration table: one free extent, or zeroes",
    source: m23a("3.4.2"),
    size: 8,
    sample: { length: 966, base: 33 },
  },
  {
    length: u32("Sectors in the free extent", textOrder),
    base: u32("First logical sector", textOrder),
  },
);
