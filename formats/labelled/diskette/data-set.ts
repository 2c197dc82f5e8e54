import { firstFlawFrom } from "../../media/flaws.ts";
import { numberIn } from "../../media/labels/label.ts";
import type { Flaw } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import type { Diskette, LabelSlot } from "./volume.ts";

/** The part of a data set that one label describes. Offsets are in the payload. */
export interface DataSetPart extends LabelSlot {
  readonly diskette: Diskette;
  /** Empty if the label's first address is wrong. */
  readonly extent: Extent;
  readonly endOfData: number;
  /** What is wrong with the addresses. */
  readonly fault: string | undefined;
  /** Undefined if the label gives none that can be used. */
  readonly statedLength: number | undefined;
  readonly blockLength: number;
  readonly recordLength: number;
}

export interface PlacedRecord extends Extent {
  /** Whether its sector has a deleted-data mark. */
  readonly isDeleted: boolean;
}

export function partOf(diskette: Diskette, slot: LabelSlot): DataSetPart {
  const { label } = slot;
  const { sectorSize } = diskette.geometry;
  const [first, last, end] = [label.first, label.last, label.endOfData].map((address) => diskette.offsetOf(address));
  // Where one end is wrong, the other still says how far to read.
  const afterLast =
    last !== undefined && first !== undefined && last + sectorSize >= first ? last + sectorSize : undefined;
  const endOfData = end !== undefined && first !== undefined && end >= first ? end : undefined;
  const isSound = afterLast !== undefined && (label.endOfData === "" || (endOfData ?? Infinity) <= afterLast);
  const addresses = `the extent "${label.first}" to "${label.last}" with the end of data at "${label.endOfData}"`;
  const offset = first ?? 0;
  const extentEnd = afterLast ?? endOfData ?? offset;
  const statedLength = numberIn(label.blockLength) || undefined;
  const blockLength = statedLength ?? sectorSize;
  const recordLength = numberIn(label.recordLength) ?? 0;
  return {
    ...slot,
    diskette,
    extent: { offset, length: extentEnd - offset },
    endOfData: Math.min(endOfData ?? extentEnd, extentEnd),
    fault: isSound ? undefined : `${addresses} does not fit the diskette`,
    statedLength,
    blockLength,
    recordLength: recordLength > 0 && blockLength % recordLength === 0 ? recordLength : blockLength,
  };
}

function hasDeletedMark(flaws: readonly Flaw[], offset: number): boolean {
  for (let at = firstFlawFrom(flaws, offset); flaws[at]?.offset <= offset; at++) {
    if (flaws[at].kind === "deleted") return true;
  }
  return false;
}

/** Where each record lies, as far as the image goes. A block starts on a sector, and may take several. */
export function* recordsIn(part: DataSetPart): Generator<PlacedRecord> {
  const { diskette, extent, endOfData, blockLength, recordLength: length, label } = part;
  const { payload, flaws } = diskette.disk;
  const { sectorSize } = diskette.geometry;
  const stride = Math.ceil(blockLength / sectorSize) * sectorSize;
  for (let block = extent.offset; block < endOfData; block += stride) {
    const unused = block + stride >= endOfData && length < blockLength ? (numberIn(label.unusedBytes) ?? 0) : 0;
    const end = Math.min(block + blockLength - unused, endOfData, payload.size);
    const isDeleted = hasDeletedMark(flaws, block);
    for (let offset = block; offset + length <= end; offset += length) yield { offset, length, isDeleted };
  }
}
