import type { Probe } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { detectFraming } from "./detect.ts";
import { findDirectory, NEAR_THE_LABEL } from "./directory.ts";
import { LogicalDisk } from "./disk.ts";
import { labelState, readLabel, VTOC_RECORD_LENGTH } from "./label.ts";
import { runText } from "./sector-runs.ts";

/** Knows a volume by its label's arithmetic or, with the label lost, by the shape of its VTOC. */
export function probe(medium: Medium): Probe {
  if (medium.kind !== "disk") return { confidence: 0, reason: "TOSS volumes are disks, and this is a tape" };
  const { size } = medium.payload;
  if (size < volumeLabel.size) {
    return {
      confidence: 0,
      reason: `the data ends at offset ${size}, and a volume label has ${volumeLabel.size} bytes`,
    };
  }
  const disk = new LogicalDisk(medium, detectFraming(medium));
  const label = readLabel(disk);
  const state = labelState(label, disk.sectors);
  if (state === "sound") return { confidence: 1, reason: "the figures in the volume label add up" };
  if (state === "damaged") return { confidence: 0.7, reason: "most of the figures in the volume label add up" };
  const directory = findDirectory(disk, undefined, NEAR_THE_LABEL);
  if (directory !== undefined) {
    return { confidence: 0.4, reason: `there is no label at offset 0, but a VTOC in ${runText(directory.vtoc)}` };
  }
  const missed =
    label.vtocRecordLength === VTOC_RECORD_LENGTH
      ? "the figures in the volume label at offset 0 do not add up"
      : `the VTOC record length at offset ${volumeLabel.offsets.vtocRecordLength} is ${label.vtocRecordLength}, not ${VTOC_RECORD_LENGTH}`;
  return { confidence: 0, reason: missed };
}
