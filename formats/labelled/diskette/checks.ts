import { isFilledWith } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import { zeroedRecords } from "../../access/zeroed-records.ts";
import type { Findings, Rule } from "../../media/findings.ts";
import { damageIn } from "../../media/flaws.ts";
import { sequenceOf, type DataSet, type DataSetPart } from "./data-set.ts";
import { isBlank } from "./error-map.ts";
import { INDEX_TRACK, SLOT } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import { blocksIn, type DataSetRecords } from "./records.ts";
import { rules } from "./rules.ts";
import { volumeLabelOffset, type Diskette, type LabelSlot } from "./volume.ts";

type Report = (rule: Rule, offset: number, message: string) => void;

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

/**
 * Some programs leave unused labels as zeroes. So one is taken for lost only if it is unlike the other unused ones, or
 * comes before them all or before a live one, and there is data that no label claims.
 */
export function checkZeroedLabels(diskette: Diskette, parts: readonly DataSetPart[], findings: Findings): void {
  const { disk, indexBytes, geometry } = diskette;
  const slots = diskette.slots.filter(({ offset }) => offset < INDEX_TRACK.sectors * SLOT);
  const isLive = ({ label }: LabelSlot): boolean => label.identifier === "HDR1";
  const zeroed = slots.filter(
    ({ offset }) => isFilledWith(disk.payload.read(offset, SLOT), 0) && !damageIn(disk, offset, SLOT),
  );
  const [first] = zeroed;
  const isOdd = 2 * zeroed.length < slots.filter((slot) => !isLive(slot)).length;
  if (first === undefined || !(isOdd || first === slots[0] || slots.slice(slots.indexOf(first)).some(isLive))) return;
  const isClaimed = (at: number): boolean =>
    parts.some(({ extent }) => at >= extent.offset && at < extent.offset + extent.length);
  for (let at = indexBytes; at < disk.payload.size; at += geometry.sectorSize) {
    if (isClaimed(at) || isBlank(disk, at, geometry.sectorSize)) continue;
    const message = `a sector for a label is all zeroes, and the data at offset ${disk.fileOffset(at)} is in no data set; --salvage gives it`;
    return findings.add(rules.zeroedLabel, disk, first.offset, message);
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
      findings.add(rules.cutShort, disk, disk.payload.size, message, { ...where, lost: {} });
    }
    if (!["", "F", "V", "S"].includes(label.format)) {
      const message = `the record format "${label.format}" is not known`;
      findings.add(rules.unknownFormat, disk, offset + dataSetLabel.offsets.format, message, where);
    }
    const number = sequenceOf(part);
    const due = index === 0 ? undefined : sequenceOf(parts[index - 1]);
    if (number !== undefined && due !== undefined && number > due + 1) {
      const message = `this is diskette ${number}, and diskette ${due + 1} was not given; its records are missing`;
      findings.add(rules.missingVolume, disk, offset, message, { ...where, lost: {} });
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

/** A reused diskette has old data anywhere, but what a drive writes is padded with zeroes to the sector's end. */
function checkBlockLength(part: DataSetPart, report: Report): void {
  const { diskette, endOfData, blockLength, recordLength, kind, isSpanned } = part;
  const { disk, charset, geometry } = diskette;
  const stride = Math.ceil(blockLength / geometry.sectorSize) * geometry.sectorSize;
  const isText = (code: number): boolean => code !== charset.space && charset.isPrintable(code);
  for (const { offset, length } of blocksIn(part)) {
    const slack = disk.payload.read(offset + blockLength, stride - blockLength);
    const isLastAndShort = length < blockLength && offset + length < disk.payload.size;
    const left = kind === "F" && !isSpanned && isLastAndShort ? length % recordLength : 0;
    if (left > 0)
      report(rules.partBlock, endOfData, `the last ${left} bytes make no record of ${recordLength}, and are left out`);
    else if (slack[0] !== 0 && slack.at(-1) === 0 && slack.some(isText))
      report(
        rules.pastLength,
        offset + blockLength,
        `text follows the ${blockLength} bytes of a block, and is left out`,
      );
  }
}

/** Data that goes on past the stated end, and stops before the extent does. */
function checkEndOfData(
  { diskette: { disk, geometry }, extent, endOfData, blockLength }: DataSetPart,
  report: Report,
): void {
  const end = Math.min(extent.offset + extent.length, disk.payload.size);
  let at = endOfData;
  while (at < end && !isBlank(disk, at, Math.min(blockLength, geometry.sectorSize))) at += geometry.sectorSize;
  if (at === endOfData || at >= end) return;
  const count = plural((at - endOfData) / geometry.sectorSize, "sector");
  report(rules.pastEnd, endOfData, `data in ${count} past its end is left out; \`platter extract --salvage\` gives it`);
}

export function checkAgainstData({ name: file, parts }: DataSet, findings: Findings): void {
  for (const part of parts) {
    const report: Report = (rule, offset, message) => findings.add(rule, part.diskette.disk, offset, message, { file });
    checkBlockLength(part, report);
    checkEndOfData(part, report);
  }
}

/** A container that marks the sectors that failed has zeroes only where they were read, as a real diskette shows. */
export function checkZeroedRecords(file: string, read: () => Iterable<DataSetRecords>, findings: Findings): void {
  const mayBeUnread = ({ isDeleted, extents }: DataSetRecords): boolean =>
    !isDeleted && !extents[0].medium.container.marksDamage;
  const zeroed = zeroedRecords(() => [...read()].filter(mayBeUnread));
  if (zeroed === undefined) return;
  const { first, run, message } = zeroed;
  const [{ medium, offset }] = run.extents;
  findings.add(rules.zeroedRecords, medium, offset + (first - run.number) * run.stride, message, { file });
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
