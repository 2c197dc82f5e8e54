import type { Extent } from "../../media/source.ts";
import { diskRules } from "../checks/rules.ts";
import type { Placed } from "./files.ts";
import { addressText, sectorAddress } from "./geometry.ts";

/** Reports bytes of a file that the medium does not hold, and says how many of them that is. */
export function reportLacking({ pack }: Placed, file: string, spans: readonly Extent[]): "none" | "some" | "all" {
  const { surface } = pack;
  const lacking = spans.find(({ offset, length }) => surface.lacks(offset, length));
  if (lacking === undefined) return "none";
  const message = `${file} uses ${addressText(sectorAddress(lacking.offset))}, which is not wholly in the image`;
  pack.report(diskRules.dataMissing, lacking.offset, message, { file });
  return spans.every(({ offset, length }) => surface.extentsOf(offset, length).length === 0) ? "all" : "some";
}
