// All that some volumes hold for their user, whether or not a directory lists it.
import { lastAtMost } from "../../codecs/bisect.ts";
import type { RecordRun } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { Disk, Tape } from "../media/medium.ts";
import type { RecordSource } from "../records/source.ts";
import { tapeFileSources, type TapeFileSource } from "./sources.ts";
import type { Volumes } from "./volumes.ts";

/** Stands for a file's name where a disk is read as plain sectors. */
export const SECTORS = "(sectors)";

const SMALLEST_SECTOR = 128;
const SECTORS_AT_ONCE = 1024;

export function sectorSizeOf(disk: Disk): number {
  return disk.geometry?.sectorSize ?? SMALLEST_SECTOR;
}

function* sectorRuns({ payload }: Disk, size: number): Generator<RecordRun> {
  for (let offset = 0; offset < payload.size;) {
    const bytes = payload.read(offset, size * SECTORS_AT_ONCE);
    const length = Math.min(size, bytes.length);
    const count = Math.floor(bytes.length / length);
    yield { number: offset / size, bytes, count, length, stride: length };
    offset += count * length;
  }
}

/** Disks as records of `size` bytes, numbered from 0. */
export function sectorSources(volumes: Volumes, size?: number): RecordSource[] {
  const disks = volumes.media.filter((medium) => medium.kind === "disk");
  return disks.map((disk) => ({
    name: SECTORS,
    charset: volumes.charsetOf(),
    isCharsetSure: volumes.options.charset !== undefined,
    bytes: disk.payload.size,
    runs: () => sectorRuns(disk, size ?? sectorSizeOf(disk)),
  }));
}

/** For each of a tape's files, whether it has a block of which the system makes nothing. */
function unclaimedOn({ tapeFiles, blockCount, blockOffset }: Tape, regions: Iterable<Region>): boolean[] {
  const claimed = new Uint8Array(blockCount);
  for (const { role, file, extents } of regions) {
    for (const { offset, length } of role === "unused" && file === undefined ? [] : extents) {
      const blockAt = (place: number): number => lastAtMost(blockCount, blockOffset, place);
      if (length > 0) claimed.fill(1, blockAt(offset), blockAt(offset + length - 1) + 1);
    }
  }
  return tapeFiles.map(({ firstBlock, blocks }) => claimed.subarray(firstBlock, firstBlock + blocks).includes(0));
}

/** The tape files with blocks that belong to no label or listed file, such as those beyond a labelled end. */
export function unlistedTapeFiles(volumes: Volumes): TapeFileSource[] {
  const { media, set } = volumes;
  const isUnlisted = media.flatMap((tape, volume) =>
    tape.kind === "tape" ? unclaimedOn(tape, set.outline?.(volume) ?? set.regions(volume)) : [],
  );
  return tapeFileSources(volumes).filter((_, index) => isUnlisted[index]);
}

/** Every file but the indexes, which only repeat it; and where no directory says what is there, blocks or sectors. */
export function everythingOn(volumes: Volumes): RecordSource[] {
  const files = volumes.files.filter(({ partOf }) => partOf === undefined).map((file) => volumes.source(file));
  return [...files, ...unlistedTapeFiles(volumes), ...(volumes.system === null ? sectorSources(volumes) : [])];
}
