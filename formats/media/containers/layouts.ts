import { observed } from "../../../codecs/evidence.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u8, uint, uintLittleEndian } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";

const simh = observed("tape images that SIMH's mtdump reads");
const hercules = observed("tape images that Hercules reads and writes");
const imageDisk = observed("ImageDisk files that libdsk reads");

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
    moreFlags: u8("Zero", hercules),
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
