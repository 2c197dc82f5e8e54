import { printable } from "../../../../codecs/json.ts";
import { volumeLabel } from "../../layouts/volume-label.ts";
import { rules } from "../../rules.ts";
import { GRANULE, SECTOR } from "../blocking.ts";
import { firstTrackSectors } from "../devices.ts";
import { labelledDirectory } from "../directory.ts";
import { formText } from "../form.ts";
import { hasDirectoryArithmetic, hasGeometryOf, VTOC_RECORD_LENGTH, type Label } from "../label.ts";
import { isWellFormed } from "../names.ts";
import { endOf, runText } from "../sector-runs.ts";
import type { Volume } from "../volume.ts";

const { offsets } = volumeLabel;

/** The label's wrong figure about the directory, as its offset and a sentence. */
function directoryFault({ directory, sectors }: Volume, label: Label): [number, string] | undefined {
  const { fsatBase, fsatSectors, directorySectors } = label;
  const { vtoc } = labelledDirectory(label);
  const says = `the label gives ${directorySectors} sectors from sector ${fsatBase} to the FSAT and VTOC, ${fsatSectors} of them to the FSAT`;
  if (directory === undefined) return [offsets.directorySectors, `${says}, which cannot be`];
  if (!hasDirectoryArithmetic(label) || directory.vtoc.base !== vtoc.base || directory.vtoc.length !== vtoc.length) {
    const isEndRight = endOf(directory.vtoc) === endOf(vtoc);
    const isStartRight = directory.vtoc.base === vtoc.base;
    const field = isEndRight ? "fsatSectors" : isStartRight ? "directorySectors" : "fsatBase";
    return [offsets[field], `${says}, but the VTOC lies in ${runText(directory.vtoc)}`];
  }
  if (endOf(vtoc) > sectors) return [offsets.directorySectors, `${says}, but the volume has only ${sectors}`];
  if (endOf(vtoc) % GRANULE === 0) return undefined;
  return [offsets.directorySectors, `${says}, so that the reserved area is no multiple of ${GRANULE} sectors`];
}

function checkDevice(volume: Volume, label: Label): void {
  const { device } = volume;
  const { deviceType, cylinders, tracks, sectorsPerTrack } = label;
  if (device?.type !== deviceType.code) {
    const known = deviceType.name === null ? "which is unknown" : `a ${deviceType.name}`;
    const instead = device === undefined ? "" : `; the image has the size of a ${device.name}`;
    volume.report(rules.labelDevice, offsets.deviceType, `the device type is ${deviceType.code}, ${known}${instead}`);
  } else if (device.isProvisional !== true && !hasGeometryOf(label, device)) {
    const [given, usual] = [
      `${cylinders} x ${tracks} x ${sectorsPerTrack}`,
      `${device.cylinders} x ${device.tracks} x ${device.sectorsPerTrack}`,
    ];
    volume.report(
      rules.labelDevice,
      offsets.cylinders,
      `the label gives ${given} sectors, but a ${device.name} has ${usual}`,
    );
  }
}

function checkImageSize(volume: Volume): void {
  const { disk, sizes, sectors } = volume;
  const largest = sizes[sizes.length - 1];
  if (disk.sectors < sizes[0]) {
    const message = `the image ends after ${disk.sectors} of the volume's ${sectors} sectors`;
    volume.report(rules.imageCut, disk.sectors * SECTOR, message);
  } else if (disk.sectors > largest) {
    volume.report(
      rules.imageLong,
      largest * SECTOR,
      `the image has ${disk.sectors} sectors, and the volume ${largest}`,
    );
  }
}

/** Checks the label and the image's size. Returns whether the label leads to the directory, so that the FSAT is known. */
export function checkLabel(volume: Volume): boolean {
  const { label, directory, device, rivalFactors } = volume;
  if (label === undefined) {
    const found =
      directory === undefined ? "no VTOC was found" : `a VTOC was found by its shape in ${runText(directory.vtoc)}`;
    volume.report(rules.labelLost, 0, `sector 0 holds no volume label; ${found}`);
    return false;
  }
  if (!isWellFormed(label.name)) {
    volume.report(rules.volumeName, offsets.name, `"${printable(label.name)}" is not a volume name`);
  }
  if (label.vtocRecordLength !== VTOC_RECORD_LENGTH) {
    const message = `the label gives VTOC records ${label.vtocRecordLength} bytes; they have ${VTOC_RECORD_LENGTH}`;
    volume.report(rules.labelArithmetic, offsets.vtocRecordLength, message, { cause: "record length" });
  }
  const fault = directoryFault(volume, label);
  if (fault !== undefined) volume.report(rules.labelArithmetic, ...fault);
  else if (
    device !== undefined &&
    device.isProvisional !== true &&
    volume.reserved.length > firstTrackSectors(device)
  ) {
    const message = `the reserved area takes ${volume.reserved.length} sectors, and track 0 has ${firstTrackSectors(device)}`;
    volume.report(rules.longReservedArea, offsets.directorySectors, message);
  }
  checkDevice(volume, label);
  checkImageSize(volume);
  if (rivalFactors.length > 0) {
    const message = `read with ${formText(volume.disk.form)}, but factor ${rivalFactors.join(" or ")} fits as well; --interlace chooses`;
    volume.report(rules.interlaceUncertain, offsets.format, message);
  }
  return fault === undefined;
}
