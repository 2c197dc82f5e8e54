import { withDefault } from "../../../codecs/field.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u8 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

export const statusByte = withDefault(
  enumeration(u8("Whether the record is in use", inSection("3.4.3")), { 0x00: "free", 0xff: "used" }),
  "used",
);

export const dataRecord = layout(
  "toss.data-record",
  {
    title: "Record of an S- or D-file with its status byte",
    source: m23a("2.1.2"),
    size: { option: "recordLength", plus: 1 },
    options: { recordLength: { meaning: "Bytes in a record, without its status byte", minimum: 1, maximum: 2047 } },
    sample: { data: "100017Harbour Ropeworks", status: "used" },
    sampleOptions: { recordLength: 26 },
  },
  {
    data: content({ leaving: 1 }, "The user's record", inSection("2.1.2")),
    status: statusByte,
  },
);
