import { iso646 } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Medium, TrackShape } from "../../media/medium.ts";
import { GRANULE, SECTOR } from "./blocking.ts";
import { DEVICES, firstTrackSectors, sizesOf, type Device } from "./devices.ts";
import { labelledDirectory, NEAR_THE_LABEL } from "./directory.ts";
import { LogicalDisk } from "./disk.ts";
import { entriesIn, isPlausibleSpan, isVtocSector, legalFormat, type Entry } from "./entries.ts";
import { FRAME_WORD, PLAIN, type Form, type Interlace } from "./form.ts";
import { freeExtentsIn, FSAT_LAYOUTS } from "./fsat.ts";
import { deviceOf, hasDirectoryArithmetic, labelState, possibleSizes, readLabel, type Label } from "./label.ts";
import { USED } from "./record-file.ts";
import { endOf, sectorsIn, type SectorRun } from "./sector-runs.ts";
import { fitOf } from "./slots.ts";

const PACKS = DEVICES.filter((device) => device.version !== undefined);
const SAMPLED_EXTENTS = 8;

function isDumpSize(device: Device, size: number): boolean {
  const { sectorSize } = device.physical;
  return sizesOf(device).some((sectors) => ((sectors * SECTOR) / sectorSize) * (sectorSize + FRAME_WORD) === size);
}

/** Tells a drive dump from the plain form, by where the label starts and by the image's size. */
export function detectFraming(medium: Medium): Form {
  const framed = ({ physical }: Device, leading: number): Form => ({ frame: { data: physical.sectorSize, leading } });
  const labelIn = (form: Form): Label | undefined => {
    const disk = new LogicalDisk(medium, form);
    const label = readLabel(disk);
    return labelState(label, disk.sectors) === "absent" ? undefined : label;
  };
  const bySize = PACKS.find((device) => isDumpSize(device, medium.payload.size));
  if (labelIn(PLAIN) !== undefined) return bySize === undefined ? PLAIN : framed(bySize, 0);
  const shifted = labelIn(framed(PACKS[0], FRAME_WORD));
  const pack = bySize ?? PACKS.find((device) => device.sectorsPerTrack === shifted?.sectorsPerTrack);
  return pack === undefined ? PLAIN : framed(pack, FRAME_WORD);
}

/** An imager may have kept the order of physical sectors, or of logical ones. */
function trackShapes(device: Device, { frame }: Form): Omit<Interlace, "factor">[] {
  const logical = (sectors: number): TrackShape => ({ sectors, sectorSize: SECTOR });
  const physical = { track: device.physical, firstTrack: device.firstTrack };
  const isOneAndTheSame = device.physical.sectorSize === SECTOR && device.firstTrack === undefined;
  if (isOneAndTheSame) return [physical];
  const byLogical = { track: logical(device.sectorsPerTrack), firstTrack: logical(firstTrackSectors(device)) };
  return frame?.data === SECTOR ? [byLogical] : [physical, byLogical];
}

interface Trial {
  readonly form: Form;
  /** Directory sectors of the wrong shape, sectors unaccounted for, and extents with wrong status bytes. */
  readonly faults: number;
  /** Slots that look right. */
  readonly telling: number;
}

/** A quick validation: all of a directory of the usual size, and the start of a few extents. */
function tryForm(medium: Medium, form: Form, label: Label, device: Device): Trial {
  const disk = new LogicalDisk(medium, form);
  const { fsat, vtoc } = labelledDirectory(label);
  const end = Math.min(endOf(vtoc), fsat.base + NEAR_THE_LABEL);
  const free: SectorRun[][] = FSAT_LAYOUTS.map(() => []);
  const used: Entry[] = [];
  let [faults, telling] = [0, 0];
  for (let number = fsat.base; number < end; number++) {
    const sector = disk.sector(number);
    if (number < vtoc.base) {
      const readings = FSAT_LAYOUTS.map((layout) => freeExtentsIn(sector, number, layout));
      if (readings.some((extents) => extents.every(isPlausibleSpan)))
        readings.forEach((extents, order) => free[order].push(...extents));
      else faults++;
    } else if (isVtocSector(sector)) {
      used.push(...entriesIn(sector, number, iso646).filter((entry) => entry.status === USED));
    } else faults++;
  }
  const isAccountedFor = (size: number): boolean =>
    free.some((extents) => Math.abs(size - endOf(vtoc) - sectorsIn(extents) - sectorsIn(used)) < GRANULE);
  if (!possibleSizes(label, device, disk.sectors).some(isAccountedFor)) faults += 2;
  for (const entry of used.slice(0, SAMPLED_EXTENTS)) {
    const format = legalFormat(entry);
    if (format === undefined) continue;
    const fit = fitOf(disk, format, entry);
    faults += Math.min(fit.wrong, 1);
    telling += fit.used + fit.formatted;
  }
  return { form, faults, telling };
}

export interface Detection {
  readonly form: Form;
  /** Other interlace factors that validate just as well. */
  readonly rivals: readonly number[];
}

/** Finds how the sectors lie. `factor` overrides the search, and 1 means no interlace. */
export function detectForm(medium: Medium, factor: number | undefined): Detection {
  const framing = detectFraming(medium);
  const inOrder = { form: framing, rivals: [] };
  if (factor === 1) return inOrder;
  const disk = new LogicalDisk(medium, framing);
  const label = readLabel(disk);
  const device = deviceOf(label, disk.sectors);
  const isLabelled = labelState(label, disk.sectors) !== "absent" && hasDirectoryArithmetic(label);
  if (factor === undefined && (device === undefined || !isLabelled)) return inOrder;
  if (device === undefined)
    throw new UsageError(`--interlace needs to know the tracks, but ${medium.name} is of no known device`);

  const plain = factor === undefined ? tryForm(medium, framing, label, device).faults : Infinity;
  // One fault is more likely damage than interlace, and no other order should be allowed to hide it.
  if (plain < 2) return inOrder;
  const trials = trackShapes(device, framing)
    .flatMap((shape) => Array.from({ length: shape.track.sectors - 2 }, (_, at) => ({ ...shape, factor: at + 2 })))
    .filter((interlace) => factor === undefined || interlace.factor === factor)
    .map((interlace) => tryForm(medium, { ...framing, interlace }, label, device))
    .sort((left, right) => left.faults - right.faults || right.telling - left.telling);
  const best = trials.at(0);
  if (best === undefined) throw new UsageError(`--interlace ${factor} is more than a track of a ${device.name} allows`);
  if (best.faults * 2 >= plain) return inOrder;
  const ties = trials.slice(1).filter(({ faults, telling }) => faults === best.faults && telling === best.telling);
  return { form: best.form, rivals: ties.map(({ form }) => form.interlace?.factor ?? 1) };
}
