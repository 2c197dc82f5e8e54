import { observed } from "../../../codecs/evidence.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u8, uint, uintLittleEndian } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";

const simh = observed("tape images that SIMH's mtdump reads");
const hercules = observed("tape images that Hercules reads and writes");
const imageDisk = observed("ImageDisk files that libdsk reads");
const teledisk = observed("real Teledisk files, and Dunfield and Ogden's Teledisk Image File Format Notes");

export const simhLength = layout(
  "media.simh-length",
  { title: "SIMH length word, before and after each block", source: simh, size: 4, sample: { length: 80 } },
  {
    length: uintLittleEndian(24, "Bytes in the block, without the pad byte", simh),
    kind: enumeration(u8("What the word stands for", simh), { 0x00: "good", 0x80: "error", 0xff: "marker" }),
  },
);

export const awsHeader = layout(
  "media.aws-header",
  {
    title: "AWS and HET chunk header",
    source: hercules,
    size: 6,
    sample: { length: 80, flags: { startsBlock: true, endsBlock: true } },
  },
  {
    length: uintLittleEndian(16, "Bytes stored in this chunk", hercules),
    previous: uintLittleEndian(16, "Bytes stored in the chunk before", hercules),
    flags: group("What the chunk is", hercules, {
      startsBlock: flag("First chunk of a block", hercules),
      tapeMark: flag("A tape mark", hercules),
      endsBlock: flag("Last chunk of a block", hercules),
      unused: uint(3, "Zero", hercules),
      compression: enumeration(uint(2, "How the whole block is compressed", hercules), {
        0: "none",
        1: "zlib",
        2: "bzip2",
      }),
    }),
    moreFlags: u8("Zero; 80 hex on a Bus-Tech tape marks a zlib block", hercules),
  },
);

export const imdTrackHeader = layout(
  "media.imd-track",
  { title: "ImageDisk track header", source: imageDisk, size: 5, sample: { cylinder: 1, sectors: 26 } },
  {
    mode: enumeration(u8("Data rate and recording method", imageDisk), {
      0: "500 kbps FM",
      1: "300 kbps FM",
      2: "250 kbps FM",
      3: "500 kbps MFM",
      4: "300 kbps MFM",
      5: "250 kbps MFM",
      6: "1000 kbps FM",
      9: "1000 kbps MFM",
    }),
    cylinder: u8("Physical cylinder", imageDisk),
    side: group("The head, and which maps follow the sector numbers", imageDisk, {
      cylinderMap: flag("Each sector's own cylinder number follows", imageDisk),
      headMap: flag("Each sector's own head number follows", imageDisk),
      head: uint(6, "Physical head", imageDisk),
    }),
    sectors: u8("Sectors on the track", imageDisk),
    sizeCode: u8("A sector has 128 bytes, doubled this many times; 255 means a table of sizes", imageDisk),
  },
);

export const td0Header = layout(
  "media.td0-header",
  { title: "Teledisk file header", source: teledisk, size: 12, sample: { signature: "TD", version: 21, sides: 2 } },
  {
    signature: text(2, "TD, or td if all that follows the header is compressed", teledisk),
    sequence: u8("Zero", teledisk),
    setMark: u8("The same in all the files of one disk", teledisk),
    version: u8("Ten times the version; from 20 on, compression is LZH and not LZW", teledisk),
    density: u8("0, 1, 2 or 4 for 250, 300, 500 or 1000 kbps; 80 hex more for FM", teledisk),
    drive: u8("The kind of drive", teledisk),
    stepping: u8("0 for single steps, 1 for double; 80 hex more if a comment follows", teledisk),
    dosOnly: u8("Not zero if sectors that DOS had not allocated were skipped", teledisk),
    sides: u8("1, or anything else for two", teledisk),
    checksum: uintLittleEndian(16, "CRC of the bytes before, by the polynomial A097", teledisk),
  },
);

export const td0TrackHeader = layout(
  "media.td0-track",
  { title: "Teledisk track header", source: teledisk, size: 4, sample: { sectors: 9, cylinder: 1 } },
  {
    sectors: u8("Sectors that follow; 255 ends the file", teledisk),
    cylinder: u8("Physical cylinder", teledisk),
    head: u8("Physical head; 80 hex more for FM", teledisk),
    checksum: u8("Low byte of the CRC of the bytes before", teledisk),
  },
);

export const td0SectorHeader = layout(
  "media.td0-sector",
  { title: "Teledisk sector header", source: teledisk, size: 6, sample: { cylinder: 1, number: 1, sizeCode: 2 } },
  {
    cylinder: u8("The cylinder that the sector bears", teledisk),
    head: u8("The head that it bears", teledisk),
    number: u8("Its number", teledisk),
    sizeCode: u8("It has 128 bytes, doubled this many times", teledisk),
    flags: u8("In hex: 2 read with an error, 4 deleted, 10 skipped, 20 no data, 40 no header of its own", teledisk),
    checksum: u8("Low byte of the CRC of its data, or of the bytes before if it has none", teledisk),
  },
);
