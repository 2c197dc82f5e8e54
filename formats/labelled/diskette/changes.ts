import { isFilledWith } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { yymmdd } from "../../../codecs/forms/dates.ts";
import { plural } from "../../../codecs/wording.ts";
import { checkNameIsFree } from "../../access/free-name.ts";
import { labelDate } from "../../access/label-date.ts";
import { eachOf } from "../../access/record-batch.ts";
import type { ChangeReport, FileEntry, FileForm, ImportRequest, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Medium } from "../../media/medium.ts";
import { checkName } from "../changes/names.ts";
import { holdsData, partOf, partsOn, type DataSetPart } from "./data-set.ts";
import { SLOT } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import { blocksOf, formatFields, formFor, planDataSet, unusedBytesField } from "./new-format.ts";
import { dataSetToChange, draftOf, openForWriting, openLabels, protectionWarnings } from "./opening.ts";
import { formatOf, organisationOf } from "./records.ts";
import { rules } from "./rules.ts";
import { FILL } from "./sectors.ts";
import { openDiskettes, type DisketteSet } from "./set.ts";
import { inSlot, isMarked, Space, writeLabel } from "./space.ts";
import type { Diskette, LabelSlot } from "./volume.ts";

/** The place for a new label that costs least: one that never had an extent, then one whose data is gone. */
function freeSlot(set: DisketteSet, diskette: Diskette): LabelSlot {
  const { disk, slots } = diskette;
  const mayBeLost = set.findings.list().some(({ rule }) => rule === rules.zeroedLabel.id);
  const fills = [diskette.charset.space, FILL, ...(mayBeLost ? [] : [0])];
  const free = slots.filter(({ offset, label }) => {
    if (damageIn(disk, offset, SLOT) !== undefined) return false;
    // An unused label may be just the D that deletes it.
    const bytes = disk.payload.read(offset, dataSetLabel.size).subarray(label.identifier.startsWith("D") ? 1 : 0);
    return label.identifier === "DDR1" || fills.some((fill) => isFilledWith(bytes, fill));
  });
  const costOf = (slot: LabelSlot): number => {
    const part = partOf(diskette, slot);
    const ofData = holdsData(part) ? 4 : part.extent.length > 0 ? 2 : 0;
    return ofData + (isMarked(diskette, { offset: slot.offset, length: SLOT }) ? 1 : 0);
  };
  const [best] = free.sort((left, right) => costOf(left) - costOf(right));
  if (best !== undefined) return best;
  throw new UsageError(`${disk.name} has no free place for a label; \`platter rm\` frees one`);
}

/** A deleted data set of this name that has its sectors to itself. A new one takes its place, as with `--replace`. */
function predecessorOf(name: string, diskette: Diskette): DataSetPart | undefined {
  const all = [...partsOn(diskette, "HDR1"), ...partsOn(diskette, "DDR1")];
  const isOwnData = ({ offset, extent, endOfData }: DataSetPart): boolean =>
    !all.some(
      (other) =>
        other.offset !== offset &&
        (other.label.identifier === "HDR1" || holdsData(other)) &&
        Math.max(extent.offset, other.extent.offset) < Math.min(endOfData, other.extent.offset + other.extent.length),
    );
  const isSound = ({ fault, offset, extent, endOfData }: DataSetPart): boolean =>
    fault === undefined &&
    endOfData <= diskette.disk.payload.size &&
    damageIn(diskette.disk, offset, SLOT) === undefined &&
    !isMarked(diskette, { offset: extent.offset, length: endOfData - extent.offset });
  return partsOn(diskette, "DDR1").find((part) => part.label.name === name && isSound(part) && isOwnData(part));
}

function slotWarnings(diskette: Diskette, slot: LabelSlot, isOwn: boolean): string[] {
  const warnings: string[] = [];
  if (!isOwn && holdsData(partOf(diskette, slot)))
    warnings.push(`its label takes the place of that of the deleted ${slot.label.name}`);
  if (isMarked(diskette, { offset: slot.offset, length: SLOT }))
    warnings.push(
      "its label's sector keeps a deleted-data mark, so an IBM machine may pass over it; a flat copy by `platter image` has no marks",
    );
  return warnings;
}

export function importDataSet(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const { name, settings } = request;
  checkName("a data set name", name, dataSetLabel.sizes.name);
  const created = labelDate(settings, yymmdd()) ?? "";
  const set = openForWriting(drafts, settings);
  checkNameIsFree(name, set.files);
  const diskette = set.diskettes[set.diskettes.length - 1];
  const draft = draftOf(drafts, { diskette });
  const { format, records } = planDataSet(request, diskette);
  const old = predecessorOf(name, diskette);
  const slot = old ?? freeSlot(set, diskette);
  const space = new Space(draft, diskette, settings.overwriteUnlabelled !== undefined, old);
  const { blockLength } = format;
  // Records are padded when they are first read, so those that cannot fit are refused before that.
  if (format.kind === "F" && records.count * format.recordLength > diskette.disk.payload.size)
    space.find(Math.ceil((records.count * format.recordLength) / blockLength) * space.sectorsFor(blockLength));
  const blocks = blocksOf(eachOf(records), format);
  const sectors = Math.max(1, blocks.length) * space.sectorsFor(blockLength);
  const first = space.find(sectors);
  const warnings = [...slotWarnings(diskette, slot, old !== undefined), ...space.take(first, sectors)];
  if (old !== undefined) space.eraseData(old);
  space.write(first, blocks, blockLength);
  const label = {
    ...formatFields(format, diskette),
    name,
    created,
    first: space.address(first),
    last: space.address(first + sectors - 1),
    endOfData: space.address(blocks.length === 0 ? first : first + sectors),
    unusedBytes: unusedBytesField(blocks.at(-1)?.length, blockLength),
  };
  draft.payload.write(slot.offset, inSlot(dataSetLabel.encode(label, { charset: diskette.charset.name })));
  const shape = `format ${organisationOf(format)}, from ${label.first} to ${label.last}${old !== undefined && holdsData(old) ? `, in place of the old ${name}` : ""}`;
  const provisional =
    label.exchangeType === "" ? [] : [`the label's exchange type ${label.exchangeType}, and its fields for blocks`];
  return { summary: `added ${name}: ${plural(records.count, "record")}, ${shape}`, provisional, warnings };
}

/** As on the machines, only the label's first character changes. */
export function removeDataSet(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const dataSet = dataSetToChange(openLabels(drafts, settings), name);
  for (const part of dataSet.parts) writeLabel(draftOf(drafts, part), part.diskette, part, { identifier: "DDR1" });
  return { summary: `deleted ${dataSet.name}`, provisional: [], warnings: protectionWarnings(dataSet) };
}

export function renameDataSet(
  drafts: readonly Draft[],
  name: string,
  newName: string,
  settings: Settings,
): ChangeReport {
  checkName("a data set name", newName, dataSetLabel.sizes.name);
  const set = openLabels(drafts, settings);
  const dataSet = dataSetToChange(set, name);
  checkNameIsFree(
    newName,
    set.files.filter((other) => other.name !== dataSet.name),
  );
  for (const part of dataSet.parts) writeLabel(draftOf(drafts, part), part.diskette, part, { name: newName });
  return { summary: `renamed ${dataSet.name} to ${newName}`, provisional: [], warnings: protectionWarnings(dataSet) };
}

export function formOf(media: readonly Medium[], file: FileEntry, settings: Settings): FileForm {
  return formFor(file, formatOf(openDiskettes(media, settings).dataSetNamed(file.name).parts[0]));
}
