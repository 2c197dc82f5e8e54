import type { Probe, Settings } from "../../access/system.ts";
import type { Disk, Medium, Tape } from "../../media/medium.ts";
import { sectorSizeOf, tapeSectors, type TapeSectors } from "./backup/sectors.ts";
import { DEVICES, sectorsOn } from "./devices.ts";
import { listingAt, looksLikeDirectory } from "./directory.ts";
import { DISC_SECTOR_SIZES, labelIn, slotsOf } from "./disc/anchors.ts";
import { detectForm } from "./disc/detect.ts";
import { FileData } from "./file-data.ts";
import { labelAt } from "./label.ts";
import type { Sectors } from "./sectors.ts";
import { orderIn } from "./settings.ts";
import { isFlawless, tableAt } from "./table.ts";

const GRANULES_PROBED = 256;

/** How many of a tape's first granules hold a label, a directory or a granule table. */
function marksOn({ sectors }: TapeSectors): number {
  const granules = sectors.granules().slice(0, GRANULES_PROBED);
  const isMark = (granule: number): boolean =>
    labelAt(sectors, granule) !== undefined ||
    isFlawless(tableAt(sectors, granule)) ||
    looksLikeDirectory(listingAt(sectors, granule));
  return granules.filter(isMark).length;
}

export function sectorsOfTape(tape: Tape): TapeSectors | undefined {
  const size = sectorSizeOf(tape);
  if (size === undefined) return undefined;
  const [plain, swapped] = [tapeSectors(tape, size, false), tapeSectors(tape, size, true)];
  return marksOn(swapped) > marksOn(plain) ? swapped : plain;
}

/** A lone sector with records in it, such as a published dump gives. */
export function excerptIn(disk: Disk): Sectors | undefined {
  if (disk.payload.size > Math.max(...DISC_SECTOR_SIZES)) return undefined;
  return slotsOf(disk).find((slots) => {
    const { stream } = new FileData(slots, [0]);
    const first = stream.nextSound(0);
    return stream.soundSize(first) > 0 && stream.soundSize(first + stream.soundSize(first)) > 0;
  });
}

export function probeTape(tape: Tape): Probe {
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
