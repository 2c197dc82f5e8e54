import { UsageError } from "../../../codecs/errors.ts";
import type { NewImage } from "../../media/new-image.ts";
import { Overlay } from "../../media/overlay.ts";
import { format4, vol1 } from "../layouts/volume-labels.ts";
import {
  geometryOf,
  HEADS,
  packSize,
  sectorAddress,
  SECTORS_PER_TRACK,
  TRACK,
  VOL1_OFFSET,
  type PackType,
} from "./geometry.ts";
import { extentOf } from "./writable-pack.ts";

/** The rest of cylinder 0: room for 119 files. */
export const DEFAULT_VTOC_TRACKS = HEADS - 1;

export function blankPack(type: PackType, serial: string, vtocTracks: number = DEFAULT_VTOC_TRACKS): NewImage {
  if (!/^[A-Z0-9$#@-]{1,6}$/.test(serial)) {
    throw new UsageError(`a volume serial number is 1 to 6 letters and digits, not "${serial}"`);
  }
  const size = packSize(type);
  const payload = new Overlay({
    size,
    read: (offset, length) => new Uint8Array(Math.max(0, Math.min(length, size - offset))),
  });
  const vtoc = { track: 1, tracks: vtocTracks };
  payload.write(VOL1_OFFSET, vol1.encode({ serial, vtoc: sectorAddress(vtoc.track * TRACK) }));
  payload.write(
    vtoc.track * TRACK,
    format4.encode({
      unusedLabels: vtocTracks * SECTORS_PER_TRACK - 1,
      extentCount: 1,
      cylinders: type.cylinders,
      heads: HEADS,
      trackLength: TRACK,
      labelsPerTrack: SECTORS_PER_TRACK,
      blocksPerTrack: SECTORS_PER_TRACK,
      extent: extentOf(vtoc, 0),
    }),
  );
  return { kind: "disk", payload, geometry: geometryOf(type) };
}
