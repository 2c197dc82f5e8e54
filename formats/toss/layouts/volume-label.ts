import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u16, u8 } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

const figure = inSection("3.4.1");

export const volumeLabel = layout(
  "toss.volume-label",
  {
    title: "Volume label, at the start of sector 0",
    source: m23a("3.4.1"),
    size: 50,
    sample: {
      name: "DEMO01",
      directorySectors: 8,
      fsatBase: 4,
      cylinders: 77,
      tracks: 1,
      sectorsPerTrack: 13,
      release: "TOSS REL 12.00",
      fsatSectors: 3,
      deviceType: "PTS6879",
    },
  },
  {
    name: text(6, "Volume name", figure),
    directorySectors: u16("Sectors that the FSAT and the VTOC take together", figure),
    unused: bytes(2, "Not used", figure),
    fsatBase: u16("First sector of the FSAT", figure),
    vtocRecordLength: withDefault(u16("Length of a VTOC record without its status byte", figure), 41),
    number12nc: text(12, "Philips 12NC part number of the disk", figure, { pad: 0 }),
    cylinders: u16("Cylinders open to the user", figure),
    tracks: u16("Tracks in a cylinder", figure),
    sectorsPerTrack: u16("Logical sectors in a track", figure),
    release: text(14, "TOSS release and level; the manual's wording is longer than the field", figure),
    fsatSectors: u16("Sectors that the FSAT takes", figure),
    format: u8("Interlace pattern; no value is known, and we write 0", figure),
    deviceType: enumeration(u8("Kind of drive", figure), {
      1: "PTS6875",
      2: "PTS6876",
      3: "PTS8863",
      4: "PTS6877",
      5: "PTS6961",
      6: "CMOS",
      7: "PTS6872",
      8: "PTS6879",
      9: "PTS6791",
      10: "MEMORY",
    }),
  },
);
