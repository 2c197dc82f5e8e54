import type { Probe } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { firstDumpBlock } from "./dump-surface.ts";
import { packSize, packTypes, VOL1_OFFSET } from "./geometry.ts";
import { ImageSurface } from "./surface.ts";
import { hasVol1, linkedFormat4 } from "./vtoc.ts";

/** Whether a medium is a pack's image or its dump tape. */
export function probe(medium: Medium): Probe {
  if (medium.kind === "tape") {
    const block = firstDumpBlock(medium);
    if (block === undefined) return { confidence: 0, reason: "no block near offset 0 starts a track of a disk dump" };
    return { confidence: 0.99, reason: `block ${block + 1} starts a track of a disk dump` };
  }
  const surface = new ImageSurface(medium);
  const [hasLabel, hasVtoc] = [hasVol1(surface), linkedFormat4(surface) !== undefined];
  const type = packTypes.find((each) => packSize(each) === surface.size);
  const lacking = `there is no EBCDIC VOL1 label at offset ${VOL1_OFFSET}`;
  if (hasLabel && hasVtoc) return { confidence: 1, reason: "VOL1 points to a format 4 label" };
  if (hasLabel) return { confidence: 0.6, reason: `VOL1 is at offset ${VOL1_OFFSET}, but points to no format 4 label` };
  if (hasVtoc) return { confidence: 0.3, reason: `${lacking}, but that sector points to a format 4 label` };
  return type === undefined
    ? { confidence: 0, reason: lacking }
    : { confidence: 0.2, reason: `${lacking}, but the size is an ${type.name}'s` };
}
