import { layout } from "../../../codecs/layout.ts";
import { inEngelsNotes } from "./evidence.ts";
import { sectorData } from "./sector-data.ts";
import { headerFields, spareWords, wholeSector } from "./sector-header.ts";

export const sector = layout(
  "p800.sector",
  {
    title: "A data sector, with the records that start in it",
    source: inEngelsNotes,
    ...wholeSector,
    sample: { cylinder: 3, used: 12, data: { records: [{ data: " END", backPointer: { sector: 0, offset: 4 } }] } },
  },
  { ...headerFields, data: sectorData, spare: spareWords },
);
