import { inferred } from "../../../codecs/evidence.ts";
import { regraded } from "../../../codecs/field.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { group } from "../../../codecs/fields/group.ts";
import { repeat } from "../../../codecs/fields/sequences.ts";
import { backLinked } from "../../../codecs/forms/back-linked.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { inTapeReader } from "./evidence.ts";
import { backPointerFields, headFields, LONGEST_LENGTH, sequentialRecord } from "./record.ts";
import { DATA_SIZE, HEADER_SIZE, headerFields, spareWords, wholeSector } from "./sector-header.ts";

const spanning = inferred(
  "records span sectors: a real sector opens with the end of one, and AutoArchaeologist joins sectors before it reads them",
);

const sectorData = backLinked(
  "The data: the end of an earlier record, whole records, and the start of one that runs on",
  inTapeReader,
  { size: DATA_SIZE, used: "used", origin: HEADER_SIZE, longest: LONGEST_LENGTH },
  {
    continued: content({ leaving: 0 }, "The end of a record that started in an earlier sector", spanning),
    continuedFrom: group("Where the record starts", spanning, regraded(backPointerFields, spanning)),
    records: repeat(nested(sequentialRecord, "The records that start and end here")),
    unfinished: group("The head of a record that does not end here", spanning, regraded(headFields, spanning)),
    rest: content({ leaving: 0 }, "The other bytes in use", spanning),
    slack: bytes({ leaving: 0 }, "Bytes past those in use, up to the last that is not zero", inTapeReader),
  },
);

export const sector = layout(
  "p800.sector",
  {
    title: "A data sector, with the records that start in it",
    source: inTapeReader,
    ...wholeSector,
    sample: { cylinder: 3, used: 12, data: { records: [{ data: " END", backPointer: { sector: 0, offset: 4 } }] } },
  },
  { ...headerFields, data: sectorData, spare: spareWords },
);
