import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { inferred } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { area } from "../../../codecs/fields/area.ts";
import { group } from "../../../codecs/fields/group.ts";
import { digits } from "../../../codecs/fields/interpreted.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { link, linkedSector } from "./sector.ts";
import { OURS } from "./sources.ts";

const { data: ROOM, link: POINTER } = linkedSector.sizes;
export const LONGEST_KEY = ROOM - POINTER;

const pointsBefore = inferred("a record inserted in front of an indexed one misleads _WRITE and gives status 4");

interface Entry {
  key: string;
  prior: number | string;
}
type Entries = Field<Entry[], readonly Partial<Entry>[]>;

export function entriesPerSector(keyLength: number): number {
  return Math.floor(ROOM / (keyLength + POINTER));
}

function entriesOf(keyLength: number, count: number = entriesPerSector(keyLength)): Entries {
  const key = text(keyLength, "A record's key", OURS);
  const prior = digits(POINTER, "The sector that links to the record; ////// for the first record", pointsBefore);
  return array(count, group("An entry; blank when not used", OURS, { key, prior }));
}

const byKeyLength: Entries[] = [];

function entriesFor({ keyLength }: LayoutOptions): Entries {
  if (keyLength === undefined) throw new EncodeError("cannot be placed without --key-length");
  return (byKeyLength[Number(keyLength)] ??= entriesOf(Number(keyLength)));
}

const entries: Entries = {
  ...entriesOf(LONGEST_KEY, entriesPerSector(1)),
  bits: undefined,
  shape: { kind: "custom", label: "as many entries, each a key and a disc address, as fit" },
  read: (from) => entriesFor(from.options).read(from),
  write: (to, value) => entriesFor(to.options).write(to, value),
};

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
