import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Findings } from "../../media/findings.ts";
import { sequenceOf, type DataSet } from "./data-set.ts";
import { dataSetLabel } from "./layouts.ts";
import { rules } from "./rules.ts";
import { volumeLabelOffset, type Diskette } from "./volume.ts";

function checkErrorMap({ disk, errorMap, mayHoldBadCylinders, skipped }: Diskette, findings: Findings): void {
  const { offset, badCylinders, hasRelocations } = errorMap;
  if (hasRelocations)
    findings.add(rules.relocated, disk, offset, "some sectors were moved elsewhere, and are not read from there");
  if (!mayHoldBadCylinders) return;
  const reading = skipped.length > 0 ? "hold it, so later cylinders are read one further on" : "leave it out";
  findings.add(
    rules.badCylinder,
    disk,
    offset,
    `cylinder ${badCylinders.join(" and ")} is bad; the image is taken to ${reading}`,
  );
}

export function checkIndexTrack(diskette: Diskette, findings: Findings): void {
  const { disk, volumeLabel, slots } = diskette;
  checkErrorMap(diskette, findings);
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
  for (const [index, part] of parts.entries()) {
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
    if (!["", "F", "V", "S"].includes(label.format)) {
      const message = `the record format "${label.format}" is not known`;
      findings.add(rules.unknownFormat, disk, offset + dataSetLabel.offsets.format, message, where);
    }
    const number = sequenceOf(part);
    const due = index === 0 ? undefined : sequenceOf(parts[index - 1]);
    if (number !== undefined && due !== undefined && number > due + 1) {
      const message = `this is diskette ${number}, and diskette ${due + 1} was not given; its records are missing`;
      findings.add(rules.missingVolume, disk, offset, message, where);
    }
    if (index > 0 && number === undefined && label.multivolume === "C") {
      findings.add(
        rules.order,
        disk,
        offset,
        "its diskettes have no numbers, and are joined in the order given",
        where,
      );
    }
    const isLater = number === undefined ? label.multivolume === "L" : number > 1;
    if ((index === 0 && isLater) || (part === parts.at(-1) && label.multivolume === "C")) {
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
