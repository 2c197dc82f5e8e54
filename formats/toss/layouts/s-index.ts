import { inferred } from "../../../codecs/evidence.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { u24, u8 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { statusByte } from "./data-record.ts";
import { KEY_LENGTH_OPTION } from "./index-fields.ts";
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
    status: statusByte(inSection("8.3.3")),
  },
);

const textOrder = inferred(
  "M23A 8.3.4 names the key and then the pointer, and 8.5.2 gives the record 3 bytes more than the key",
);

export const sMasterRecord = layout(
  "toss.s-master-record",
  {
    title: "One partition of an S-type index, as its master index lists it, with its status byte",
    source: textOrder,
    size: { option: "keyLength", plus: MASTER_OVERHEAD + 1 },
    options: KEY_LENGTH_OPTION,
    sample: { key: "863", firstEntry: 9 },
    sampleOptions: { keyLength: 3 },
  },
  {
    key: content({ leaving: MASTER_OVERHEAD + 1 }, "The highest key; all FF in the last record", textOrder),
    firstEntry: u24("Relative key of the partition's first index record", textOrder),
    status: statusByte(inSection("8.3.4, 8.5.2 and 6.4, figure 6-1")),
  },
);
