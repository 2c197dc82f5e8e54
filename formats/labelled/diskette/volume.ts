import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Value } from "../../../codecs/layout.ts";
import { capacityOf, DISKETTES } from "../../media/geometry.ts";
import type { Disk, Geometry, Medium } from "../../media/medium.ts";
import { isBlank, readErrorMap, type ErrorMap } from "./error-map.ts";
import { CYLINDERS, formatOfSize, INDEX_TRACK, sectorSizeOf, shapeOf, SLOT, type Shape } from "./kinds.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";

export const ERROR_MAP_SECTOR = 5;
export const VOLUME_SECTOR = 7;

export interface LabelSlot {
  readonly offset: number;
  readonly label: Value<typeof dataSetLabel>;
}

/** Where VOL1 belongs. Some formats put a sector 0 before the others. */
export function volumeLabelOffset({ geometry }: Disk): number {
  return (VOLUME_SECTOR - (geometry?.firstSector === 0 ? 0 : 1)) * SLOT;
}

export function identifierAt(disk: Disk, offset: number, charset: Charset): string {
  return charset.decode(disk.payload.read(offset, dataSetLabel.sizes.identifier));
}

/** The code of VOL1, or failing that of the first data set label; undefined if there is neither. */
export function labelCodeOf(disk: Disk): Charset | undefined {
  const offset = volumeLabelOffset(disk);
  return [ebcdic037, iso646].find(
    (charset) =>
      identifierAt(disk, offset, charset) === "VOL1" || identifierAt(disk, offset + SLOT, charset) === "HDR1",
  );
}

/** The shape that a volume label states, or without one that which the image's size shows. */
function statedShape(label: Value<typeof disketteVolumeLabel> | undefined, size: number): Shape {
  if (label === undefined) return formatOfSize(size) ?? shapeOf("", SLOT);
  return shapeOf(label.surface, sectorSizeOf(label.sectorSize));
}

/** One diskette: its labels, and where its sectors lie. */
export class Diskette {
  readonly disk: Disk;
  readonly charset: Charset;
  readonly volumeLabel: Value<typeof disketteVolumeLabel> | undefined;
  readonly geometry: Geometry;
  /** The bytes of cylinder 0. */
  readonly indexBytes: number;
  /** Every place for a data set label, whatever it holds. */
  readonly slots: LabelSlot[] = [];
  readonly errorMap: ErrorMap;
  /** The bad cylinders that take room in the image. */
  readonly skipped: readonly number[];

  /** With `code`, the labels need not be there. */
  constructor(medium: Medium, code?: Charset) {
    if (medium.kind !== "disk") throw new UsageError(`${medium.name} is a tape, not a diskette; leave out --system`);
    const [start, charset] = [volumeLabelOffset(medium), code ?? labelCodeOf(medium)];
    const { payload } = medium;
    if (charset === undefined || payload.size < start + SLOT) {
      throw new InputError(`${medium.name} has no whole VOL1 at offset ${medium.fileOffset(start)}; try --salvage`);
    }
    const options = { charset: charset.name };
    const label = disketteVolumeLabel.decode(payload.read(start, SLOT), 0, options);
    [this.disk, this.charset] = [medium, charset];
    this.volumeLabel = label.identifier === "VOL1" ? label : undefined;
    const stated = statedShape(this.volumeLabel, payload.size);
    const isAsStated = capacityOf(stated.geometry) === payload.size;
    const known =
      medium.geometry ?? (isAsStated ? undefined : DISKETTES.find((one) => capacityOf(one) === payload.size));
    this.geometry = known ?? stated.geometry;
    this.indexBytes = known === undefined ? stated.indexBytes : capacityOf({ ...known, cylinders: 1 });
    const end = Math.min(this.indexBytes, payload.size, 3 * INDEX_TRACK.sectors * SLOT);
    for (let offset = start + SLOT; offset + SLOT <= end; offset += SLOT) {
      this.slots.push({ offset, label: dataSetLabel.decode(payload.read(offset, SLOT), 0, options) });
    }
    this.errorMap = readErrorMap(medium, start - (VOLUME_SECTOR - ERROR_MAP_SECTOR) * SLOT, charset);
    this.skipped = this.mayHoldBadCylinders && this.#holdsBadCylinders() ? this.errorMap.badCylinders : [];
  }

  /** The geometry, if it describes the image exactly. */
  get exactGeometry(): Geometry | undefined {
    return capacityOf(this.geometry) === this.disk.payload.size ? this.geometry : undefined;
  }

  /** The payload offset of an address; undefined if it is none. It may be that of the sector after the last. */
  offsetOf(address: string, skipped: readonly number[] = this.skipped): number | undefined {
    const { cylinders, heads, sectors, sectorSize, firstSector = 1 } = this.geometry;
    const [cylinder, head, sector] = /^(\d\d)(\d)(\d\d)$/.exec(address)?.slice(1).map(Number) ?? [];
    const index = sector - firstSector;
    if (!(
      cylinder >= 1 &&
      cylinder <= Math.max(cylinders, CYLINDERS) &&
      head < heads &&
      index >= 0 &&
      index <= sectors
    ))
      return undefined;
    const place = skipped.reduce((reached, bad) => (bad <= reached ? reached + 1 : reached), cylinder);
    return this.#startOf(place) + (head * sectors + index) * sectorSize;
  }

  /** The offset itself, or the first after the bad cylinders that it lies in. */
  pastBadCylinders(offset: number): number {
    return this.skipped.reduce(
      (at, bad) => (at >= this.#startOf(bad) && at < this.#startOf(bad + 1) ? at + this.#cylinderBytes : at),
      offset,
    );
  }

  /** Whether the image is large enough to hold bad cylinders. One that was read by address is shorter. */
  get mayHoldBadCylinders(): boolean {
    return this.errorMap.badCylinders.length > 0 && this.disk.payload.size >= this.#startOf(CYLINDERS);
  }

  get #cylinderBytes(): number {
    return this.geometry.heads * this.geometry.sectors * this.geometry.sectorSize;
  }

  #startOf(cylinder: number): number {
    return this.indexBytes + (cylinder - 1) * this.#cylinderBytes;
  }

  /** They are in the image if they are blank there, and the data sets then start and end no less often on data. */
  #holdsBadCylinders(): boolean {
    const { disk, errorMap, geometry } = this;
    const hits = (skipped: readonly number[]): number =>
      this.slots
        .filter(({ label }) => label.identifier === "HDR1")
        .flatMap(({ label }) => [
          this.offsetOf(label.first, skipped),
          (this.offsetOf(label.endOfData, skipped) ?? 0) - geometry.sectorSize,
        ])
        .filter((offset = -1) => offset >= 0 && !isBlank(disk, offset, geometry.sectorSize)).length;
    const areBlank = errorMap.badCylinders.every((bad) => isBlank(disk, this.#startOf(bad), this.#cylinderBytes));
    return areBlank && hits(errorMap.badCylinders) >= hits([]);
  }
}
