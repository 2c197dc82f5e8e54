// Damage to these fields changes how a file is read, and would otherwise hide its modules or indexes unnoticed.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import { format1, format2 } from "../layouts/file-labels.ts";
import { MIRAM_MARK } from "../layouts/miram-label.ts";
import { INDEX_PARTITION } from "../miram/format.ts";
import { rules } from "../rules.ts";
import { PARTITIONS } from "../volume/blocks.ts";
import { storedMiramLabel, type Placed } from "../volume/files.ts";
import { addressText, runEnd, SECTOR, TRACK, trackAddress, uncovered, type Run } from "../volume/geometry.ts";
import type { Pack } from "../volume/pack.ts";
import { isOwn, runsOf } from "../volume/section.ts";

function checkPartitions({ pack, section: { label, labels, partitionLabel } }: Placed, name: string): void {
  const { partitionCount, partitions } = label;
  const table = partitionLabel?.table.filter(({ partition }) => partition > 0) ?? [];
  const highest = Math.max(0, ...table.map(({ partition }) => partition));
  const empty = table.find(({ tracks }) => tracks === 0);
  if (partitionCount > partitions.length || highest > partitionCount) {
    const message = `${name} counts ${partitionCount} partitions, but the highest in its table is ${highest}`;
    pack.report(rules.partitionCount, labels[0] + format1.offsets.partitionCount, message, { file: name });
  } else if (empty !== undefined) {
    const message = `the table of ${name} has an entry of no tracks for partition ${empty.partition}`;
    pack.report(rules.partitionCount, labels[1] + format2.offsets.table, message, { file: name });
  }
}

function checkMiramDescription(part: Placed, file: string): void {
  const { pack, section } = part;
  const { label, labels, partitionLabel } = section;
  if (label.type.name !== "MIRAM" && partitionLabel?.mark === MIRAM_MARK) {
    const message = `${label.name} has the mark of a MIRAM file that Platter made, but another type; it is read as blocks`;
    pack.report(rules.miramMark, labels[0] + format1.offsets.type, message, { file });
  }
  if (label.type.name !== "MIRAM" || partitionLabel === undefined) return;
  const [own, offset, where] = [storedMiramLabel(part), labels[1] + format2.offsets.mark, { file }];
  if (own === undefined && !isFilledWith(pack.surface.read(labels[1], format2.size), 0, format2.offsets.mark)) {
    const message = `the format 2 label of ${label.name} has bytes where Platter provisionally keeps its own fields, but not its mark; the file is read without indexes`;
    pack.report(rules.miramMark, offset, message, where);
  } else if (
    own?.keys.some(({ size }) => size > 0) !== true &&
    partitionLabel.table.some(({ partition }) => partition === INDEX_PARTITION)
  ) {
    pack.report(rules.unreadIndex, offset, `${label.name} has an index partition, which is not read`, where);
  }
}

function checkType({ pack, section: { label, labels } }: Placed, file: string): void {
  if (label.type.name !== null) return;
  const message = `${label.name} has the unknown type ${label.type.code.toString(16)} hex, so it is read as blocks`;
  pack.report(rules.fileType, labels[0] + format1.offsets.type, message, { file });
}

function isFull({ surface }: Pack, last: Run | undefined): boolean {
  return last !== undefined && !isFilledWith(surface.read(runEnd(last) * TRACK - SECTOR, SECTOR), 0);
}

/** OS/3 gives a partition its tracks as it grows, so old data in the others counts only if the table looks short. */
function checkUnreadTracks({ pack, section }: Placed, file: string): void {
  const { partitionLabel, table, extents, labels } = section;
  const partitions = PARTITIONS.map((partition) => runsOf(section, partition));
  const isShort =
    isOwn(section) ||
    partitions[0].length === 0 ||
    (partitionLabel?.tableCount ?? 0) > table.length ||
    partitions.some((runs) => isFull(pack, runs.at(-1)));
  const read = [...partitions.flat(), ...pack.ownRuns];
  const tracks = isShort ? [...pack.tracksWithData(extents.flatMap((run) => uncovered(run, read)))] : [];
  if (tracks.length === 0) return;
  const message = `${file} has data on ${plural(tracks.length, "track")} in none of its partitions, from ${addressText(trackAddress(tracks[0]))}; platter decode shows it`;
  pack.report(rules.unreadTracks, labels[1] + format2.offsets.table, message, { file });
}

/** The rules between a file's format 1 and format 2 labels. One that has a fault already is left at that. */
export function checkFileLabels(part: Placed, file: string): void {
  if (part.section.faults.length === 0 && part.section.isStrange !== true) {
    checkPartitions(part, file);
    checkUnreadTracks(part, file);
  }
  checkType(part, file);
  checkMiramDescription(part, file);
}
