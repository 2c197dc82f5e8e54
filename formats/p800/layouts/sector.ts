import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { group } from "../../../codecs/fields/group.ts";
import { repeat } from "../../../codecs/fields/sequences.ts";
import { backLinked } from "../../../codecs/forms/back-linked.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { inEngelsNotes, onRealSector } from "./evidence.ts";
import { backPointer, headFields, LONGEST_LENGTH, sequentialRecord } from "./record.ts";
import { DATA_SIZE, HEADER_SIZE, headerFields, spareWords, wholeSector } from "./sector-header.ts";

const sectorData = backLinked(
  "The data: the end of an earlier record, whole records, and the start of one that runs on",
  onRealSector,
  { size: DATA_SIZE, used: "used", origin: HEADER_SIZE, longest: LONGEST_LENGTH },
  {
    continued: content({ leaving: 0 }, "The end of a record that started in an earlier sector", onRealSector),
    continuedFrom: backPointer,
    records: repeat(nested(sequentialRecord, "The records that start and end here")),
    unfinished: group("The head of a record that does not end here", onRealSector, headFields),
    rest: content({ leaving: 0 }, "The other bytes in use", onRealSector),
    slack: bytes({ leaving: 0 }, "Bytes past those in use, up to the last that is not zero", inEngelsNotes),
  },
);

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
