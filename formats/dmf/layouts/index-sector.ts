import { provisional } from "../../../codecs/evidence.ts";
import { area } from "../../../codecs/fields/area.ts";
import { group } from "../../../codecs/fields/group.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout } from "../../../codecs/layout.ts";
import { link, linkedSector } from "./sector.ts";
import { OURS } from "./sources.ts";

const { data: ROOM, link: POINTER } = linkedSector.sizes;
export const LONGEST_KEY = ROOM - POINTER;

const pointsBefore = provisional(
  "no index is described; with this pointer an insertion misleads _WRITE and gives status 4, as the manual says",
);

export function entriesPerSector(keyLength: number): number {
  return Math.floor(ROOM / (keyLength + POINTER));
}

const entries = array(
  { leaving: 0 },
  group("An entry; blank when not used", OURS, {
    key: text({ option: "keyLength" }, "A record's key", OURS),
    prior: digits(POINTER, "The sector that links to the record; ////// for the first record", pointsBefore),
  }),
);

export const indexSector = layout(
  "dmf.index-sector",
  {
    title: "Sector of an index",
    source: OURS,
    size: 100,
    options: { keyLength: { meaning: "Length of the index's keys", minimum: 1, maximum: LONGEST_KEY } },
    sample: {
      data: {
        entries: [
          { key: "A100", prior: "//////" },
          { key: "A140", prior: 6 },
        ],
      },
    },
    sampleOptions: { keyLength: 4 },
  },
  { data: area("Entries in key order", OURS, { size: ROOM, fill: 0x20, needs: ["keyLength"] }, { entries }), link },
);
