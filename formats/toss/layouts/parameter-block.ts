import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16, u32, u8 } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { indexDescriptor } from "./index-descriptor.ts";
import { inSection, m23a } from "./manual.ts";

const data = inSection("5.2 and 5.5");
const sectors = inSection("5.3 and 5.5");
const indexes = inSection("5.4 and 5.5");

export const fileParameterBlock = layout(
  "toss.file-parameter-block",
  {
    title: "File parameter block: plain, indexed, or of an L or X file",
    source: m23a("5.5"),
    sample: {
      recordLength: 26,
      blocking: 9,
      organisation: "indexed",
      ioOption: "basic",
      name: "NAMES",
      sections: [{ volume: "DEVMT1", records: 27 }],
      extension: { indexVolume: "DEVMT1", indexes: [{ number: 1, items: [{ displacement: 23, length: 3 }] }] },
    },
  },
  {
    reserved: bytes(8, "Reserved", data),
    recordLength: u16("Bytes in a record, without its status byte", data),
    blocking: u8("Records in a block", data),
    organisation: enumeration(u8("File organisation", data), { 0: "standard", 1: "indexed", 2: "L", 3: "X" }),
    deviceType: withDefault(u8("Device type: 1 for a disk", data), 1),
    ioOption: enumeration(u8("Whether writes are checked, and whether they are delayed", data), {
      0: "physical",
      1: "basic",
      2: "physical with delay",
      3: "basic with delay",
    }),
    internalIdentification: u16("Set by File Management", data),
    name: text(8, "File name", data),
    logging: enumeration(u8("Logging type; EDM only", data), { 0: "none", 1: "transaction", 2: "function", 3: "both" }),
    growthFactor: u8("Percentage of its size at OPEN by which the file grows", data),
    sections: array(
      4,
      group("A file section", data, {
        volume: text(6, "Data volume name", data),
        records: u32("Records on that volume", data),
      }),
    ),
    extension: tagged(
      "What follows the first 66 bytes",
      inSection("5.5"),
      {
        cases: [
          { when: [{ field: "organisation", is: [1] }], variant: "indexed" },
          { when: [{ field: "organisation", is: [2, 3] }], variant: "L or X" },
          { when: [], variant: "plain" },
        ],
      },
      {
        plain: {},
        indexed: {
          indexVolume: text(6, "Volume of the index files", indexes),
          indexBlocks: u32("Blocks in the I-file; EDM only", indexes),
          indexCount: u8("Number of index descriptors; 0 opens the file's own", indexes),
          reserved: u8("Reserved", indexes),
          indexes: array({ from: "indexCount" }, nested(indexDescriptor)),
        },
        "L or X": {
          lastRecordNumber: u32("File record number (LRN)", sectors),
          users: u8("Number of users", sectors),
          reserved1: u8("Reserved", sectors),
          sharability: enumeration(u8("Protection", sectors), { 0: "shared", 1: "exclusive" }),
          reserved2: bytes(5, "Reserved", sectors),
          created: text(6, "Creation date, YYMMDD or YYDDD", sectors),
          retention: text(3, "Retention period in days", sectors),
          reserved3: u8("Reserved", sectors),
        },
      },
    ),
  },
);
