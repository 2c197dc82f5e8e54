import { bytes } from "../../../codecs/fields/bytes.ts";
import { u16, u8 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inEmulator, unread } from "./sources.ts";

const seen = inEmulator("DmpRstFrm.pas");

export const dumpHeader = layout(
  "os3.dump-header",
  {
    title: "What comes before each track on a disk dump tape",
    source: seen,
    size: 50,
    sample: { length: 10290, sectors: 40, head: 1 },
  },
  {
    length: u16("Bytes in this header and its sectors, which may run on into later blocks", seen),
    unknown2: bytes(5, "Unknown", unread),
    sectors: u8("Sectors that follow, from sector 1", seen),
    unknown8: bytes(2, "Unknown", unread),
    head: u8("Head", seen),
    unknown11: bytes(1, "Unknown", unread),
    cylinder: u16("Cylinder", seen),
    rest: bytes(36, "Unknown", unread),
  },
);
