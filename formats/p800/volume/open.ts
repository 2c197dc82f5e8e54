import { InputError } from "../../../codecs/errors.ts";
import type { Probe, Settings } from "../../access/system.ts";
import type { Disk, Medium, Tape } from "../../media/medium.ts";
import { readBackup } from "./backup/read.ts";
import { sectorSizeOf, tapeSectors, type TapeSectors } from "./backup/sectors.ts";
import { DEVICES, sectorsOn, X1215, X1216 } from "./devices.ts";
import { listingAt, looksLikeDirectory } from "./directory.ts";
import { DISC_SECTOR_SIZES, labelIn, slotsOf } from "./disc/anchors.ts";
import { detectForm } from "./disc/detect.ts";
import { discSectors, plainForm, SECTOR_ORDERS, type SectorOrder } from "./disc/form.ts";
import { readDisc } from "./disc/read.ts";
import { FileData } from "./file-data.ts";
import { labelAt } from "./label.ts";
import type { Volume } from "./model.ts";
import type { Sectors } from "./sectors.ts";
import { isFlawless, tableAt } from "./table.ts";

const GRANULES_PROBED = 256;

export function orderIn(settings: Settings): SectorOrder | undefined {
  return SECTOR_ORDERS.find((order) => order === settings.sectorOrder);
}

/** How many of a tape's first granules hold a label, a directory or a granule table. */
function marksOn({ sectors }: TapeSectors): number {
  const granules = sectors.granules().slice(0, GRANULES_PROBED);
  const isMark = (granule: number): boolean =>
    labelAt(sectors, granule) !== undefined ||
    isFlawless(tableAt(sectors, granule)) ||
    looksLikeDirectory(listingAt(sectors, granule));
  return granules.filter(isMark).length;
}

function sectorsOfTape(tape: Tape): TapeSectors | undefined {
  const size = sectorSizeOf(tape);
  if (size === undefined) return undefined;
  const [plain, swapped] = [tapeSectors(tape, size, false), tapeSectors(tape, size, true)];
  return marksOn(swapped) > marksOn(plain) ? swapped : plain;
}

/** A lone sector with records in it, such as a published dump gives. */
function excerptIn(disk: Disk): Sectors | undefined {
  if (disk.payload.size > Math.max(...DISC_SECTOR_SIZES)) return undefined;
  return slotsOf(disk).find((slots) => {
    const { stream } = new FileData(slots, [0]);
    const first = stream.nextSound(0);
    return stream.soundSize(first) > 0 && stream.soundSize(first + stream.soundSize(first)) > 0;
  });
}

function probeTape(tape: Tape): Probe {
  const sectors = sectorsOfTape(tape);
  if (sectors === undefined)
    return { confidence: 0, reason: "no block from offset 0 on is a granule of 3232, 3280 or 4096 bytes" };
  const marks = marksOn(sectors);
  if (marks === 0)
    return { confidence: 0, reason: "no block from offset 0 on holds a label, a directory or a granule table" };
  return {
    confidence: marks > 1 ? 0.9 : 0.5,
    reason: `granules of ${sectors.sectors.size}-byte sectors, with directories or granule tables`,
  };
}

function probeDisk(disk: Disk, settings: Settings): Probe {
  const label = slotsOf(disk)
    .map(labelIn)
    .find((found) => found !== undefined);
  if (label !== undefined)
    return {
      confidence: label.fields.packCaption.startsWith("PACK") ? 0.95 : 0.5,
      reason: `the label of volume ${label.fields.name}`,
    };
  if (excerptIn(disk) !== undefined)
    return { confidence: 0.6, reason: "one sector, whose records point back to themselves" };
  const isNear = (capacity: number): boolean => Math.abs(disk.payload.size - capacity) < capacity / 20;
  const isDiscSized = DEVICES.some((device) => DISC_SECTOR_SIZES.some((size) => isNear(size * sectorsOn(device))));
  const anchors = isDiscSized ? detectForm(disk, orderIn(settings)).anchors : 0;
  if (anchors === 0)
    return { confidence: 0, reason: `no "LABEL =" at offset 8, in either byte order, and no disc of granule tables` };
  return {
    confidence: anchors > 1 ? 0.7 : 0.4,
    reason: `no label, but ${anchors} granule tables that give their own places`,
  };
}

export function probe(medium: Medium, settings: Settings): Probe {
  return medium.kind === "tape" ? probeTape(medium) : probeDisk(medium, settings);
}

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

/** Counts every granule table as a file, whatever BITAB says; undefined if the medium shows no sign of this system. */
export function salvageVolume(medium: Medium, settings: Settings): Volume | undefined {
  const isKnown = probe(medium, settings).confidence > 0;
  // An image of any length may be part of a disc, but chance can make one table.
  if (!isKnown && (medium.kind === "tape" || detectForm(medium, orderIn(settings)).anchors < 2)) return undefined;
  return openVolume(medium, settings, true);
}
