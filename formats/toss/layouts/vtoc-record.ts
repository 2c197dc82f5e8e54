import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u16, u32, u8 } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { date, yymmdd } from "../../../codecs/forms/dates.ts";
import { layout } from "../../../codecs/layout.ts";
import { statusByte } from "./data-record.ts";
import { inSection, m23a } from "./manual.ts";

const figure = inSection("3.4.3");

export const vtocRecord = layout(
  "toss.vtoc-record",
  {
    title: "Record of the volume table of contents: one extent of a file",
    source: m23a("3.4.3"),
    size: 42,
    sample: {
      name: "NAMES",
      length: 3,
      base: 12,
      lrn: 18,
      recordLength: 26,
      blocking: 9,
      organisation: "S",
      created: "1983-06-15",
      retention: "365",
      indexes: 2,
      extents: 1,
    },
  },
  {
    name: text(8, "File name; spaces in an unused record", figure),
    section: u16("File section, from 0", figure),
    extent: u16("Extent within the section, from 0", figure),
    length: u32("Sectors in the extent", figure),
    base: u32("First logical sector of the extent", figure),
    lrn: u32("Last record number; the head of the free chain in D- and I-files; used sectors in L and X files", figure),
    recordLength: u16("Bytes in a record, without its status byte", figure),
    blocking: u8("Records in a block", figure),
    organisation: enumeration(text(1, "File organisation", figure), {
      S: "standard",
      D: "EDM data",
      I: "EDM index",
      L: "load",
      B: "bad spots",
      X: "undefined",
    }),
    created: date(text(6, "Creation date, which TOSS does not check", figure), yymmdd()),
    retention: text(3, "Days to keep the file, which TOSS does not check", figure),
    indexes: u8("Number of S indexes", figure),
    keyAddress: u16("In an S index file, where the key starts in the data record", figure),
    extents: u8("Extents of the file on this volume; only in the first", figure),
    status: statusByte(figure),
  },
);
