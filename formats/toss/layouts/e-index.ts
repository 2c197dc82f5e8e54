import { provisional } from "../../../codecs/evidence.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u8 } from "../../../codecs/fields/integers.ts";
import { area } from "../../../codecs/fields/area.ts";
import { group } from "../../../codecs/fields/group.ts";
import { list } from "../../../codecs/fields/sequences.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { u32 } from "../../../codecs/fields/integers.ts";
import { regraded, withDefault } from "../../../codecs/field.ts";
import { frontCoded } from "../../../codecs/forms/front-coded.ts";
import { layout } from "../../../codecs/layout.ts";
import { statusByte } from "./data-record.ts";
import { indexDescriptor, keyItems } from "./index-descriptor.ts";
import { KEY_LENGTH_OPTION } from "./index-fields.ts";
import { inSection, m23a } from "./manual.ts";

const ourDescriptors = provisional(
  "M23A 9.3.2 and 9.6 give the block's contents and their sizes, but not their places",
);

/** The manual places these fields only in a file parameter block. */
const descriptor = group(indexDescriptor.title, ourDescriptors, {
  ...regraded(indexDescriptor.fields, ourDescriptors),
  items: keyItems(ourDescriptors),
});

export const eDescriptorBlock = layout(
  "toss.e-descriptor-block",
  {
    title: "The first block of an I-file, which defines its indexes",
    source: m23a("9.3.2, 9.3.4 and 9.6"),
    size: 256,
    sample: { body: { indexes: [{ number: 1, items: [{ displacement: 23, length: 3 }] }] } },
  },
  {
    fileStatus: enumeration(u8("Whether EDM found a fault", inSection("9.3.4 and 6.2")), {
      0: "correct",
      1: "corrupt",
    }),
    body: area(
      "The descriptors and free room",
      ourDescriptors,
      { size: 254 },
      {
        indexes: list(u8("Number of indexes", ourDescriptors), descriptor),
      },
    ),
    status: statusByte(provisional("M23A 9.3.2 gives a status byte to every index block except this one")),
  },
);

const packed = inSection("9.3.2");

/** An entry as it is stored. */
export const packedFields = {
  storedLength: u8("Bytes of the key that are stored; the rest are those of the key before", packed),
  key: content({ from: "storedLength" }, "The whole key, of which only the end is stored", packed),
  pointer: u32("Relative key of the block below or, at level 0, of the data record", packed),
};

const packedEntries = frontCoded(
  "An index entry; the last is the dummy, with pointer 0",
  packed,
  { key: "key", keyLength: { option: "keyLength" }, until: [{ field: "pointer", is: [0] }] },
  packedFields,
);

export const eIndexBlock = layout(
  "toss.e-index-block",
  {
    title: "One block of an index in an I-file",
    source: m23a("9.3.2"),
    size: 256,
    options: KEY_LENGTH_OPTION,
    sample: {
      body: {
        entries: [
          { key: "207", pointer: 10 },
          { key: "229", pointer: 9 },
          { key: { hex: "ffffff" }, pointer: 0 },
        ],
      },
    },
    sampleOptions: { keyLength: 3 },
  },
  {
    level: u8("0 where the entries point at data records, up to 15", inSection("9.3.2")),
    body: area(
      "The entries and free room",
      inSection("9.3.2"),
      { size: 254, needs: ["keyLength"] },
      { entries: packedEntries },
    ),
    status: statusByte(packed),
  },
);

const ourLink = provisional("M23A 9.3.3 does not place the link; 5.2 gives an E-file's records at least 4 bytes");

export const freeChainRecord = layout(
  "toss.free-chain-record",
  {
    title: "A free record of a D-file or an I-file, with its status byte",
    source: m23a("9.3.3"),
    size: { option: "recordLength", plus: 1 },
    options: {
      recordLength: { meaning: "Bytes before the status byte; 255 in an I-file", minimum: 4, maximum: 2047 },
    },
    sample: { next: 24 },
    sampleOptions: { recordLength: 26 },
  },
  {
    next: u32("Relative key of the next free record, or 0", ourLink),
    rest: content({ leaving: 1 }, "Formatting, or what is left of a discarded record", ourLink),
    status: withDefault(statusByte(inSection("9.3.2 and 6.4, figure 6-1")), "free"),
  },
);
