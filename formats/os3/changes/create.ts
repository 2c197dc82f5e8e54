import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import type { NewImage } from "../../media/new-image.ts";
import { blankPack, DEFAULT_VTOC_TRACKS } from "../volume/create.ts";
import { packTypes } from "../volume/geometry.ts";

export const createPackSettings: OptionDeclarations = {
  vtocTracks: {
    meaning: `Tracks for a pack's VTOC, 20 files to each (${DEFAULT_VTOC_TRACKS} by default)`,
    minimum: 1,
    maximum: 69,
  },
};

export function create({ device, name, settings }: CreateRequest): ChangeReport & { readonly image: NewImage } {
  if (device === undefined)
    throw new UsageError(`give --device ${packTypes.map((type) => type.name).join(" or ")} for a pack`);
  const type = findByName("OS/3 pack", device, packTypes, (each) => each.name);
  const serial = name.toUpperCase();
  return {
    image: blankPack(type, serial, Number(settings.vtocTracks ?? DEFAULT_VTOC_TRACKS)),
    summary: `created the ${type.name} pack ${serial}`,
    provisional: ["the VTOC's place, the extent type, and the lack of OS/3's free-space labels"],
  };
}
