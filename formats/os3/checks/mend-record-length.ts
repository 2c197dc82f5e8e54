// A record length that the labels have lost or disagree on, from the user or from the data.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { findFile } from "../../access/file-names.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import { GLANCE } from "../../records/inference/record-length.ts";
import { format1 } from "../layouts/file-labels.ts";
import { miramLabel } from "../layouts/miram-label.ts";
import { DESCRIPTOR_SIZE, slotSize } from "../layouts/slot-sizes.ts";
import { isLibrary } from "../library/library.ts";
import { LONGEST_RECORD } from "../macro/operands.ts";
import { labelOffset } from "../miram/contents.ts";
import { readData, usedBytes } from "../miram/foreign.ts";
import { formatFault, formatIn } from "../miram/format.ts";
import { rules } from "../rules.ts";
import { formatByShape } from "../salvage/slot-shape.ts";
import { partitionBlocks } from "../volume/blocks.ts";
import { storedMiramLabel, type DiskFile, type MiramLabel, type Placed } from "../volume/files.ts";
import { SECTOR } from "../volume/geometry.ts";
import type { WritablePack } from "../volume/writable-pack.ts";

export const repairSettings: OptionDeclarations = {
  file: { meaning: "The file that a stated value is for" },
  recordLength: {
    meaning: "That file's record length, where its label has lost it",
    minimum: 1,
    maximum: LONGEST_RECORD,
  },
};

/** Whether a size puts the end of the counted slots where the end of data is, and the last data in the last slot. */
function fitsCount(part: Placed, label: MiramLabel, recordSize: number): boolean {
  const size = slotSize({ ...label, recordSize });
  const isAtEnd =
    Math.ceil((label.records * size) / SECTOR) + 1 === part.section.partitionLabel?.partitions[0].endOfData;
  return (
    isAtEnd &&
    Math.ceil(usedBytes(part) / size) === label.records &&
    formatFault({ ...formatIn(label), recordSize }) === undefined
  );
}

function setRecordSize(part: Placed<WritablePack>, recordSize: number): void {
  const { pack, section } = part;
  const { partitions } = section.label;
  pack.patch(format1, section.labels[0], { partitions: partitions.with(0, { ...partitions[0], recordSize }) });
  const own = storedMiramLabel(part);
  if (own !== undefined) pack.write(labelOffset(part), miramLabel.encode({ ...own, recordSize }));
}

/** The size to store for a stated length, or what in the bytes speaks against it. */
function checkedSize(file: DiskFile, length: number): number | string {
  const [part] = file.parts;
  const own = storedMiramLabel(part);
  if (own !== undefined) {
    const size = length + (own.variable ? DESCRIPTOR_SIZE : 0);
    return fitsCount(part, own, size) ? size : `its ${own.records} slots would not end where its data does`;
  }
  if (isLibrary(file)) return "a library's records have lengths of their own";
  if (part.section.label.type.name !== "MIRAM") {
    const { size } = partitionBlocks(part, 1);
    return size % length === 0 ? length : `its blocks have ${size} bytes`;
  }
  const used = usedBytes(part);
  const shape = formatByShape(readData(part, 0, Math.min(GLANCE, used + 1)));
  const shown = shape && shape.recordSize - (shape.variable ? DESCRIPTOR_SIZE : 0);
  if (shape !== undefined && shown === length) return shape.recordSize;
  const isAkin = (size: number): boolean =>
    shape === undefined || (!shape.variable && (slotSize(shape) % size === 0 || size % slotSize(shape) === 0));
  if ([length, length + 1].some((size) => used % size === 0 && isAkin(size))) return length;
  return shown === undefined ? `its data has ${used} bytes` : `its data looks like records of ${shown} bytes`;
}

export function takeStatedLength(
  files: readonly DiskFile<WritablePack>[],
  repairs: Repairs,
  { file: name, recordLength }: Settings,
): void {
  if (name === undefined && recordLength === undefined) return;
  if (name === undefined || recordLength === undefined)
    throw new UsageError("on an OS/3 pack, give --file and --record-length together");
  const file = findFile(String(name), files);
  const size = checkedSize(file, Number(recordLength));
  if (typeof size === "string")
    throw new InputError(`${file.name} cannot have records of ${recordLength} bytes: ${size}`);
  repairs.mend(rules.miramLabel, `set the record length of ${file.name} to ${recordLength}, as stated`, () => {
    for (const part of file.parts) setRecordSize(part, size);
  });
}

/** Platter writes the size in both labels. Where they differ, the one that fits the count and the data is right. */
export function mendRecordSize({ name, parts }: DiskFile<WritablePack>, repairs: Repairs): void {
  for (const part of parts) {
    const own = storedMiramLabel(part);
    const sizes = [part.section.label.partitions[0].recordSize, own?.recordSize ?? 0];
    if (own === undefined || sizes[0] === sizes[1]) continue;
    const fitting = sizes.filter((size) => size > 0 && fitsCount(part, own, size));
    if (fitting.length === 1)
      repairs.mend(rules.miramLabel, `set the record size of ${name} to ${fitting[0]}, which fits its data`, () =>
        setRecordSize(part, fitting[0]),
      );
    else
      repairs.leave(
        rules.miramLabel,
        `${name} has two record sizes; --file ${name} --record-length N says which is right`,
      );
  }
}
