import { InputError } from "../../../codecs/errors.ts";
import { format2 } from "../layouts/file-labels.ts";
import { MIRAM_MARK, miramLabel } from "../layouts/miram-label.ts";
import { checkedFileName, findFile, type MiramLabel } from "../volume/files.ts";
import { SECTOR, TRACK, tracksIn } from "../volume/geometry.ts";
import { nameTaken } from "../volume/remedies.ts";
import { runsOf } from "../volume/section.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import type { Cells, MiramPart } from "./cells.ts";
import { labelOffset, MiramContents } from "./contents.ts";
import { formatFault, MOST_RECORDS, partitionSizes, type MiramFormat } from "./format.ts";

type Part = MiramPart<WritablePack>;

/** The block after the last that holds any of a section's cells. */
export function endOfData(cells: Cells, { label }: MiramPart, count: number = label[cells.counter]): number {
  return Math.ceil((count * cells.size) / SECTOR) + 1;
}

function addPart(
  pack: WritablePack,
  name: string,
  label: MiramLabel,
  earlier: readonly Part[],
  created?: string,
): Part | undefined {
  const partitions = partitionSizes(label);
  const first = earlier.at(0)?.section.label;
  const section = pack.addSection({
    name,
    serial: first?.serial ?? pack.serial,
    volumeSequence: earlier.length + 1,
    created: first?.created ?? created,
    type: "MIRAM",
    partitionCount: partitions.length,
    partitions,
  });
  if (section !== undefined) pack.patch(format2, section.labels[1], { mark: MIRAM_MARK });
  return section && { pack, section, label };
}

function blankLabel({
  recordSize,
  variable,
  rcb,
  keys,
  indexBlockSize,
  indexOnlyOutput,
  oneVolumeMounted,
}: MiramFormat): MiramLabel {
  const indexBlockSectors = indexBlockSize / SECTOR;
  return miramLabel.decode(
    miramLabel.encode({ recordSize, variable, rcb, keys, indexBlockSectors, indexOnlyOutput, oneVolumeMounted }),
  );
}

/** A count that was too low in a damaged label must not stop a change half way. The checker still reports it. */
function raiseNegativeCounts(label: MiramLabel): void {
  label.emptySlots = Math.max(0, label.emptySlots);
  label.indexOnlyEntries = Math.max(0, label.indexOnlyEntries);
  for (const key of label.keys) key.entries = Math.max(0, key.entries);
}

/** Finds room for a file's slots and index blocks on its packs, and keeps its labels up to date. */
export class Space {
  /** New slots go on this volume or a later one. */
  #firstOpenVolume = 0;
  /** The end-of-data fields as last written, since they change seldom and are slow to write. */
  readonly #savedEnds = new Map<Part, string>();

  /** `packs` are those that the file may use, in the order in which it is to take them. */
  constructor(
    readonly contents: MiramContents<WritablePack>,
    private readonly packs: readonly WritablePack[],
  ) {}

  /** Enters an empty file on the first pack whose VTOC has room; undefined if none has. */
  static create(
    packs: readonly WritablePack[],
    name: string,
    format: MiramFormat,
    created?: string,
  ): Space | undefined {
    const [stored, fault] = [checkedFileName(name), formatFault(format)];
    if (fault !== undefined) throw new InputError(`${stored}: ${fault}`);
    for (const pack of packs) pack.checkWritable();
    if (findFile(packs, stored) !== undefined) throw new InputError(nameTaken(stored));
    for (const pack of packs) {
      const part = addPart(pack, stored, blankLabel(format), [], created);
      if (part === undefined) continue;
      const space = new Space(new MiramContents(stored, [part], false), packs);
      space.save();
      return space;
    }
    return undefined;
  }

  /** Makes sure that `more` cells can be added. With `exact`, it takes no more tracks than they need. */
  reserve(cells: Cells<WritablePack>, more: number, exact: boolean = false): boolean {
    if (cells.count + more > MOST_RECORDS) return false;
    if (!this.#mayHold(cells, more)) return false;
    let left = more;
    for (let volume = this.#openVolume(cells); left > 0; volume++) {
      const part = this.contents.parts.at(volume) ?? this.#addVolume();
      if (part === undefined) return false;
      const needed =
        Math.ceil(((part.label[cells.counter] + left) * cells.size) / TRACK) -
        tracksIn(runsOf(part.section, cells.partition));
      if (needed > 0) part.pack.grow(part.section, cells.partition, needed, !exact);
      left -= cells.capacity(part) - part.label[cells.counter];
    }
    return true;
  }

  /** Adds cells that have been reserved, and returns the first one's number. */
  extend(cells: Cells<WritablePack>, more: number): number {
    const first = cells.count + 1;
    let left = more;
    for (const part of this.contents.parts.slice(this.#openVolume(cells))) {
      const taken = Math.min(left, cells.capacity(part) - part.label[cells.counter]);
      part.label[cells.counter] += taken;
      left -= taken;
    }
    if (left > 0) throw new RangeError(`${left} cells of ${this.contents.name} were not reserved`);
    return first;
  }

  write(cells: Cells<WritablePack>, first: number, bytes: Uint8Array): void {
    for (const { part, spans, first: start, count } of cells.stretches(first, bytes.length / cells.size)) {
      part.pack.writeSpans(spans, bytes.subarray((start - first) * cells.size, (start - first + count) * cells.size));
    }
  }

  /** Drops the cells after the first `count`. The file keeps their tracks. */
  truncate(cells: Cells<WritablePack>, count: number): void {
    let left = count;
    for (const { label } of this.contents.parts) {
      label[cells.counter] = Math.min(left, label[cells.counter]);
      label.recordsBefore = 0;
      left -= label[cells.counter];
    }
    this.#firstOpenVolume = 0;
  }

  /** The volume that new slots go on, from 0. */
  get outputVolume(): number {
    return this.#openVolume(this.contents.data);
  }

  /** Sends new slots to the next volume; false if there is none. */
  endVolume(): boolean {
    const next = this.outputVolume + 1;
    if ((this.contents.parts.at(next) ?? this.#addVolume()) === undefined) return false;
    this.#firstOpenVolume = next;
    return true;
  }

  /** Writes the descriptions in memory to the labels. */
  save(): void {
    const { parts, data, index, head } = this.contents;
    const { hasKeyed, hasUnkeyed } = head;
    let recordsBefore = 0;
    for (const part of parts) {
      Object.assign(part.label, { volumes: parts.length, recordsBefore, hasKeyed, hasUnkeyed });
      recordsBefore += part.label.records;
      raiseNegativeCounts(part.label);
      part.pack.write(labelOffset(part), miramLabel.encode(part.label));
      const ends = [data, ...(index.size > 0 ? [index] : [])].map((cells) => endOfData(cells, part));
      if (this.#savedEnds.get(part) === ends.join()) continue;
      part.pack.patch(format2, part.section.labels[1], { partitions: ends.map((end) => ({ endOfData: end })) });
      this.#savedEnds.set(part, ends.join());
    }
  }

  /** Whether the file's own tracks and all the free ones are enough, so that a hopeless request takes none. */
  #mayHold(cells: Cells<WritablePack>, more: number): boolean {
    const parts = this.contents.parts.slice(this.#openVolume(cells));
    const spare = parts.reduce((sum, part) => sum + cells.capacity(part) - part.label[cells.counter], 0);
    if (more <= spare) return true;
    const free = this.packs.reduce((sum, pack) => sum + tracksIn(pack.usableRuns), 0);
    return more <= spare + Math.ceil((free * TRACK) / cells.size) + parts.length;
  }

  /** Cells are numbered across the volumes, so only the last that has any, or a later one, can take more. */
  #openVolume(cells: Cells): number {
    const last = this.contents.parts.findLastIndex(({ label }) => label[cells.counter] > 0);
    return Math.max(last, cells === this.contents.data ? this.#firstOpenVolume : 0);
  }

  #addVolume(): Part | undefined {
    const { parts, format } = this.contents;
    const { name } = parts[0].section.label;
    for (const pack of this.packs) {
      if (pack.sections.some(({ label }) => label.name === name)) continue;
      pack.checkWritable();
      const part = addPart(pack, name, blankLabel(format), parts);
      if (part === undefined) continue;
      parts.push(part);
      this.save();
      return part;
    }
    return undefined;
  }
}
