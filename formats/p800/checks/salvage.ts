import type { Settings } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { detectForm } from "../volume/disc/detect.ts";
import type { Volume } from "../volume/model.ts";
import { openVolume } from "../volume/open.ts";
import { probe } from "../volume/probe.ts";
import { orderIn } from "../volume/settings.ts";

/** Counts every granule table as a file, whatever BITAB says; undefined if the medium shows no sign of this system. */
export function salvageVolume(medium: Medium, settings: Settings): Volume | undefined {
  const isKnown = probe(medium, settings).confidence > 0;
  // An image of any length may be part of a disc, but chance can make one table.
  if (!isKnown && (medium.kind === "tape" || detectForm(medium, orderIn(settings)).anchors < 2)) return undefined;
  return openVolume(medium, settings, true);
}
