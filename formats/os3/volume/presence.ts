import type { Extent } from "../../media/source.ts";
import { rules } from "../rules.ts";
import type { Placed } from "./files.ts";
import { addressText, runEnd, sectorAddress, TRACK } from "./geometry.ts";
import type { Surface } from "./surface.ts";

/** How many of some bytes the medium does not hold. */
export function lackOf(surface: Surface, spans: readonly Extent[]): "none" | "some" | "all" {
  if (!spans.some(({ offset, length }) => surface.lacks(offset, length))) return "none";
  return spans.every(({ offset, length }) => surface.extentsOf(offset, length).length === 0) ? "all" : "some";
}

/** Reports bytes of a file that the medium does not hold, and says whether there are any. */
export function reportLacking({ pack, section }: Placed, file: string, spans: readonly Extent[]): boolean {
  const { surface } = pack;
  const lacking = spans.find(({ offset, length }) => surface.lacks(offset, length));
  if (lacking === undefined) return false;
  // Opening has reported an image that ends inside the file.
  if (surface.medium.kind === "disk" && section.extents.some((run) => runEnd(run) * TRACK > surface.size)) return true;
  const message = `${file} uses ${addressText(sectorAddress(lacking.offset))}, which is not wholly in the image`;
  pack.report(rules.dataMissing, lacking.offset - (lacking.offset % TRACK), message, { file, lost: {} });
  return true;
}
