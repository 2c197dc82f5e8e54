import { iso646 } from "../../../codecs/charsets.ts";
import type { Value } from "../../../codecs/layout.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { deviceOfType, DEVICES, sizesOf, type Device } from "./devices.ts";
import type { LogicalDisk } from "./disk.ts";
import { isWellFormed } from "./names.ts";

export type Label = Value<typeof volumeLabel>;

export const VTOC_RECORD_LENGTH = vtocRecord.size - vtocRecord.sizes.status;
const LARGEST_DEVICE = Math.max(...DEVICES.map((device) => device.sectors));

export function readLabel(disk: LogicalDisk, charset: string = iso646.name): Label {
  return volumeLabel.decode(disk.read(0, volumeLabel.size), 0, { charset });
}

function labelSectors({ cylinders, tracks, sectorsPerTrack }: Label): number {
  return cylinders * tracks * sectorsPerTrack;
}

/** The device that the label names or, failing that, the one of the image's size. */
export function deviceOf(label: Label, present: number): Device | undefined {
  const named = deviceOfType(label.deviceType.code, label.sectorsPerTrack);
  if (named !== undefined && (named.isProvisional === true || labelSectors(label) === present)) return named;
  const sized = DEVICES.filter((device) => device.isProvisional !== true && sizesOf(device).includes(present));
  if (named !== undefined && hasGeometryOf(label, named)) return named;
  return sized.find((device) => device.type === named?.type) ?? sized[0] ?? named;
}

/** Whether the label's figures are the device's. The manual's own misprints count as right. */
export function hasGeometryOf(label: Label, device: Device): boolean {
  const isCylinders = label.cylinders === device.cylinders || (device.name === "PTS8863" && label.cylinders === 255);
  const isSectors =
    label.sectorsPerTrack === device.sectorsPerTrack || (device.name === "PTS6791" && label.sectorsPerTrack === 13);
  return isCylinders && isSectors && label.tracks === device.tracks;
}

/** The sizes in sectors that the volume may have, smallest first. */
export function possibleSizes(label: Label, device: Device | undefined, present: number): number[] {
  const labelled = labelSectors(label);
  if (device !== undefined && device.name !== "MEMORY" && hasGeometryOf(label, device)) return sizesOf(device);
  const sizes = device === undefined || device.name === "MEMORY" ? [] : sizesOf(device);
  // Other figures than the device's are believed as far as the image bears them out, or where nothing else is known.
  const limit = sizes.length === 0 || device?.isProvisional === true ? Math.max(present, LARGEST_DEVICE) : present;
  if (labelled > 0 && labelled <= limit) sizes.push(labelled);
  return sizes.length === 0 ? [present] : sizes.sort((left, right) => left - right);
}

export function hasDirectoryArithmetic({ fsatBase, fsatSectors, directorySectors }: Label): boolean {
  return fsatBase > 0 && fsatSectors > 0 && fsatSectors < directorySectors;
}

/** How far the label's arithmetic holds: wholly, but for some damage, or not at all. */
export function labelState(label: Label, present: number): "sound" | "damaged" | "absent" {
  const device = deviceOfType(label.deviceType.code, label.sectorsPerTrack);
  const marks = [
    label.vtocRecordLength === VTOC_RECORD_LENGTH,
    hasDirectoryArithmetic(label) && label.fsatBase < 256 && label.fsatSectors < 4096,
    (present > 0 && labelSectors(label) === present) || DEVICES.some((known) => hasGeometryOf(label, known)),
  ].filter(Boolean).length;
  const hints = [device !== undefined, isWellFormed(label.name)].filter(Boolean).length;
  if (marks === 3) return "sound";
  return marks === 2 && hints > 0 ? "damaged" : "absent";
}
