import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Findings } from "../../media/findings.ts";
import { numberIn } from "../../media/labels/label.ts";
import type { DataSetPart } from "./data-set.ts";
import { dataSetLabel } from "./layouts.ts";
import { rules } from "./rules.ts";
import { volumeLabelOffset, type Diskette } from "./volume.ts";

export interface DataSet {
  readonly name: string;
  readonly parts: readonly DataSetPart[];
  readonly isDeleted: boolean;
}

export function sequenceOf({ label }: DataSetPart): number {
  return label.multivolume === "" ? 1 : (numberIn(label.volumeSequence) ?? 1);
}

export function checkIndexTrack({ disk, volumeLabel, slots }: Diskette, findings: Findings): void {
  if (volumeLabel === undefined) findings.add(rules.noVolumeLabel, disk, volumeLabelOffset(disk), "there is no VOL1");
  for (const { offset, label } of slots) {
    const bytes = disk.payload.read(offset, dataSetLabel.size);
    // Deleting a label overwrites only its first character, and an unused one may be just that character.
    if (label.identifier === "HDR1" || label.identifier.startsWith("D") || isFilledWith(bytes, bytes[0])) continue;
    findings.add(
      rules.notALabel,
      disk,
      offset,
      "a sector that is kept for labels holds something else, and is skipped",
    );
  }
}

export function checkDataSet({ name, parts }: DataSet, findings: Findings): void {
  const where = { file: name };
  for (const part of parts) {
    const { diskette, offset, label, fault } = part;
    const { disk } = diskette;
    if (fault !== undefined) findings.add(rules.badExtent, disk, offset + dataSetLabel.offsets.first, fault, where);
    if (part.statedLength === undefined) {
      const message = `the block length is "${label.blockLength}"`;
      findings.add(rules.badLength, disk, offset + dataSetLabel.offsets.blockLength, message, where);
    }
    if (part.endOfData > Math.max(disk.payload.size, part.extent.offset)) {
      const message = `the image ends ${part.endOfData - disk.payload.size} bytes before its data does`;
      findings.add(rules.cutShort, disk, disk.payload.size, message, where);
    }
    if ((part === parts[0] && sequenceOf(part) > 1) || (part === parts.at(-1) && label.multivolume === "C")) {
      findings.add(rules.otherVolume, disk, offset, "part of it is on a diskette that was not given", where);
    }
  }
}

export function checkOverlaps(dataSets: readonly DataSet[], findings: Findings): void {
  const claims = dataSets.flatMap(({ name, parts }) => parts.map((part) => ({ name, ...part })));
  for (const [index, { name, diskette, extent, offset }] of claims.entries()) {
    const rival = claims.slice(0, index).find((other) => {
      const end = Math.min(extent.offset + extent.length, other.extent.offset + other.extent.length);
      return other.diskette === diskette && Math.max(extent.offset, other.extent.offset) < end;
    });
    if (rival === undefined) continue;
    findings.add(rules.overlap, diskette.disk, offset, `the extent of ${name} overlaps that of ${rival.name}`, {
      file: name,
    });
  }
}
