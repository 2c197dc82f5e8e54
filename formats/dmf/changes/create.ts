import { UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import type { NewImage } from "../../media/new-image.ts";
import { memorySource } from "../../media/source.ts";
import { createPack, devices } from "../volume/create.ts";
import { PROVISIONAL_LAYOUT } from "../volume/labels.ts";
import { SYSTEM_POOL } from "../volume/names.ts";
import { SECTOR } from "../volume/sectors.ts";
import { optionalNumber } from "../volume/settings.ts";

export function create({ device, name, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  if (device === undefined) throw new UsageError(`give --device ${devices.map((known) => known.name).join(" or ")}`);
  const image = createPack({
    device,
    name,
    sectors: optionalNumber(settings.sectors),
    charset: settings.charset?.toString(),
  });
  return {
    image: { kind: "disk", payload: memorySource(image) },
    summary: `made pack ${name.toUpperCase()} of ${image.length / SECTOR} sectors, with the default pool ${SYSTEM_POOL}`,
    provisional: [PROVISIONAL_LAYOUT],
  };
}
