import { InputError } from "../../../codecs/errors.ts";
import type { Settings } from "../../access/system.ts";
import type { Medium, Tape } from "../../media/medium.ts";
import { readBackup } from "./backup/read.ts";
import { sectorsOn, X1215, X1216 } from "./devices.ts";
import { detectForm } from "./disc/detect.ts";
import { discSectors, plainForm } from "./disc/form.ts";
import { readDisc } from "./disc/read.ts";
import type { Volume } from "./model.ts";
import { excerptIn, probeTape, sectorsOfTape } from "./probe.ts";
import { orderIn } from "./settings.ts";

/** How a whole-disc backup is ordered has not been seen. One that fails as users in turn may be the granules in order. */
function openTape(tape: Tape, isSalvage: boolean): Volume {
  const granules = sectorsOfTape(tape);
  if (granules === undefined) throw new InputError(`${tape.name}: ${probeTape(tape).reason}`);
  const backup = readBackup(granules);
  const { sectors } = granules;
  const found = backup.files.filter((file) => file.granules.length > 0);
  const inPlace = found.filter((file) => file.granules[0] === file.addresses[0]);
  const isScattered = found.some((file) => file.granules.some((granule, index) => granule !== file.addresses[index]));
  if (backup.label?.sector !== 0 || inPlace.length * 2 <= found.length || (backup.faults.length === 0 && !isScattered))
    return backup;
  const disc = readDisc(
    sectors,
    plainForm(sectors.count > sectorsOn(X1215) ? X1216 : X1215, "logical", sectors.size),
    isSalvage,
  );
  const isBetter = disc.faults.length < backup.faults.length || disc.faults.length === 0;
  return isBetter
    ? { ...disc, description: `backup of a whole disc, granule by granule, ${sectors.size}-byte sectors` }
    : backup;
}

export function openVolume(medium: Medium, settings: Settings, isSalvage: boolean = false): Volume {
  if (medium.kind === "tape") return openTape(medium, isSalvage);
  const sectors = excerptIn(medium);
  if (sectors !== undefined) {
    const file = { name: "SECTOR", type: "SC", isDeleted: false, granules: [], addresses: [] };
    return {
      kind: "excerpt",
      description: "one sector of a sequential file",
      sectors,
      label: undefined,
      directories: [],
      files: [file],
      faults: [],
    };
  }
  const { form } = detectForm(medium, orderIn(settings));
  return readDisc(discSectors(medium, form), form, isSalvage);
}
