import { InputError, UsageError } from "../../../codecs/errors.ts";
import { Draft } from "../../media/draft.ts";
import type { Medium } from "../../media/medium.ts";
import { openImage } from "../../media/open.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { GRANULE, SECTOR } from "../volume/blocking.ts";
import { deviceFor } from "../volume/create.ts";
import { geometryOf, type Device } from "../volume/devices.ts";
import { between, merged } from "../volume/sector-runs.ts";
import { openStore, type Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";

function wholeGranules(sectors: number): number {
  return sectors - (sectors % GRANULE);
}

/** The copy is a flat image, since not every container holds every device, and its name must say so. */
function flatName({ name, container }: Medium): string {
  return container.name === "flat" ? name : `${name.replace(/\.\w+$/, "")}.img`;
}

/** Every sector keeps its number and its contents. Only the label's figures and the FSAT change. */
function copyTo({ disk, sectors, free: freeBefore, fsatLayout }: Volume, device: Device): Draft {
  const bytes = new Uint8Array(device.sectors * SECTOR);
  bytes.set(disk.read(0, sectors * SECTOR));
  for (const field of ["cylinders", "tracks", "sectorsPerTrack"] as const)
    volumeLabel.set(bytes, 0, field, device[field]);
  volumeLabel.set(bytes, 0, "deviceType", device.type);
  const draft = new Draft(openImage(bytes, flatName(disk.medium), { container: "flat", geometry: geometryOf(device) }));
  const [volume] = openStore([draft], { interlace: 1 }).volumes;
  const free = merged([...freeBefore, between(wholeGranules(sectors), wholeGranules(device.sectors))]);
  if (free.length > volume.fsatCapacity) throw new InputError(`the FSAT of ${volume.title} is full`);
  volume.fsatLayout = fsatLayout;
  volume.writeFree(free);
  return draft;
}

/** Drafts of a set's volumes on a larger device, in the plain form. */
export function onLargerDevice(store: Store, deviceName: string): Draft[] {
  const device = deviceFor({ device: deviceName });
  const tooLarge = store.volumes.find(({ sectors }) => sectors > device.sectors);
  if (tooLarge !== undefined) {
    throw new UsageError(
      `a ${device.name} has ${device.sectors} sectors, fewer than the ${tooLarge.sectors} of ${tooLarge.title}`,
    );
  }
  const damaged = store.files.find((file) => file.organisation !== "B" && file.touchesDamage);
  if (damaged !== undefined) {
    throw new InputError(
      `${damaged.name} has missing or bad sectors, which a copy on another device would hide; leave out --device, or rm that file first`,
    );
  }
  return store.volumes.map((volume) => copyTo(volume, device));
}
