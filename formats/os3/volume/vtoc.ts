import { ebcdic037 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { Value } from "../../../codecs/layout.ts";
import { FORMAT_4_ID, format4, vol1 } from "../layouts/volume-labels.ts";
import {
  HEADS,
  offsetAt,
  packTypeFor,
  runEnd,
  runOf,
  SECTOR,
  TRACK,
  VOL1_OFFSET,
  type PackType,
  type Run,
} from "./geometry.ts";
import { labelKind } from "./section.ts";
import type { Surface } from "./surface.ts";

const LARGEST = packTypeFor(Infinity);

export function hasVol1(surface: Surface): boolean {
  return ebcdic037.decode(surface.read(VOL1_OFFSET, vol1.sizes.key)) === "VOL1";
}

/** The format 4 label that VOL1 points to, if it is there. */
export function linkedFormat4(surface: Surface): number | undefined {
  const offset = offsetAt(vol1.get(surface.read(VOL1_OFFSET, SECTOR), 0, "vtoc"), LARGEST);
  return offset !== undefined && surface.read(offset, SECTOR)[format4.offsets.id] === FORMAT_4_ID ? offset : undefined;
}

/** The VTOC's tracks by the format 4 label at `offset`, which must lie in them. */
export function vtocRun(label: Value<typeof format4>, offset: number, type: PackType): Run | undefined {
  const run = runOf(label.extent, type);
  return run !== undefined && offset >= run.track * TRACK && offset < runEnd(run) * TRACK ? run : undefined;
}

/** For a format 4 label whose extent is impossible: the tracks, from its own on, that have as many free labels as it counts. */
export function countedVtoc(
  surface: Surface,
  { unusedLabels }: Value<typeof format4>,
  offset: number,
): Run | undefined {
  const track = Math.floor(offset / TRACK);
  let free = 0;
  for (let end = track; free < unusedLabels && (end + 1) * TRACK <= surface.size; end++) {
    const bytes = surface.read(end * TRACK, TRACK);
    for (let at = 0; at < TRACK; at += SECTOR) {
      const isLabelRoom = end * TRACK + at > VOL1_OFFSET && end * TRACK + at !== offset;
      if (isLabelRoom && labelKind(bytes.subarray(at, at + SECTOR)) === "free") free++;
    }
    if (free === unusedLabels) return { track, tracks: end - track + 1 };
  }
  return undefined;
}

function describesItself(surface: Surface, offset: number): boolean {
  const label = format4.decode(surface.read(offset, SECTOR));
  return label.extent.type !== 0 && label.heads === HEADS && vtocRun(label, offset, LARGEST) !== undefined;
}

/** For a pack whose VOL1 or format 4 identifier is damaged: the sector that describes a VTOC around itself. */
export function searchForFormat4(surface: Surface): number | undefined {
  const pointed = offsetAt(vol1.get(surface.read(VOL1_OFFSET, SECTOR), 0, "vtoc"), LARGEST);
  if (pointed !== undefined && describesItself(surface, pointed)) return pointed;
  for (let start = 0; start < Math.min(surface.size, LARGEST.cylinders * HEADS * TRACK); start += TRACK) {
    const track = surface.read(start, TRACK);
    for (let at = 0; at < TRACK; at += SECTOR) {
      if (track[at + format4.offsets.id] === FORMAT_4_ID && describesItself(surface, start + at)) return start + at;
    }
  }
  return undefined;
}

export function noVtocError(surface: Surface): InputError {
  const vol1Fault = hasVol1(surface)
    ? "VOL1 at offset 512 points to no format 4 label"
    : "there is no VOL1 label at offset 512";
  return new InputError(
    `${surface.medium.name} has no VTOC: ${vol1Fault}, and no other sector holds one; \`platter extract --salvage\` looks for the files without it`,
  );
}
