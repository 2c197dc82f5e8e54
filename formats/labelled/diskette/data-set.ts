import { numberIn } from "../../media/labels/label.ts";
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
  /** Fixed, or with decimal lengths, as on an ANSI tape. */
  readonly kind: "F" | "D" | "S";
  /** Whether fixed records run on from block to block. */
  readonly isSpanned: boolean;
  readonly recordLength: number;
}

export interface DataSet {
  readonly name: string;
  readonly parts: readonly DataSetPart[];
  /** By a label in use, by a deleted one, or by salvage from its sectors alone. */
  readonly knownBy: "label" | "deleted label" | "sectors";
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
  const isSpanned = label.attribute === "R";
  const isBlocked = isSpanned || label.attribute === "B" || label.moreReserved.startsWith("B");
  const isOwnLength = isBlocked || blockLength % recordLength === 0 || ["V", "S"].includes(label.format);
  return {
    ...slot,
    diskette,
    extent: { offset, length: extentEnd - offset },
    endOfData: Math.min(endOfData ?? extentEnd, extentEnd),
    fault: isSound ? undefined : `${addresses} does not fit the diskette`,
    statedLength,
    blockLength,
    kind: label.format === "V" ? "D" : label.format === "S" ? "S" : "F",
    isSpanned,
    recordLength:
      recordLength > 0 && (isSpanned || recordLength <= blockLength) && isOwnLength ? recordLength : blockLength,
  };
}

export function holdsData({ extent, endOfData }: DataSetPart): boolean {
  return endOfData > extent.offset;
}

export function partsOn(diskette: Diskette, identifier: "HDR1" | "DDR1"): DataSetPart[] {
  return diskette.slots.filter(({ label }) => label.identifier === identifier).map((slot) => partOf(diskette, slot));
}

/** Undefined for a diskette of a set whose labels leave the number out. */
export function sequenceOf({ label }: DataSetPart): number | undefined {
  return label.multivolume === "" ? 1 : numberIn(label.volumeSequence) || undefined;
}

/** Joins the parts of each data set that runs over several diskettes: by their numbers, or else with the last one last. */
export function chains(parts: readonly DataSetPart[]): DataSetPart[][] {
  const rankOf = (part: DataSetPart): number => sequenceOf(part) ?? (part.label.multivolume === "L" ? Infinity : 1);
  const found: DataSetPart[][] = [];
  for (const part of parts.toSorted((left, right) => rankOf(left) - rankOf(right) || 0)) {
    const open = found.filter((earlier) => {
      const { label } = earlier[earlier.length - 1];
      const isElsewhere = earlier.every(({ diskette }) => diskette !== part.diskette);
      return (
        label.multivolume === "C" && part.label.multivolume !== "" && isElsewhere && label.name === part.label.name
      );
    });
    const stepTo = (earlier: DataSetPart[]): number =>
      (sequenceOf(part) ?? NaN) - (sequenceOf(earlier[earlier.length - 1]) ?? NaN);
    const chain = open.find((earlier) => stepTo(earlier) === 1) ?? open.find((earlier) => stepTo(earlier) !== 0);
    if (chain === undefined) found.push([part]);
    else chain.push(part);
  }
  return found.sort((left, right) => parts.indexOf(left[0]) - parts.indexOf(right[0]));
}
