// Labels that outlive the VTOC's own, and stand-ins for those that do not.
import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Input } from "../../../codecs/layout.ts";
import { isText } from "../library/text.ts";
import { format1, format2 } from "../layouts/file-labels.ts";
import { HEADS, packTypeFor, runEnd, runOf, SECTOR, SECTORS_PER_TRACK, TRACK, type Run } from "../volume/geometry.ts";
import { madeUpName } from "../volume/lost-labels.ts";
import { labelKind, tableOf, type PartitionRun, type Section } from "../volume/section.ts";
import type { Surface } from "../volume/surface.ts";

const LARGEST = packTypeFor(Infinity);

function isFileLabel(sector: Uint8Array): boolean {
  const kind = sector[0] === 0 ? "free" : labelKind(sector);
  if (kind === 1) {
    const [first] = format1.get(sector, 0, "extents");
    return isText(sector.subarray(0, format1.sizes.name)) && first.type > 0 && runOf(first, LARGEST) !== undefined;
  }
  if (kind !== 2 || format2.get(sector, 0, "tracksPerCylinder") !== HEADS) return false;
  const label = format2.decode(sector);
  return label.blocksPerTrack >= 1 && label.blocksPerTrack <= SECTORS_PER_TRACK && tableOf(label).length > 0;
}

function holdsLabels(surface: Surface, track: number): boolean {
  const bytes = surface.read(track * TRACK, TRACK);
  if (isFilledWith(bytes, 0)) return false;
  for (let at = 0; at < TRACK; at += SECTOR) if (isFileLabel(bytes.subarray(at, at + SECTOR))) return true;
  return false;
}

/** The first tracks that hold files' labels, for a pack with no format 4 label. It has no tracks if none does. */
export function vtocByShape(surface: Surface): Run {
  const tracks = Math.min(Math.ceil(surface.size / TRACK), LARGEST.cylinders * HEADS);
  let first = 0;
  while (first < tracks && !holdsLabels(surface, first)) first++;
  let end = first;
  while (end < tracks && holdsLabels(surface, end)) end++;
  return first === end ? { track: 0, tracks: 0 } : { track: first, tracks: end - first };
}

export interface GuessedFile {
  readonly label: Input<typeof format1>;
  readonly table: readonly PartitionRun[];
  readonly lacing?: Input<typeof format2>;
  readonly guess: NonNullable<Section["guess"]>;
}

/** `labels` are those that survive. Without any, findings are placed at the file's first track. */
export function standIn({ label, table, lacing, guess }: GuessedFile, labels: readonly number[] = []): Section {
  const place = labels.at(-1) ?? table[0].track * TRACK;
  return {
    label: format1.decode(format1.encode({ name: madeUpName(table), ...label })),
    partitionLabel: format2.decode(format2.encode({ blocksPerTrack: SECTORS_PER_TRACK, ...lacing })),
    labels: [labels.at(0) ?? place, place],
    extents: [...table],
    table: [...table],
    faults: [],
    guess,
  };
}

/** Tracks, in the order given, as the runs of a partition. */
export function partitionOf(partition: number, tracks: readonly number[]): PartitionRun[] {
  const runs: { partition: number; track: number; tracks: number }[] = [];
  for (const track of tracks) {
    const last = runs.at(-1);
    if (last !== undefined && runEnd(last) === track) last.tracks++;
    else runs.push({ partition, track, tracks: 1 });
  }
  return runs;
}
