import { ebcdic037 } from "../../../codecs/charsets.ts";
import { inferred } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { u16, u8 } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { cchh, cchhr, extent } from "./addresses.ts";
import { fromItsName, inLoader, inVtocReader, unread } from "./sources.ts";

export const FORMAT_4_ID = 0xf4;

export const vol1 = layout(
  "os3.vol1",
  {
    title: "Disk volume label",
    source: inVtocReader,
    size: 256,
    charset: ebcdic037,
    sample: { serial: "PAY001", vtoc: { head: 1, sector: 1 } },
  },
  {
    key: withDefault(text(4, "VOL1", inVtocReader), "VOL1"),
    identifier: withDefault(text(4, "VOL1 again", inferred("the emulator reads the first three letters")), "VOL1"),
    serial: text(6, "Volume serial number", inVtocReader),
    unknown14: bytes(1, "Unknown", unread),
    vtoc: cchhr("The format 4 label", inLoader),
    rest: bytes(236, "Unknown", unread),
  },
);

export const format4 = layout(
  "os3.format-4",
  {
    title: "Format 4 label: the VTOC and the device",
    source: inVtocReader,
    size: 256,
    sample: {
      unusedLabels: 239,
      cylinders: 411,
      heads: 7,
      blocksPerTrack: 40,
      extent: { type: 1, low: { head: 1 }, high: { head: 6 } },
    },
  },
  {
    key: withDefault(
      bytes(44, "The label's key; its contents are unknown, and we write 04s", inVtocReader),
      "04".repeat(44),
    ),
    id: withDefault(u8("F4 hex", inLoader), FORMAT_4_ID),
    lastFormat1: cchhr("The last format 1 label in use", inLoader),
    unusedLabels: u16("Sectors of the VTOC that are free", inVtocReader),
    highestAlternate: cchh("The highest alternate track", inVtocReader),
    alternateTracks: u16("Alternate tracks", inVtocReader),
    indicators: u8("VTOC indicators", fromItsName),
    extentCount: u8("Extents of the VTOC", fromItsName),
    unknown60: bytes(2, "Unknown", unread),
    cylinders: u16("Cylinders on the device", inLoader),
    heads: u16("Tracks in a cylinder", inLoader),
    trackLength: u16("Bytes on a track", inVtocReader),
    recordOverhead: bytes(3, "Record overhead", fromItsName),
    flags: u8("Device flags", fromItsName),
    tolerance: u16("Tolerance", fromItsName),
    labelsPerTrack: u8("Labels on a track", inVtocReader),
    blocksPerTrack: u8("Blocks on a track", inLoader),
    format0: cchhr("A format 0 record", inVtocReader),
    unknown81: bytes(19, "Unknown", unread),
    format6: cchhr("The format 6 label", inVtocReader),
    extent: nested(extent, "The tracks of the VTOC", inLoader),
    rest: bytes(141, "Unknown", unread),
  },
);
