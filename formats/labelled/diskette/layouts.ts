import { ebcdic037 } from "../../../codecs/charsets.ts";
import { observed } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { text } from "../../../codecs/fields/text.ts";
import { date, yymmdd } from "../../../codecs/forms/dates.ts";
import { layout } from "../../../codecs/layout.ts";

const seen = observed("a real 8-inch diskette");
const read = observed("AutoArchaeologist's reader for IBM GA21-9182 diskettes");

export const disketteVolumeLabel = layout(
  "diskette.vol1",
  {
    title: "IBM diskette volume label",
    source: seen,
    size: 80,
    charset: ebcdic037,
    sample: { serial: "IBMIRD", version: "W" },
  },
  {
    identifier: withDefault(text(4, "VOL1", seen), "VOL1"),
    serial: text(6, "Volume serial", seen),
    security: text(1, "Who may read the volume", read),
    reserved: text(13, "Reserved", read),
    system: text(13, "The system that wrote the label", read),
    owner: text(14, "Owner", read),
    moreReserved: text(20, "Reserved, but for a mark that more cylinders hold labels", read),
    surface: text(1, "Blank for one side, 2 for two, M for two at double density", read),
    arrangement: text(3, "Constraints on extents", read),
    sectorSize: text(1, "Blank for 128 bytes; 1, 2 or 3 for 256, 512 or 1024", read),
    sequenceCode: text(3, "The order in which the sectors were formatted", read),
    version: text(1, "W for IBM labels", seen),
  },
);

export const dataSetLabel = layout(
  "diskette.hdr1",
  {
    title: "IBM diskette data set label",
    source: seen,
    size: 80,
    charset: ebcdic037,
    sample: { name: "DATA", blockLength: "  080", first: "01001", last: "73026", endOfData: "01001" },
  },
  {
    identifier: withDefault(text(4, "HDR1, or DDR1 once deleted", seen), "HDR1"),
    reserved: text(1, "Reserved", seen),
    name: text(17, "Data set name", seen),
    blockLength: text(5, "Bytes in a block", seen),
    attribute: text(1, "Blank if each block is one record, B if several, R if records also span blocks", read),
    first: text(5, "First sector: cylinder (2 digits), head (1) and sector (2)", seen),
    sectorSize: text(1, "As in the volume label", read),
    last: text(5, "Last sector reserved", seen),
    format: text(1, "Blank or F for fixed records, V for variable, S for spanned", read),
    bypass: text(1, "B if an exchange skips this data set", read),
    security: text(1, "Who may read the data set", read),
    writeProtect: text(1, "P if it may not be changed", read),
    exchangeType: text(1, "Blank for basic exchange", read),
    multivolume: text(1, "C if it goes on on another diskette, L on the last of several", read),
    volumeSequence: text(2, "Which of those diskettes this is, from 1", read),
    created: date(text(6, "Creation date", read), yymmdd()),
    recordLength: text(4, "Bytes in a record; blank if as in a block", read),
    unusedBytes: text(5, "Bytes of the last block that hold no record", read),
    moreReserved: text(4, "Reserved; in ECMA-67 the first is B for blocked records", read),
    expires: date(text(6, "Expiry date", read), yymmdd()),
    verified: text(1, "Whether it has been verified or copied", read),
    organisation: text(1, "Blank or S for sequential", read),
    endOfData: text(5, "First unused sector", seen),
    lastReserved: text(1, "Reserved", seen),
  },
);
