import type { Probe, System } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";
import { rules } from "./rules.ts";
import { DisketteSet } from "./set.ts";
import { identifierAt, labelCodeOf, volumeLabelOffset } from "./volume.ts";

/** Diskettes were sold with these labels, and other systems left them, so another system's own marks count for more. */
function probe(medium: Medium): Probe {
  if (medium.kind !== "disk") return { confidence: 0, reason: "this is not a disk" };
  const [offset, charset] = [volumeLabelOffset(medium), labelCodeOf(medium)];
  const missed = `there is no VOL1 at offset ${medium.fileOffset(offset)}`;
  if (charset === undefined) return { confidence: 0, reason: missed };
  if (identifierAt(medium, offset, charset) !== "VOL1")
    return { confidence: 0.4, reason: `${missed}, but HDR1 follows` };
  return { confidence: 0.55, reason: "VOL1 is in sector 7 of the index track" };
}

export const ibmDiskette: System = {
  name: "ibm-diskette",
  title: "IBM-labelled diskette",
  layouts: [disketteVolumeLabel, dataSetLabel],
  rules: Object.values(rules),
  settings: {
    open: {
      deletedLabels: {
        meaning: "Whether deleted IBM diskette labels that describe data count as files",
        choices: ["skip", "list"],
      },
    },
  },
  probe,
  open: (media, settings) => new DisketteSet(media, settings),
};
