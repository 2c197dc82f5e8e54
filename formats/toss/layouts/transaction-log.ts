import { inferred, provisional } from "../../../codecs/evidence.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u16, u32 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

const item = provisional("M23A 9.5.3 lists the items of the 22 bytes, but gives no widths or codes");

export const transactionLogRecord = layout(
  "toss.transaction-log-record",
  {
    title: "First block of a record in TLOGFILE",
    source: m23a("9.5.3"),
    size: 255,
    sample: {
      recordType: "user record",
      file: 1,
      recordLength: 26,
      address: 11,
      fileType: "indexed",
      blocks: 1,
      nextFree: 2,
      beforeImage: "Berry       Printha   F888",
    },
  },
  {
    previous: u32("Relative key of the transaction's preceding log record; 0 in its first", item),
    recordType: enumeration(u16("What the slot held before the change", item), {
      1: "user record",
      2: "index record",
      3: "deleted record",
      4: "empty record",
    }),
    file: u16("File identifier: the number of the open file", item),
    recordLength: u16("Bytes in the before image", item),
    address: u32("Relative key of the record in its file", item),
    fileType: enumeration(u16("Kind of file", item), { 0: "standard", 1: "indexed" }),
    blocks: u16("Blocks that this log record takes", item),
    nextFree: u32("Relative key of the next free log record", item),
    beforeImage: content(232, "The start of the old record; the rest fills the blocks that follow", inSection("9.5.3")),
    spare: bytes(1, "Not used", inferred("22 and 232 bytes leave one of the 255")),
  },
);
