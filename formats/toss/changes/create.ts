import { UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import type { NewImage } from "../../media/new-image.ts";
import { createVolume, deviceFor } from "../volume/create.ts";
import { DEVICE_NAMES } from "../volume/devices.ts";

export function create({ device: typed, name, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  if (typed === undefined) throw new UsageError(`a TOSS volume needs --device: one of ${DEVICE_NAMES.join(", ")}`);
  const number = (setting: string): number | undefined =>
    settings[setting] === undefined ? undefined : Number(settings[setting]);
  const request = {
    device: typed,
    name,
    formatVersion: number("formatVersion"),
    vtocEntries: number("vtocEntries"),
    sectors: number("sectors"),
  };
  const image = createVolume(request);
  const device = deviceFor(request);
  return {
    image,
    summary: `TOSS volume ${name}: ${device.name} ${device.title}, ${device.sectors} sectors`,
    provisional: [
      "the TOSS label's format byte and release text",
      ...(device.isProvisional === true ? [`the geometry of the ${device.name}`] : []),
    ],
  };
}
