import { content } from "../../../codecs/fields/bytes.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { u8 } from "../../../codecs/fields/integers.ts";
import { u24 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { KEY_LENGTH_OPTION, slotStatus } from "./index-fields.ts";
import { inSection, m23a } from "./manual.ts";

/** What follows the key in each kind of record, without the status byte (8.5.2). */
export const INDEX_OVERHEAD = 6;
export const MASTER_OVERHEAD = 3;

export const sIndexRecord = layout(
  "toss.s-index-record",
  {
    title: "One entry of an S-type index file, with its status byte",
    source: m23a("8.3.3"),
    size: { option: "keyLength", plus: INDEX_OVERHEAD + 1 },
    options: KEY_LENGTH_OPTION,
    sample: { key: "207", sharedWithNext: 1, record: 10 },
    sampleOptions: { keyLength: 3 },
  },
  {
    key: content({ leaving: INDEX_OVERHEAD + 1 }, "The symbolic key", inSection("8.3.3")),
    reserved: bytes(2, "Zeroes", inSection("8.3.3")),
    sharedWithNext: u8("Leading bytes that the next entry's key has too", inSection("8.3.3")),
    record: u24("Relative key of the data record", inSection("8.3.3")),
    status: slotStatus,
  },
);

export const sMasterRecord = layout(
  "toss.s-master-record",
  {
    title: "One partition of an S-type index, as its master index lists it, with its status byte",
    source: m23a("8.3.4"),
    size: { option: "keyLength", plus: MASTER_OVERHEAD + 1 },
    options: KEY_LENGTH_OPTION,
    sample: { key: "863", firstEntry: 9 },
    sampleOptions: { keyLength: 3 },
  },
  {
    key: content({ leaving: MASTER_OVERHEAD + 1 }, "The highest key; all FF in the last record", inSection("8.3.4")),
    firstEntry: u24("Relative key of the partition's first index record", inSection("8.3.4 and 8.5.2")),
    status: slotStatus,
  },
);
