// Damage to these fields changes how a file is read, and would otherwise hide its modules or indexes unnoticed.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { format1, format2 } from "../layouts/file-labels.ts";
import { MIRAM_MARK } from "../layouts/miram-label.ts";
import { INDEX_PARTITION } from "../miram/format.ts";
import { storedMiramLabel, type Placed } from "../volume/files.ts";
import { diskRules } from "./rules.ts";

function checkPartitions({ pack, section: { label, labels, partitionLabel } }: Placed): void {
  const { name, partitionCount, partitions } = label;
  const table = partitionLabel?.table.filter(({ partition }) => partition > 0) ?? [];
  const highest = Math.max(0, ...table.map(({ partition }) => partition));
  const empty = table.find(({ tracks }) => tracks === 0);
  if (partitionCount > partitions.length || highest > partitionCount) {
    const message = `${name} counts ${partitionCount} partitions, but the highest in its table is ${highest}`;
    pack.report(diskRules.partitionCount, labels[0] + format1.offsets.partitionCount, message, { file: name });
  } else if (empty !== undefined) {
    const message = `the table of ${name} has an entry of no tracks for partition ${empty.partition}`;
    pack.report(diskRules.partitionCount, labels[1] + format2.offsets.table, message, { file: name });
  }
}

function checkMiramDescription(part: Placed): void {
  const { pack, section } = part;
  const { label, labels, partitionLabel } = section;
  if (label.type.name !== "MIRAM" && partitionLabel?.mark === MIRAM_MARK) {
    const message = `${label.name} has the mark of a MIRAM file that Platter made, but another type; it is read as blocks`;
    pack.report(diskRules.miramMark, labels[0] + format1.offsets.type, message, { file: label.name });
  }
  if (label.type.name !== "MIRAM" || partitionLabel === undefined) return;
  const [own, offset, where] = [storedMiramLabel(part), labels[1] + format2.offsets.mark, { file: label.name }];
  if (own === undefined && !isFilledWith(pack.surface.read(labels[1], format2.size), 0, format2.offsets.mark)) {
    const message = `the format 2 label of ${label.name} has bytes where Platter provisionally keeps its own fields, but not its mark; the file is read without indexes`;
    pack.report(diskRules.miramMark, offset, message, where);
  } else if (
    own?.keys.some(({ size }) => size > 0) !== true &&
    partitionLabel.table.some(({ partition }) => partition === INDEX_PARTITION)
  ) {
    pack.report(diskRules.unreadIndex, offset, `${label.name} has an index partition, which is not read`, where);
  }
}

function checkType({ pack, section: { label, labels } }: Placed): void {
  if (label.type.name !== null) return;
  const message = `${label.name} has the unknown type ${label.type.code.toString(16)} hex, so it is read as blocks`;
  pack.report(diskRules.fileType, labels[0] + format1.offsets.type, message, { file: label.name });
}

/** The rules between a file's format 1 and format 2 labels. One that has a fault already is left at that. */
export function checkFileLabels(part: Placed): void {
  if (part.section.faults.length === 0) checkPartitions(part);
  checkType(part);
  checkMiramDescription(part);
}
