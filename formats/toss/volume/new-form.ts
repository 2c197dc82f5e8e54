// How the sectors of a new volume lie in its image (M23A 3.2).
import { writeUint } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { NewImage } from "../../media/new-image.ts";
import { openImage } from "../../media/open.ts";
import type { ByteSource } from "../../media/source.ts";
import { SECTOR } from "./blocking.ts";
import { detectForm } from "./detect.ts";
import { geometryOf, modelOf, sizesOf, type Device } from "./devices.ts";
import { addressMap, FRAME_WORD, type Form } from "./form.ts";

type NewDisk = Extract<NewImage, { kind: "disk" }>;

/** The bytes of a sector as the drive has it. The packs that have format versions keep one more word in each. */
function physicalSize({ physical, version }: Device): number {
  return physical.sectorSize + (version === undefined ? 0 : FRAME_WORD);
}

export function formFor(device: Device, sectorSize: number = SECTOR, factor: number = 1): Form {
  const { name, version, physical: track, firstTrack } = device;
  const own = physicalSize(device);
  if (sectorSize !== SECTOR && sectorSize !== own) {
    throw new UsageError(`the sectors of a ${modelOf(device)} have ${own} bytes, not ${sectorSize}`);
  }
  if (factor >= track.sectors)
    throw new UsageError(
      `a track of a ${name} has ${track.sectors} sectors, so --interlace goes up to ${track.sectors - 1}`,
    );
  return {
    frame: version !== undefined && sectorSize === own ? { data: track.sectorSize, leading: FRAME_WORD } : undefined,
    interlace: factor === 1 ? undefined : { factor, track, firstTrack },
  };
}

/** Zeroes after `start`, without holding them. */
function paddedSource(start: Uint8Array, size: number): ByteSource {
  return {
    size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      bytes.set(start.subarray(offset, offset + bytes.length));
      return bytes;
    },
  };
}

/** A whole pack of empty physical sectors, each after the number of its cylinder. */
function framedPack(device: Device): Uint8Array {
  const [size, perCylinder] = [physicalSize(device), device.tracks * device.physical.sectors];
  const pack = new Uint8Array(device.cylinders * perCylinder * size);
  for (let sector = 0; sector * size < pack.length; sector++)
    writeUint(pack, sector * size, FRAME_WORD, Math.floor(sector / perCylinder));
  return pack;
}

function place(logical: Uint8Array, form: Form, image: Uint8Array): Uint8Array {
  const map = addressMap(form);
  for (let address = 0; address < logical.length;) {
    const { offset, length } = map(address);
    image.set(logical.subarray(address, address + length), offset);
    address += length;
  }
  return image;
}

/** A volume whose order of sectors is misread would get its files in the wrong places, so none such is made. */
export function checkOrderIsEvident(image: NewDisk, { interlace }: Form): void {
  if (interlace === undefined) return;
  const { form, rivals } = detectForm(
    openImage(image.payload, "the new volume", { container: "flat", unwrap: false }),
    undefined,
  );
  const found = form.interlace;
  if (rivals.length === 0 && found?.factor === interlace.factor && found.track.sectors === interlace.track.sectors)
    return;
  throw new UsageError(
    `with this VTOC, interlace factor ${interlace.factor} could not be told from others when the image is read; give more --vtoc-entries`,
  );
}

/** The image of a volume that is empty after its first logical sectors. */
export function imageOf(start: Uint8Array, device: Device, form: Form, sectorSize: number = SECTOR): NewDisk {
  const { physical, sectorsPerTrack } = device;
  const geometry = { ...geometryOf(device), ...(sectorSize === SECTOR ? {} : { ...physical, sectorSize }) };
  if (form.frame !== undefined) {
    const pack = place(start, form, framedPack(device));
    return { kind: "disk", payload: paddedSource(pack, pack.length), geometry };
  }
  // Interlace moves a sector within its track, so the last track must be whole.
  const sectors = form.interlace === undefined ? device.sectors : Math.max(...sizesOf(device));
  const head = place(start, form, new Uint8Array(start.length + sectorsPerTrack * SECTOR));
  return { kind: "disk", payload: paddedSource(head, sectors * SECTOR), geometry };
}
