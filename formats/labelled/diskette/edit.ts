// Changes the records of a data set. It grows where it is if it can, and otherwise moves.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { editSummary } from "../../access/edit-summary.ts";
import { eachOf } from "../../access/record-batch.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { numberIn } from "../../media/labels/label.ts";
import { BY_REPLACING, editsOf, overwrite, overwritesIn, updated, type Edits } from "../changes/edits.ts";
import type { DataSet, DataSetPart } from "./data-set.ts";
import { blocksOf, checkRecords, recordLengthField, statedLength, unusedBytesField } from "./new-format.ts";
import { dataSetToChange, draftOf, openForWriting, protectionWarnings } from "./opening.ts";
import { blocksIn, formatOf, recordsIn, type DataSetRecords } from "./records.ts";
import { isMarked, Space, writeLabel } from "./space.ts";

function soundRecords(dataSet: DataSet): DataSetRecords[] {
  return [
    ...recordsIn(dataSet, (_kind, disk, offset, message) => {
      const fault = `at offset ${disk.fileOffset(offset)} ${message}`;
      throw new InputError(`${dataSet.name} is not changed, since ${fault}; ${BY_REPLACING}`);
    }),
  ];
}

/** The field for records of varying length, if one is now longer than it says. */
function grownLength({ kind, label }: DataSetPart, { updates, additions }: Edits): { recordLength?: string } {
  const needed = statedLength(kind, Math.max(updates.longest, additions.longest));
  const stated = numberIn(label.recordLength) ?? 0;
  return kind !== "F" && stated > 0 && needed > stated ? { recordLength: recordLengthField(needed) } : {};
}

/** Writes the part of a data set that is on one diskette again, with these blocks. */
function rewrite(draft: Draft, part: DataSetPart, blocks: Uint8Array[], edits: Edits): string[] {
  const { diskette, extent, endOfData, blockLength, label } = part;
  const space = new Space(draft, diskette, false, part);
  const [oldFirst, oldEnd] = [space.sectorAt(extent.offset), space.sectorAt(endOfData)];
  const sectors = blocks.length * space.sectorsFor(blockLength);
  const canStay = space.isFree(oldEnd, Math.max(0, oldFirst + sectors - oldEnd));
  // A mark belongs to its sector, so the records under it cannot shift.
  if (isMarked(diskette, { offset: extent.offset, length: endOfData - extent.offset })) {
    const lastBlock = blocksIn(part)
      .slice(-1)
      .filter(({ length }) => length < blockLength);
    if (!canStay || part.kind !== "F" || part.isSpanned || lastBlock.some((block) => isMarked(diskette, block)))
      throw new InputError(`${label.name} has bad or deleted sectors, so its records cannot move; ${BY_REPLACING}`);
  }
  const first = canStay ? oldFirst : space.find(sectors);
  const warnings = canStay ? space.take(oldEnd, Math.max(0, first + sectors - oldEnd)) : space.take(first, sectors);
  if (canStay) space.erase(Math.min(first + sectors, oldEnd), oldEnd - first - sectors);
  else space.eraseData(part);
  space.write(first, blocks, blockLength, canStay ? blocksIn(part).length : 0);
  const fitsExtent = canStay && space.offsetOf(first + sectors) <= extent.offset + extent.length;
  const grown = grownLength(part, edits);
  writeLabel(draft, diskette, part, {
    ...grown,
    ...(!fitsExtent && { first: space.address(first), last: space.address(first + sectors - 1) }),
    endOfData: space.address(first + sectors),
    unusedBytes:
      unusedBytesField(blocks.at(-1)?.length, blockLength) || (numberIn(label.unusedBytes) ? "" : label.unusedBytes),
  });
  if (grown.recordLength === undefined) return warnings;
  return [...warnings, `the record length in the label of ${label.name} was ${part.recordLength}, and has grown`];
}

export function editDataSet(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const set = openForWriting(drafts, request.settings);
  const dataSet = dataSetToChange(set, request.name);
  const { name, parts } = dataSet;
  const last = parts[parts.length - 1];
  const format = formatOf(last);
  const edits = editsOf(request, format);
  const { updates, additions } = edits;
  const runs = soundRecords(dataSet);
  const overwrites = overwritesIn(() => runs.filter((run) => !run.isDeleted), name, edits);
  const isHurt = [...(overwrites ?? [])].some(({ extents }) =>
    extents.some((extent) =>
      parts.some(({ diskette }) => diskette.disk === extent.medium && isMarked(diskette, extent)),
    ),
  );
  if (isHurt) throw new InputError(`a record of ${name} lies in a bad sector, and stays bad; ${BY_REPLACING}`);
  const report = { summary: editSummary(name, updates.count, additions.count), provisional: [] };
  overwrite(drafts, overwrites ?? []);
  if (overwrites !== undefined && additions.count === 0) return { ...report, warnings: protectionWarnings(dataSet) };
  if (parts.length > 1 && (overwrites === undefined || format.isSpanned || format.kind === "S"))
    throw new UsageError(`${name} lies on several diskettes, so its blocks are not made anew; ${BY_REPLACING}`);
  for (const records of [updates, additions]) checkRecords(records, format, `${BY_REPLACING} and --organisation SB`);
  const own = runs.filter(({ extents }) => extents[0].medium === last.diskette.disk);
  const blocks = blocksOf([...updated(own, edits), ...eachOf(additions)], format);
  const warnings = rewrite(draftOf(drafts, last), last, blocks, edits);
  return { ...report, warnings: [...protectionWarnings(dataSet), ...warnings] };
}
