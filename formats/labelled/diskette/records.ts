import { firstFlawFrom } from "../../media/flaws.ts";
import { CARRIES_ON, deblock, GOES_ON, type Deblocked, type Segment } from "../../media/labels/deblock.ts";
import { formatName, type RecordFormat } from "../../media/labels/format.ts";
import { numberIn } from "../../media/labels/label.ts";
import { recordsOf, type BlockRun, type OnFault, type PlacedRecords } from "../../media/labels/records.ts";
import type { Flaw } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import type { DataSet, DataSetPart } from "./data-set.ts";

export interface DataSetRecords extends PlacedRecords {
  /** Whether their sector has a deleted-data mark. */
  readonly isDeleted: boolean;
}

function hasDeletedMark(flaws: readonly Flaw[], offset: number): boolean {
  for (let at = firstFlawFrom(flaws, offset); flaws[at]?.offset <= offset; at++) {
    if (flaws[at].kind === "deleted") return true;
  }
  return false;
}

/** The used bytes of each block, as far as the image goes. A block starts on a sector, and may take several. */
export function blocksIn(part: DataSetPart): Extent[] {
  const { diskette, extent, endOfData, blockLength, recordLength, kind, isSpanned, label } = part;
  const { sectorSize } = diskette.geometry;
  const stride = Math.ceil(blockLength / sectorSize) * sectorSize;
  const mayBeShort = kind !== "F" || isSpanned || recordLength < blockLength;
  const blocks: Extent[] = [];
  for (let offset = extent.offset, next; offset < Math.min(endOfData, diskette.disk.payload.size); offset = next) {
    next = diskette.pastBadCylinders(offset + stride);
    const unused = next >= endOfData && mayBeShort ? (numberIn(label.unusedBytes) ?? 0) : 0;
    const end = Math.min(offset + blockLength - unused, endOfData, diskette.disk.payload.size);
    if (end > offset) blocks.push({ offset, length: end - offset });
  }
  return blocks;
}

export function formatOf({ kind, blockLength, recordLength, isSpanned, diskette, label }: DataSetPart): RecordFormat {
  const isBlocked = kind === "F" ? recordLength < blockLength : label.moreReserved.startsWith("B");
  return { kind, isBlocked, isSpanned, blockLength, recordLength, prefixLength: 0, charset: diskette.charset };
}

/** A diskette's variable records are V, though their lengths are decimal like those of a tape's D. */
export function organisationOf(format: RecordFormat): string {
  return formatName(format).replace("D", "V");
}

/** Cuts blocks into fixed records that pay no heed to where a block ends. */
function spanning(recordLength: number): (length: number) => Deblocked {
  let done = 0;
  return (length) => {
    const segments: Segment[] = [];
    for (let start = 0; start < length;) {
      const taken = Math.min(recordLength - done, length - start);
      const code = (done > 0 ? CARRIES_ON : 0) | (done + taken < recordLength ? GOES_ON : 0);
      segments.push({ start, length: taken, count: 1, code });
      [start, done] = [start + taken, (done + taken) % recordLength];
    }
    return { segments };
  };
}

function blockRuns({ parts }: DataSet): BlockRun[] {
  const span = spanning(parts[0].recordLength);
  return parts.map((part) => {
    const [blocks, format, { disk }] = [blocksIn(part), formatOf(part), part.diskette];
    const whole = (length: number, count: number = 1): Deblocked => ({
      segments: count === 0 ? [] : [{ start: 0, length, count, code: 0 }],
    });
    return {
      medium: disk,
      count: blocks.length,
      startOf: (block) => blocks[block].offset,
      endOf: (block) => blocks[block].offset + blocks[block].length,
      deblock(bytes, block) {
        if (part.kind === "F" && !part.isSpanned)
          return whole(part.recordLength, Math.floor(bytes.length / part.recordLength));
        // The mark's first character has spoilt the lengths of a deleted sector.
        if (hasDeletedMark(disk.flaws, blocks[block].offset)) return whole(bytes.length);
        return part.kind === "F" ? span(bytes.length) : deblock(bytes, format);
      },
    };
  });
}

/** Every record, the deleted ones too. */
export function* recordsIn(dataSet: DataSet, onFault: OnFault = () => undefined): Generator<DataSetRecords> {
  const { parts } = dataSet;
  const loose = { start: parts[0].label.multivolume !== "", end: parts[parts.length - 1].label.multivolume === "C" };
  for (const run of recordsOf(blockRuns(dataSet), formatOf(parts[0]), onFault, loose)) {
    const [{ medium, offset }] = run.extents;
    yield { ...run, isDeleted: hasDeletedMark(medium.flaws, offset) };
  }
}
