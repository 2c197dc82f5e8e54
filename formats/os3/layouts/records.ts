import { ebcdic037 } from "../../../codecs/charsets.ts";
import { inferred, provisional } from "../../../codecs/evidence.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { flag, u16, u8, uint } from "../../../codecs/fields/integers.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { cdi, inCdi } from "./sources.ts";

const SECTION = "4.1.1.2.5.2.1, RCB, RCFM and WKFM";
const described = inCdi(SECTION);
const lostValues = provisional("the manual says what the byte must tell, and not how");

export const rcb = layout(
  "os3.rcb",
  { title: "MIRAM record control byte", source: lostValues, size: 1, sample: { keyed: true } },
  {
    deleted: flag("The slot holds no record", lostValues),
    unnamedHigh: uint(1, "Unused, so that no value is a letter or a space", lostValues),
    filler: flag("The slot fills a gap, and never held a record", lostValues),
    keyed: flag("The record is in the indexes", lostValues),
    unnamedLow: uint(4, "Unused", lostValues),
  },
);

export const recordDescriptor = layout(
  "os3.record-descriptor",
  { title: "Record descriptor word", source: cdi(SECTION), size: 4, sample: { length: 84 } },
  {
    length: u16("The record's length, with these four bytes", described),
    control: nested(rcb, "The record control byte, in a MIRAM file that has one", described),
    spare: u8("Unused", inferred("the manual gives this byte no use")),
  },
);

export const fixedSlot = layout(
  "os3.miram-fixed-slot",
  {
    title: "MIRAM slot of a fixed-length record with a control byte",
    source: cdi(SECTION),
    charset: ebcdic037,
    sample: { control: { keyed: true }, data: "00042 WASHER" },
  },
  { control: nested(rcb, rcb.title, described), data: content({ leaving: 0 }, "The record", described) },
);

export const variableSlot = layout(
  "os3.miram-variable-slot",
  {
    title: "MIRAM slot of a variable-length record",
    source: cdi(SECTION),
    charset: ebcdic037,
    sample: { descriptor: { length: 16 }, data: "00042 WASHER" },
  },
  {
    descriptor: nested(recordDescriptor),
    data: content({ leaving: 0 }, "The record, and then the rest of the slot", described),
  },
);
