// The file that keeps a volume's defective sectors out of use (M23A 3.5.1).
import { UsageError } from "../../../codecs/errors.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { GRANULE, SECTOR } from "./blocking.ts";
import { firstTrackSectors, type Device } from "./devices.ts";
import { endOf, merged, type SectorRun } from "./sector-runs.ts";

const MOST_BAD_EXTENTS = 18;

function checkSector(sector: number, { name, sectors }: Device): void {
  if (!isWithin(sector, 0, sectors - 1))
    throw new UsageError(`a ${name} has the logical sectors 0 to ${sectors - 1}, and no sector ${sector}`);
}

/** The sectors that a text such as `100,205-207` names. */
export function parseSectors(text: string, device: Device): number[] {
  const runs = text.split(",").map((item): SectorRun => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(item) ?? [];
    if (first === undefined || Number(last) < Number(first))
      throw new UsageError(`--bad-sectors takes numbers and ranges such as 100,205-207, not "${item}"`);
    checkSector(Number(last), device);
    return { base: Number(first), length: Number(last) - Number(first) + 1 };
  });
  return merged(runs).flatMap(({ base, length }) => Array.from({ length }, (_, at) => base + at));
}

/** The extents of BADSPOT: whole granules, like any file's. A sector after the end of `dataArea` belongs to nothing anyway. */
export function badExtents(badSectors: readonly number[], device: Device, dataArea: SectorRun): SectorRun[] {
  for (const sector of badSectors) checkSector(sector, device);
  const fatal = badSectors.find((sector) => sector < Math.max(firstTrackSectors(device), dataArea.base));
  if (fatal !== undefined) {
    const where = fatal < firstTrackSectors(device) ? "on track 0" : "in the VTOC or the FSAT";
    throw new UsageError(`sector ${fatal} lies ${where}, and TOSS cannot use a disk with a bad spot there`);
  }
  const granules = badSectors.map((sector) => ({ base: sector - (sector % GRANULE), length: GRANULE }));
  const extents = merged(granules.filter(({ base }) => base < endOf(dataArea)));
  if (extents.length > MOST_BAD_EXTENTS) {
    throw new UsageError(
      `the bad sectors lie in ${extents.length} places, and BADSPOT takes ${MOST_BAD_EXTENTS}; join those that are close into ranges`,
    );
  }
  return extents;
}

export function badSpotRecords(extents: readonly SectorRun[]): Uint8Array[] {
  const file = { name: "BADSPOT", organisation: "B", recordLength: SECTOR, blocking: 1 };
  return extents.map((run, extent) =>
    vtocRecord.encode({ ...file, ...run, extent, extents: extent === 0 ? extents.length : 0 }),
  );
}
