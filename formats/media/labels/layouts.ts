import { ebcdic037 } from "../../../codecs/charsets.ts";
import { documented, inferred, manual, observed } from "../../../codecs/evidence.ts";
import { regraded, withDefault, type Fields, type InputsOf } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16, u8, uint } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { cyyddd, date } from "../../../codecs/forms/dates.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout, nested, type Layout } from "../../../codecs/layout.ts";

const seen = observed("IBM and ANSI labelled tapes, and Hercules's hetmap");
const usual = inferred("the usual place in ANSI labels; blank or zero on the tapes that were seen");
const inHetmap = observed("Hercules's hetmap; the tapes that were seen have no user label");
const numbering = documented(manual("Sperry Univac", "UP-8832")("4.6 and 4.10"));
/** No OS/3 tape has been seen. */
export const standardPlaces = inferred(
  "Sperry Univac UP-8832, 4.6 gives the labels; the places are those of IBM and ANSI tapes",
);
const fieldOrder = inferred("UP-8832, 4.10 gives both widths; the order is that of mention");

function label<F extends Fields>(name: string, title: string, sample: NoInfer<InputsOf<F>>, fields: F): Layout<F> {
  return layout(name, { title, source: seen, size: 80, charset: ebcdic037, sample }, fields);
}

export const volumeLabel = label(
  "tape.vol1",
  "Tape volume label",
  { serial: "TAPE01", owner: "ARCHIVE" },
  {
    identifier: withDefault(text(4, "VOL1", seen), "VOL1"),
    serial: text(6, "Volume serial", seen),
    security: text(1, "Who may read the volume", seen),
    reserved: text(26, "Reserved, or the name of the writing system", seen),
    ansiOwner: text(4, "In ANSI labels the owner starts here", usual),
    owner: text(10, "Owner", seen),
    moreReserved: text(28, "Reserved", seen),
    version: text(1, "Version of the ANSI standard; blank in IBM labels", seen),
  },
);

export const fileLabel1 = label(
  "tape.hdr1",
  "First file label: HDR1, EOF1 or EOV1",
  { name: "PAYROLL", serial: "TAPE01", volumeSequence: 1, fileSequence: 1, created: "1978-01-21", blockCount: 0 },
  {
    identifier: withDefault(text(4, "HDR1, EOF1 or EOV1", seen), "HDR1"),
    name: text(17, "File identifier", seen),
    serial: text(6, "Serial of the first volume of the set", seen),
    volumeSequence: digits(4, "Which section of the file this is, from 1", seen),
    fileSequence: digits(4, "The file's place in the set, from 1", seen),
    generation: digits(4, "Generation number", seen),
    version: digits(2, "Version of the generation", seen),
    created: date(text(6, "Creation date", seen), cyyddd()),
    expires: date(text(6, "Expiry date", seen), cyyddd()),
    security: text(1, "Who may read the file", seen),
    blockCount: digits(6, "Data blocks in this section; zero in HDR1", seen),
    system: text(13, "The system that wrote the file", seen),
    reserved: text(7, "Reserved; in IBM labels the last four are the millions of the block count", seen),
  },
);

export const fileLabel2 = label(
  "tape.hdr2",
  "Second file label: HDR2, EOF2 or EOV2",
  { format: "F", blockLength: 3200, recordLength: 80, blockAttribute: "B" },
  {
    identifier: withDefault(text(4, "HDR2, EOF2 or EOV2", seen), "HDR2"),
    format: enumeration(text(1, "Record format", seen), {
      F: "fixed",
      V: "variable",
      D: "decimal",
      S: "spanned",
      U: "undefined",
    }),
    blockLength: digits(5, "Greatest block length", seen),
    recordLength: digits(5, "Record length; for V and D the greatest, with its descriptor", seen),
    density: text(1, "IBM: recording density", seen),
    position: text(1, "IBM: 1 if the file came from another volume", seen),
    job: text(17, "IBM: job and step", seen),
    recording: text(2, "IBM: 7-track recording technique", seen),
    controlCharacter: text(1, "IBM: A or M if records start with a printer control character", seen),
    reserved: text(1, "Reserved", seen),
    blockAttribute: text(1, "IBM: B for blocked, S for spanned, R for both", seen),
    systemUse: text(11, "For the writing system", seen),
    prefixLength: digits(2, "ANSI: bytes before the first record of each block", seen),
    moreReserved: text(28, "Reserved; in IBM labels the last ten give a large block length", seen),
  },
);

export const userLabel = label(
  "tape.user-label",
  "User label, or any other",
  { identifier: "UHL1", data: "RUN 7" },
  {
    identifier: text(4, "Three letters, such as UHL or UTL, and the label's position", inHetmap),
    data: text(76, "Free", inHetmap),
  },
);

export const blockNumber = layout(
  "tape.block-number",
  { title: "OS/3 block number, before each block", source: numbering, size: 3, sample: { tapeMarks: 1, count: 5 } },
  {
    tapeMarks: uint(4, "Tape marks before this block", fieldOrder),
    count: uint(20, "Blocks and tape marks so far on the volume, this block included", fieldOrder),
  },
);

export const recordDescriptor = layout(
  "tape.record-descriptor",
  { title: "Descriptor of a V record or segment", source: seen, size: 4, sample: { length: 84 } },
  {
    length: u16("Bytes in the segment, these four included", seen),
    flags: group("Which part of a record follows", seen, {
      unused: uint(6, "Zero", seen),
      segment: enumeration(uint(2, "Segment code", seen), { 0: "whole", 1: "first", 2: "last", 3: "middle" }),
    }),
    reserved: u8("Zero", seen),
  },
);

function numbered<F extends Fields>(plain: Layout<F>): Layout {
  const { name, title, size, charset, declaration } = plain;
  const sample = { number: { count: 1 }, label: declaration.sample };
  return layout(
    name.replace(".", ".numbered-"),
    {
      title: `${title}, with an OS/3 block number`,
      source: standardPlaces,
      size: blockNumber.size + size,
      charset,
      sample,
    },
    {
      number: nested(blockNumber),
      label: group<Fields>(title, standardPlaces, regraded(plain.fields, standardPlaces)),
    },
  );
}

/** The 83-byte form of each label. */
export const numberedLabels: ReadonlyMap<Layout, Layout> = new Map(
  [volumeLabel, fileLabel1, fileLabel2, userLabel].map((plain: Layout) => [plain, numbered(plain)]),
);

export const labelLayouts: readonly Layout[] = [
  ...numberedLabels.keys(),
  ...numberedLabels.values(),
  blockNumber,
  recordDescriptor,
];
