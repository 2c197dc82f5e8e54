import { ebcdic037 } from "../../../codecs/charsets.ts";
import { inferred, provisional } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u24, u32, u8, uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { cchhr, extent, labelDate } from "./addresses.ts";
import { MIRAM_MARK, miramLabel } from "./miram-label.ts";
import { fromItsName, inEmulator, inLoader, inVtocReader, unread } from "./sources.ts";

export const FORMAT_1_ID = 0xf1;
export const FORMAT_2_KEY = 0x02;
export const FORMAT_3_KEY = "03030303";
export const MOST_PARTITIONS = 7;
export const TABLE_ENTRIES = 20;

const header = { source: inVtocReader, size: 256, charset: ebcdic037 };
const cylinder1 = { type: 1, low: { cylinder: 1 }, high: { cylinder: 1, head: 6 } };
const ours = provisional("no known field lies past byte 139, so our own start there");

export const format1 = layout(
  "os3.format-1",
  {
    ...header,
    title: "Format 1 label: a file",
    sample: {
      name: "PAYROLL",
      serial: "PAY001",
      volumeSequence: 1,
      created: "1980-04-09",
      extentCount: 1,
      partitionCount: 1,
      type: "MIRAM",
      partitions: [{ blockSize: 256, recordSize: 80 }],
      extents: [cylinder1],
      format2: { head: 1, sector: 3 },
    },
  },
  {
    name: text(44, "File name", inVtocReader),
    id: withDefault(u8("F1 hex", inVtocReader), FORMAT_1_ID),
    serial: text(6, "File serial number", inVtocReader),
    volumeSequence: u16("This volume's place in the file", inVtocReader),
    created: labelDate("Creation date"),
    expires: labelDate("Expiry date"),
    extentCount: u8("Extents on this volume", inVtocReader),
    options: u8("Option codes", fromItsName),
    partitionCount: u8("Partitions", inVtocReader),
    type: enumeration(u8("File type; IRAM files share MIRAM's code", inEmulator("U8418UtilFrm.pas")), {
      0x02: "SAT",
      0x20: "sequential",
      0x40: "direct",
      0x60: "non-indexed",
      0x80: "ISAM",
      0x90: "MIRAM",
    }),
    subtype: u8("A second type byte, whose values are unknown", inVtocReader),
    partitions: array(
      MOST_PARTITIONS,
      group("A partition's blocks and records", inVtocReader, {
        blockSize: u16("Block size", inVtocReader),
        recordSize: u16("Record size", inVtocReader),
        recordFormat: u8("Record format, whose values are unknown", fromItsName),
      }),
    ),
    indicators: u8("Data set indicators", fromItsName),
    keyLocation: u16("Key location or length", fromItsName),
    secondaryAllocation: u8("Secondary allocation", fromItsName),
    lowHead: u8("Lowest head", fromItsName),
    highHead: u8("Highest head", fromItsName),
    extents: array(3, nested(extent, "The first extents")),
    format2: cchhr("The format 2 label", inLoader),
    rest: bytes(116, "Unknown", unread),
  },
);

const lacing = {
  factor: u32("Sectors from one block to the next; 0 for none", inLoader),
  adjustment: u32("Blocks after which the lacing moves on by one sector", inLoader),
};

export const format2 = layout(
  "os3.format-2",
  {
    ...header,
    title: "Format 2 label: a file's partitions",
    sample: { blocksPerTrack: 40, table: [{ partition: 1, track: 7, tracks: 7 }], tracksPerCylinder: 7, tableCount: 1 },
  },
  {
    key: withDefault(u8("02", inVtocReader), FORMAT_2_KEY),
    partitions: array(
      4,
      group("A partition's descriptor", inferred("four fit before the loader's fields"), {
        control: u8("Control byte", fromItsName),
        unknown: u8("Unknown", unread),
        lace: u8("Lace factor", fromItsName),
        endOfData: u24("End of data; we take it for the block after the last in use", fromItsName),
      }),
    ),
    unknown25: bytes(3, "Unknown", unread),
    directoryLacing: group("Lacing of a library's directory", inLoader, lacing),
    textLacing: group("Lacing of a library's text", inLoader, lacing),
    otherBlocksPerTrack: u16("Another count of blocks on a track", fromItsName),
    blocksPerTrack: u16("Blocks on a track", inLoader),
    table: {
      ...array(
        TABLE_ENTRIES,
        group("A run of tracks in a partition; a partition is its runs in this order", inLoader, {
          partition: uint(3, "The partition, from 1; 0 if the entry is unused", inVtocReader),
          track: uint(13, "The first track, counted from the start of the volume", inLoader),
          tracks: u16("Tracks in the run", inVtocReader),
        }),
      ),
      evidence: inferred(
        "the loader reads the table at 48; 20 entries fit before its field at 128, though the emulator reads 40",
      ),
    },
    tracksPerCylinder: u16("Tracks in a cylinder", inLoader),
    lowHead: u16("The file's lowest head", fromItsName),
    tableCount: u16("Entries in the table", fromItsName),
    flags: group("Flags", inLoader, {
      unnamedHigh: uint(2, "Unknown", unread),
      textLaced: flag("The text partition is laced", inLoader),
      directoryLaced: flag("The directory partition is laced", inLoader),
      unnamedLow: uint(4, "Unknown", unread),
    }),
    format3: cchhr("The first format 3 label; zero if there is none", inVtocReader),
    mark: bytes(4, "PLTR in EBCDIC, if Platter made the file", ours),
    extension: tagged(
      "The rest of the sector",
      ours,
      {
        size: miramLabel.size,
        cases: [
          { when: [{ field: "mark", is: [MIRAM_MARK] }], variant: "miram" },
          { when: [], variant: "unknown" },
        ],
      },
      { miram: miramLabel.fields, unknown: { rest: bytes(miramLabel.size, "Unknown", unread) } },
    ),
  },
);

export const format3 = layout(
  "os3.format-3",
  { ...header, title: "Format 3 label: more extents", sample: { keyExtents: [{ ...cylinder1, sequence: 3 }] } },
  {
    key: withDefault(bytes(4, "03 four times", inVtocReader), FORMAT_3_KEY),
    keyExtents: array(4, nested(extent, "Extents in the key part")),
    id: withDefault(u8("The format's identifier; we write F3 hex", inferred("as in formats 1 and 4")), 0xf3),
    extents: array(9, nested(extent, "Extents in the data part")),
    next: cchhr("The next format 3 label; zero if there is none", inVtocReader),
    rest: bytes(116, "Unknown", unread),
  },
);
