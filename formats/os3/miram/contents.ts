import { format2 } from "../layouts/file-labels.ts";
import { MIRAM_VERSION } from "../layouts/miram-label.ts";
import { rules } from "../rules.ts";
import { missingVolumes, storedMiramLabel, type DiskFile, type MiramLabel, type Placed } from "../volume/files.ts";
import { runEnd, TRACK } from "../volume/geometry.ts";
import type { Pack } from "../volume/pack.ts";
import { COPY_OUT, makeWhole } from "../volume/remedies.ts";
import { Cells, type MiramPart } from "./cells.ts";
import { foreignLabels, type SlotForm } from "./foreign.ts";
import { DATA_PARTITION, formatFault, formatIn, INDEX_PARTITION, type MiramFormat } from "./format.ts";
import { Slots } from "./slots.ts";

/** The offset on the pack of a section's MIRAM description. */
export function labelOffset({ section }: Placed): number {
  return section.labels[1] + format2.offsets.extension;
}

/** A MIRAM file as its labels describe it. */
export class MiramContents<P extends Pack = Pack> {
  format: MiramFormat;
  readonly slots: Slots;
  readonly data: Cells<P>;
  readonly index: Cells<P>;
  /** Why the file may be read but not changed. */
  fault: string | undefined;
  /** The form of its slots was judged from the data. */
  isGuessed = false;
  /** Each volume's count of slots as it was read, before the tracks or the data corrected it. */
  readonly stated: ReadonlyMap<MiramPart, number>;

  constructor(
    readonly name: string,
    readonly parts: MiramPart<P>[],
    /** Platter did not make it, or its description is lost: the format is a guess, and there is no index. */
    readonly isForeign: boolean,
  ) {
    this.format = formatIn(parts[0].label);
    this.stated = new Map(parts.map((part) => [part, part.label.records]));
    this.slots = new Slots(this.format);
    this.data = new Cells(parts, DATA_PARTITION, this.slots.size);
    this.index = new Cells(parts, INDEX_PARTITION, this.format.indexBlockSize);
  }

  /** The first volume's description, which also holds the state of the indexes. */
  get head(): MiramLabel {
    return this.parts[0].label;
  }

  get isWhole(): boolean {
    return missingVolumes(this).length === 0;
  }

  /** Whether every record must be in every index. */
  get isAllKeyed(): boolean {
    return this.format.keys.length > 0 && this.head.hasKeyed && !this.head.hasUnkeyed;
  }

  /** Whether its VTOC labels are sound, and the image holds all its cells undamaged. */
  get isIntact(): boolean {
    const stretches = [this.data, this.index].flatMap((cells) => cells.stretches(1, cells.count));
    const isReadable = stretches.every(({ part, spans }) => part.pack.surface.doubt(spans) === undefined);
    return isReadable && this.parts.every(({ section }) => section.faults.length === 0);
  }

  /** Corrects, in memory, where a key lies in the record. */
  moveKey(keyNumber: number, location: number): void {
    for (const { label } of this.parts) label.keys[keyNumber - 1].location = location;
    this.format = formatIn(this.head);
  }

  /**
   * Whether a used slot's record is keyed. Without control bytes all are or none is, but for a blank slot: that may
   * only fill a gap, and the index must tell.
   */
  keyedness(bytes: Uint8Array, at: number): boolean | "unknown" {
    if (this.format.keys.length === 0) return false;
    if (this.format.rcb) return this.slots.isMarkedKeyed(bytes, at);
    return this.head.hasKeyed && (this.slots.isBlank(bytes, at) ? "unknown" : true);
  }
}

/** Why a file cannot grow, if its image ends inside its last track. */
export function cutFault({ name, parts }: MiramContents): string | undefined {
  const cut = parts.find(({ pack, section }) => section.extents.some((run) => runEnd(run) * TRACK > pack.surface.size));
  return cut && `${cut.pack.name} ends inside a track of ${name}; ${makeWhole(cut.pack.name)}`;
}

function descriptionFault(label: MiramLabel | undefined, part: Placed, first: MiramLabel): string | undefined {
  if (label === undefined) return "only some of its volumes have one";
  if (label.version !== MIRAM_VERSION)
    return `its version is ${label.version}, and this program reads ${MIRAM_VERSION}`;
  if (JSON.stringify(formatIn(label)) !== JSON.stringify(formatIn(first))) return "its volumes disagree";
  const { recordSize } = part.section.label.partitions[0];
  if (label.recordSize !== recordSize)
    return `it has records of ${label.recordSize} bytes, and the format 1 label ${recordSize}`;
  return formatFault(formatIn(label));
}

/** Cuts counts down to what the partitions hold, so that nothing reads past them. */
function limitCounts(contents: MiramContents): void {
  for (const cells of [contents.data, contents.index]) {
    for (const part of contents.parts) {
      const [count, capacity] = [part.label[cells.counter], cells.capacity(part)];
      if (count <= capacity) continue;
      part.label[cells.counter] = capacity;
      const message = `${contents.name} counts ${count} ${cells === contents.data ? "slots" : "index blocks"} in a partition that holds ${capacity}`;
      contents.fault ??= message;
      // A fault in the partition table is the likelier cause, and has been reported.
      if (part.section.faults.length === 0)
        part.pack.report(rules.miramLabel, labelOffset(part), message, { file: contents.name });
    }
  }
}

/** The file by Platter's own description; undefined if it has none, or one that cannot be right. */
export function ownContents<P extends Pack>(file: DiskFile<P>): MiramContents<P> | undefined {
  const labels = file.parts.map(storedMiramLabel);
  const first = labels.find((label) => label !== undefined);
  if (first === undefined) return undefined;
  const parts: MiramPart<P>[] = [];
  for (const [index, part] of file.parts.entries()) {
    const fault = descriptionFault(labels[index], part, first);
    if (fault !== undefined) {
      const offset = labels[index] === undefined ? part.section.labels[0] : labelOffset(part);
      part.pack.report(rules.miramLabel, offset, `the MIRAM description of ${file.name} is not used: ${fault}`, {
        file: file.name,
      });
      return undefined;
    }
    parts.push({ ...part, label: labels[index] ?? first });
  }
  const contents = new MiramContents(file.name, parts, false);
  limitCounts(contents);
  return contents;
}

/** The file by the label fields that are known, and by its data. This reads the unused end of the data partition. */
export function foreignContents<P extends Pack>(file: DiskFile<P>, form?: SlotForm): MiramContents<P> {
  const labels = foreignLabels(file, form);
  const contents = new MiramContents(
    file.name,
    file.parts.map((part, index) => ({ ...part, label: labels[index] })),
    true,
  );
  contents.isGuessed = form === undefined;
  contents.fault = `${file.name} has no description that Platter wrote, and a change could not keep OS/3's own index and labels right; ${COPY_OUT}`;
  return contents;
}
