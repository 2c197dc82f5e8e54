// The units that a map draws: the sectors of a disk, or the blocks and tape marks of a tape.
import { lastAtMost } from "../../../../codecs/bisect.ts";
import type { Geometry, TapeFile } from "../../../../formats/media/medium.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import { NONE, type VolumeModel } from "../../../report/model.ts";
import { grouped } from "../../kit/text.ts";
import { unpackTable, type Unpack } from "./blobs.ts";
import type { Regions } from "./regions.ts";

interface PlainUnits {
  readonly noun: string;
  readonly count: number;
  /** In bytes, where nearly all have one size. */
  readonly size?: number;
  /** So many make a natural row. */
  readonly perTrack?: number;
  /** A tape mark has no length. */
  extentOf(unit: number): Extent;
  unitAt(offset: number): number;
  nameOf(unit: number): string;
}

export interface Units extends PlainUnits {
  /** For use beside a system's own sector numbers, which are logical ones. */
  fullNameOf(unit: number): string;
}

function evenUnits(size: number, length: number, noun: string, nameOf: (unit: number) => string): PlainUnits {
  return {
    noun,
    size: length,
    count: Math.ceil(size / length),
    extentOf: (unit) => ({ offset: unit * length, length: Math.min(length, size - unit * length) }),
    unitAt: (offset) => Math.floor(offset / length),
    nameOf,
  };
}

function trackedSectors(size: number, geometry: Geometry): PlainUnits {
  const { heads, sectors, sectorSize, firstSector = 1, firstTrack: first = geometry } = geometry;
  const firstBytes = first.sectors * first.sectorSize;
  const unitAt = (offset: number): number =>
    offset < firstBytes
      ? Math.floor(offset / first.sectorSize)
      : first.sectors + Math.floor((offset - firstBytes) / sectorSize);
  return {
    noun: "sector",
    count: unitAt(size - 1) + 1,
    size: sectorSize,
    perTrack: sectors,
    unitAt,
    extentOf(unit) {
      const isFirst = unit < first.sectors;
      const offset = isFirst ? unit * first.sectorSize : firstBytes + (unit - first.sectors) * sectorSize;
      return { offset, length: Math.min(isFirst ? first.sectorSize : sectorSize, size - offset) };
    },
    nameOf(unit) {
      const later = unit - first.sectors;
      const [track, sector] = later < 0 ? [0, unit] : [1 + Math.floor(later / sectors), later % sectors];
      return `cylinder ${Math.floor(track / heads)}, head ${track % heads}, sector ${sector + firstSector}`;
    },
  };
}

function tapeUnits(files: readonly TapeFile[], offsets: Int32Array): PlainUnits {
  // Each earlier tape file adds one mark to the count.
  const startOf = (file: number): number => files[file].firstBlock + file;
  const placeOf = (unit: number): [file: number, block: number] => {
    const file = lastAtMost(files.length, startOf, unit);
    return [file, unit - startOf(file) < files[file].blocks ? unit - startOf(file) : NONE];
  };
  const blockCount = offsets.length - 1;
  return {
    noun: "block",
    count: blockCount + files.filter(({ terminated }) => terminated).length,
    extentOf(unit) {
      const [file, block] = placeOf(unit);
      const offset = offsets[unit - file];
      return { offset, length: block === NONE ? 0 : offsets[unit - file + 1] - offset };
    },
    unitAt(offset) {
      const block = lastAtMost(blockCount, (at) => offsets[at], offset);
      return block + lastAtMost(files.length, (file) => files[file].firstBlock, block);
    },
    nameOf(unit) {
      const [file, block] = placeOf(unit);
      return block === NONE ? `tape mark after tape file ${file + 1}` : `tape file ${file + 1}, block ${block + 1}`;
    },
  };
}

const SECTOR_SIZES = { least: 64, most: 4096 };
const STRETCH = 256;

/** The greatest length that divides the offset of every region. */
function commonStep({ columns }: Regions): number {
  let step = 0;
  for (let rest of columns.offset) while (rest > 0) [step, rest] = [rest, step % rest];
  return step;
}

function plainUnitsOf({ tape, summary, payload: { size } }: VolumeModel, regions: Regions, unpack: Unpack): PlainUnits {
  if (tape !== undefined) return tapeUnits(tape.files, unpackTable(tape.blocks, unpack).offset);
  if (summary.geometry !== undefined) return trackedSectors(size, summary.geometry);
  // A volume with a capacity is a disk, and its structures show where its sectors start.
  const step = summary.capacity === undefined ? 0 : commonStep(regions);
  if (step >= SECTOR_SIZES.least && step <= SECTOR_SIZES.most)
    return evenUnits(size, step, "sector", (unit) => `sector ${unit}`);
  const lastOf = (unit: number): number => Math.min(size, (unit + 1) * STRETCH) - 1;
  return evenUnits(size, STRETCH, "piece", (unit) => `bytes ${grouped(unit * STRETCH)} to ${grouped(lastOf(unit))}`);
}

export function unitsOf(volume: VolumeModel, regions: Regions, unpack: Unpack): Units {
  const units = plainUnitsOf(volume, regions, unpack);
  return { ...units, fullNameOf: (unit) => units.nameOf(unit).replace("sector", "physical sector") };
}
