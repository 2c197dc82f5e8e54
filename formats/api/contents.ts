// All that some volumes hold for their user, whether or not a directory lists it.
import type { RecordRun } from "../access/records.ts";
import { labelledTape } from "../labelled/tape/system.ts";
import { labelFormOf } from "../media/labels/label.ts";
import { readLabelledVolume } from "../media/labels/volume.ts";
import type { Disk, Tape } from "../media/medium.ts";
import type { RecordSource } from "../records/source.ts";
import { tapeFileSources } from "./sources.ts";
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

/** For each of a tape's files, whether no directory or label accounts for it. */
function unlistedOn(tape: Tape, system: string | null): boolean[] {
  const form = system === labelledTape.name ? labelFormOf(tape) : undefined;
  const unlabelled = form && readLabelledVolume(tape, form).unlabelled;
  return tape.tapeFiles.map(({ blocks }, index) =>
    system === null ? blocks > 0 : unlabelled?.includes(index) === true,
  );
}

function unlistedTapeFiles(volumes: Volumes): RecordSource[] {
  const isUnlisted = volumes.media.flatMap((tape) => (tape.kind === "tape" ? unlistedOn(tape, volumes.system) : []));
  return tapeFileSources(volumes).filter((_, index) => isUnlisted[index]);
}

/** Every file but the indexes, which only repeat it; and where no directory says what is there, blocks or sectors. */
export function everythingOn(volumes: Volumes): RecordSource[] {
  const files = volumes.files.filter(({ partOf }) => partOf === undefined).map((file) => volumes.source(file));
  return [...files, ...unlistedTapeFiles(volumes), ...(volumes.system === null ? sectorSources(volumes) : [])];
}
