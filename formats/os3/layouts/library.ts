import { ebcdic037 } from "../../../codecs/charsets.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u16, u24, u8 } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { date, yymmdd } from "../../../codecs/forms/dates.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { namesByCode } from "./codes.ts";
import { inLibraryReader, unread } from "./sources.ts";

export const DIRECTORY_ENTRIES = 19;

export const entryTypes = {
  deleted: 0x00,
  entry: 0x04,
  "control section": 0x08,
  object: 0x80,
  phase: 0x90,
  "group start": 0xa0,
  "end of file": 0xa1,
  "proc name": 0xa2,
  proc: 0xa3,
  source: 0xa4,
  "group end": 0xa8,
  "block module": 0xb0,
} as const;

export const lineTypes = { line: 0x24, "compressed line": 0x25 } as const;

const seen = inLibraryReader;
const common = { source: seen, charset: ebcdic037 };
const blockHeader = {
  number: u24("The block's place in its partition, from 1", seen),
  used: u8("Bytes in use after this header", seen),
  check: u8("Check byte, whose algorithm is unknown", seen),
};
const recordHeader = {
  length: u8("Bytes after the type", seen),
  type: enumeration(u8("The kind of record", seen), namesByCode({ ...entryTypes, ...lineTypes })),
};

export const directoryEntry = layout(
  "os3.sat-directory-entry",
  {
    ...common,
    title: "SAT library directory entry",
    size: 13,
    sample: { name: "PAYCALC", type: "source", block: 1, offset: 5 },
  },
  {
    name: text(8, "The module's name", seen),
    type: enumeration(u8("What the name stands for", seen), namesByCode(entryTypes)),
    block: u24("The text block in which the module starts", seen),
    offset: u8("Where it starts in that block, counting the block's header", seen),
  },
);

export const directoryBlock = layout(
  "os3.sat-directory-block",
  {
    ...common,
    title: "SAT library directory block",
    size: 256,
    sample: {
      number: 1,
      used: 26,
      entries: [directoryEntry.declaration.sample, { name: "ENDLIB", type: "end of file" }],
    },
  },
  { ...blockHeader, entries: array(DIRECTORY_ENTRIES, nested(directoryEntry)), spare: bytes(4, "Unused", unread) },
);

export const libraryBlock = layout(
  "os3.sat-block",
  {
    ...common,
    title: "SAT library block",
    size: 256,
    sample: { number: 1, used: 5, data: { hex: "0324c5d5c4".padEnd(502, "0") } },
  },
  { ...blockHeader, data: content(251, "Directory entries or text records, then unused bytes", seen) },
);

export const textRecord = layout(
  "os3.sat-text-record",
  { ...common, title: "SAT library text record", sample: { type: "line", data: "         END" } },
  { ...recordHeader, data: content({ from: "length" }, "A line, or pieces of one, or a module's own data", seen) },
);

export const moduleHeader = layout(
  "os3.sat-module-header",
  {
    ...common,
    title: "The record that opens a source or proc module",
    size: 58,
    sample: { length: 56, type: "source", name: "PAYCALC", date: "1980-04-09", time: "1430", comment: "WEEKLY RUN" },
  },
  {
    ...recordHeader,
    unknown2: bytes(1, "Unknown", unread),
    flags: u16("Flags, whose meanings are unknown", seen),
    unknown5: bytes(9, "Unknown", unread),
    name: text(8, "The module's name", seen),
    date: date(bytes(3, "The date, two decimal digits a byte", seen), yymmdd()),
    time: bytes(2, "Hours and minutes, two decimal digits a byte", seen),
    unknown27: bytes(1, "Unknown", unread),
    comment: text(30, "Comment", seen),
  },
);
