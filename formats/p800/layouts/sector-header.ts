import { inferred } from "../../../codecs/evidence.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { u16, uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inTapeReader } from "./evidence.ts";

export const headerFields = {
  cylinder: u16("Cylinder number", inferred("0 in a real label, and 3 in a real data sector")),
  flags: uint(3, "Flags of unknown meaning", inTapeReader),
  used: uint(13, "Data bytes in use", inTapeReader),
};

export const sectorHeader = layout(
  "p800.sector-header",
  { title: "The two words that open every sector", source: inTapeReader, size: 4, sample: { cylinder: 3, used: 398 } },
  headerFields,
);

export const HEADER_SIZE: number = sectorHeader.size;
export const DATA_SIZE = 400;
/** The header and the data: all of a sector that is known to matter. */
export const SECTOR_CORE: number = HEADER_SIZE + DATA_SIZE;
/** As the drive records it: 205 words. */
export const SECTOR_SIZE = 410;
export const SECTORS_IN_GRANULE = 8;

/** What the layouts of whole sectors share: images and tapes store a sector in 404, 410 or 512 bytes. */
export const wholeSector = {
  size: { option: "sectorSize", default: SECTOR_SIZE },
  options: { sectorSize: { meaning: "Bytes in a stored sector; 410 by default", minimum: SECTOR_CORE, maximum: 512 } },
};

export const spareWords = bytes(
  { leaving: 0 },
  "The rest of the sector, of no known use",
  inferred("what the header and the data leave of the 205 words in Theo Engel's description of the drives"),
);
