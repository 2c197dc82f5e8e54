import { concatBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { iso646, sixbit } from "../../../codecs/charsets.ts";
import type { Probe } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { MARKS } from "../layouts/labels.ts";
import { firstStranger, shifted, SPACE } from "./characters.ts";
import { DEFAULT_POOL_SECTOR } from "./labels.ts";
import { looksSixBit } from "./pack.ts";
import { isInside, LINK_AT, MOST_SECTORS, parseLink, SECTOR } from "./sectors.ts";

/** A pack without our labels is judged by this many sectors from each of this many stretches. */
const SAMPLED = 16;
const STRETCHES = 32;
const FEWEST_LINKS = 4;

function bears({ payload }: Medium, sector: number, mark: string): boolean {
  const start = payload.read(sector * SECTOR, mark.length);
  return [iso646, sixbit].some((charset) => charset.decode(start) === mark);
}

/** The first sectors in use of each stretch. Most of a pack may be as formatting left it. */
function* sampledSectors({ payload }: Medium, count: number): Generator<Uint8Array> {
  const stretch = Math.max(SAMPLED, Math.ceil(count / STRETCHES));
  for (let first = 0; first < count; first += stretch) {
    const bytes = payload.read(first * SECTOR, stretch * SECTOR);
    for (let at = 0, taken = 0; at < bytes.length && taken < SAMPLED; at += SECTOR) {
      if (isFilledWith(bytes, bytes[at], at, at + SECTOR)) continue;
      taken++;
      yield bytes.slice(at, at + SECTOR);
    }
  }
}

/** Whether the sectors that are in use hold only the 64 characters, and many of them a link at one end. */
function hasLinkedSectors(medium: Medium): boolean {
  const count = medium.payload.size / SECTOR;
  if (!Number.isInteger(count) || count > MOST_SECTORS) return false;
  const sample = [...sampledSectors(medium, count)];
  const used = looksSixBit(concatBytes(sample)) ? sample.map((sector) => shifted(sector, SPACE)) : sample;
  return [0, LINK_AT].some((linkAt) => {
    const links = used.filter((sector) => firstStranger(sector) < 0).map((sector) => parseLink(sector, linkAt));
    const targets = new Set(links.filter((link) => isInside({ count }, link % MOST_SECTORS)));
    return targets.size >= Math.max(FEWEST_LINKS, used.length / 2);
  });
}

export function probe(medium: Medium): Probe {
  if (medium.kind !== "disk") return { confidence: 0, reason: "a System Ten pack is a disk" };
  if (bears(medium, 0, MARKS.volume)) return { confidence: 0.95, reason: `"${MARKS.volume}" at offset 0` };
  if (medium.payload.size % SECTOR === 0 && bears(medium, DEFAULT_POOL_SECTOR, MARKS.pool)) {
    return { confidence: 0.6, reason: `no volume label, but a pool label at offset ${DEFAULT_POOL_SECTOR * SECTOR}` };
  }
  if (hasLinkedSectors(medium)) {
    return {
      confidence: 0.3,
      reason: "linked sectors of 100 characters, without Platter's labels; try extract --salvage",
    };
  }
  return { confidence: 0, reason: `no "${MARKS.volume}" at offset 0, and no linked sectors of 100 characters` };
}
