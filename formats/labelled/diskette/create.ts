import { concatBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import { formatted } from "../../media/containers/tracks/format.ts";
import { capacityOf, geometryText } from "../../media/geometry.ts";
import type { Disk, Geometry } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { memorySource, type ByteSource } from "../../media/source.ts";
import type { SectorData, SectorId, TrackImage, TrackOf } from "../../media/track-image.ts";
import { checkName, labelCodeFor } from "../changes/names.ts";
import {
  addressOf,
  dataSectors,
  DEVICES,
  INDEX_TRACK,
  shapeOf,
  sizeCode,
  SLOT,
  type Device,
  type Shape,
} from "./kinds.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";
import { blockLengthField } from "./new-format.ts";
import { FILL } from "./sectors.ts";
import { inSlot } from "./space.ts";
import { ERROR_MAP_SECTOR, VOLUME_SECTOR } from "./volume.ts";

function deviceNamed(name: string = DEVICES[0].name): Device {
  const spelt = name.replace(/^(?:diskette)?[- ]?(1|2|2D)$/i, "diskette-$1");
  return findByName("device", spelt, DEVICES, (device) => device.name);
}

export function newVolumeLabel(
  fields: { serial: string; owner: string; surface: string },
  { geometry }: Shape,
  charset: Charset,
): Uint8Array {
  const label = { ...fields, sectorSize: sizeCode(geometry.sectorSize), version: "W" };
  return disketteVolumeLabel.encode(label, { charset: charset.name });
}

/** A deleted label whose extent is empty, and lies after the last sector for data. */
function unusedLabel(sector: number, { geometry }: Shape, charset: Charset): Uint8Array {
  const end = addressOf(geometry, dataSectors(geometry));
  const label = {
    identifier: "DDR1",
    name: `DATA${String(sector).padStart(2, "0")}`,
    blockLength: blockLengthField(geometry.sectorSize),
    first: end,
    sectorSize: sizeCode(geometry.sectorSize),
    last: addressOf(geometry, dataSectors(geometry) - 1),
    endOfData: end,
  };
  return dataSetLabel.encode(label, { charset: charset.name });
}

function indexCylinder(volumeLabel: Uint8Array, shape: Shape, charset: Charset): Uint8Array {
  const labelIn = (sector: number): Uint8Array => {
    if (sector > VOLUME_SECTOR) return unusedLabel(sector, shape, charset);
    if (sector === VOLUME_SECTOR) return volumeLabel;
    return charset.encode((sector === ERROR_MAP_SECTOR ? "ERMAP" : "").padEnd(dataSetLabel.size));
  };
  return concatBytes(Array.from({ length: shape.indexBytes / SLOT }, (_, index) => inSlot(labelIn(index + 1))));
}

/** For the formats that no geometry describes: each track is laid out as a disk of such tracks would have it. */
function tracksOf(payload: ByteSource, { geometry, indexTracks, indexBytes }: Shape): TrackImage {
  function laidOut(like: Geometry, bytes: Uint8Array, offset: number): TrackOf<SectorId & SectorData>[] {
    const whole = new Uint8Array(capacityOf(like));
    whole.set(bytes, offset);
    return [...formatted({ payload: memorySource(whole), geometry: like, flaws: [] }, "a diskette image").tracks];
  }
  const index = laidOut({ ...geometry, ...indexTracks[1] }, payload.read(0, indexBytes), 0);
  const data = laidOut(geometry, payload.read(indexBytes, payload.size), capacityOf({ ...geometry, cylinders: 1 }));
  return { tracks: [...index.slice(0, geometry.heads), ...data.slice(geometry.heads)] };
}

export function createDiskette({ name, device, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  const { surface, sectorSizes, name: deviceName } = deviceNamed(device);
  const sectorSize = Number(settings.sectorSize ?? sectorSizes[0]);
  if (!sectorSizes.includes(sectorSize))
    throw new UsageError(`a ${deviceName} takes a --sector-size of ${sectorSizes.join(" or ")}, not ${sectorSize}`);
  const owner = String(settings.owner ?? "");
  checkName("a volume serial", name, disketteVolumeLabel.sizes.serial);
  checkName("an owner", owner, disketteVolumeLabel.sizes.owner, 0);
  const [shape, charset] = [shapeOf(surface, sectorSize), labelCodeFor(settings)];
  const { geometry } = shape;
  const bytes = new Uint8Array(shape.bytes).fill(FILL);
  bytes.set(indexCylinder(newVolumeLabel({ serial: name, owner, surface }, shape, charset), shape, charset));
  const asRead: Disk["asRead"] = ({ payload }) => tracksOf(payload, shape);
  const form = capacityOf(geometry) === shape.bytes ? { geometry } : { asRead };
  const labels = shape.indexBytes / SLOT - VOLUME_SECTOR;
  const isSeen = geometry.heads === 1 && sectorSize === INDEX_TRACK.sectorSize;
  return {
    summary: `${deviceName} ${name}, ${geometryText(geometry)}, with room for ${labels} data sets in ${dataSectors(geometry)} sectors`,
    provisional: [
      "all unused labels are DDR1, in sectors without a deleted-data mark",
      ...(isSeen ? [] : ["data ends with cylinder 74, and the unused labels are those of a diskette 1, adapted"]),
    ],
    image: { kind: "disk", payload: memorySource(bytes), ...form },
  };
}
