import { packingNamed, packings, type Packing } from "../../../codecs/words36.ts";
import type { Probe, Settings } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { otherKindOf } from "./flat-files.ts";
import { flatFraming, scoreOf, tapeFramings, type Framing } from "./framing.ts";
import { startsWithHeaderLabel } from "./tape-files.ts";

/** Enough to pass a label, a damaged file and its trailer. */
const TAPE_FILES_PROBED = 6;

function framingsOf(medium: Medium, packing: Packing): Iterable<Framing> {
  return medium.kind === "tape" ? tapeFramings(medium, packing) : [flatFraming(medium, packing)];
}

/** A label, a preamble or the start of a frozen or Huffman file counts for one. */
function soundBlocks(medium: Medium, packing: Packing): number {
  const hasOwnMark =
    medium.kind === "tape" ? startsWithHeaderLabel(medium, packing) : otherKindOf(medium, packing) !== undefined;
  let [blocks, files] = [hasOwnMark ? 1 : 0, 0];
  for (const framing of framingsOf(medium, packing)) {
    blocks += scoreOf(framing);
    if (++files === TAPE_FILES_PROBED) break;
  }
  return blocks;
}

/** The packing that the settings name, or else the one that shows the most sound blocks. */
export function detect(medium: Medium, settings: Settings): { packing: Packing; blocks: number } {
  const candidates = settings.packing === undefined ? packings : [packingNamed(settings.packing)];
  return candidates
    .map((packing) => ({ packing, blocks: soundBlocks(medium, packing) }))
    .reduce((best, next) => (next.blocks > best.blocks ? next : best));
}

export function probe(medium: Medium, settings: Settings): Probe {
  const { packing, blocks } = detect(medium, settings);
  if (blocks === 0) return { confidence: 0, reason: "no block control word at offset 0 is followed by sound records" };
  if (blocks < 1) return { confidence: 0.3, reason: `it starts like a damaged first block, as ${packing.name}` };
  return { confidence: blocks > 1 ? 0.9 : 0.6, reason: `its control words or labels are sound, as ${packing.name}` };
}
