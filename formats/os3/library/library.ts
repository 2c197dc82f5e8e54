import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Value } from "../../../codecs/layout.ts";
import type { FindingContext, Rule } from "../../media/findings.ts";
import { format1 } from "../layouts/file-labels.ts";
import { DIRECTORY_ENTRIES, directoryBlock, directoryEntry, libraryBlock, textRecord } from "../layouts/library.ts";
import { rules } from "../rules.ts";
import { lacingOf, partitionBlocks } from "../volume/blocks.ts";
import type { DiskFile, Placed } from "../volume/files.ts";
import { SECTOR, SECTORS_PER_TRACK } from "../volume/geometry.ts";
import type { Blocks } from "../volume/partition.ts";
import { reportLacking } from "../volume/presence.ts";
import { isOwn } from "../volume/section.ts";

export const LIBRARY_PARTITIONS = 3;
export const DIRECTORY_PARTITION = 1;
export const TEXT_PARTITION = 2;

export type DirectoryEntry = Value<typeof directoryEntry> & { /** On the pack. */ readonly place: number };

function firstBlock(part: Placed, partition: number): Uint8Array {
  const blocks = partitionBlocks(part, partition, SECTOR, false);
  return blocks.count === 0 ? new Uint8Array(SECTOR) : part.pack.surface.read(blocks.offsetOf(1), SECTOR);
}

/** Whether both partitions start with a block 1, and the first with entries. Lacing never moves that block. */
function holdsLibrary(part: Placed): boolean {
  if (libraryBlock.get(firstBlock(part, TEXT_PARTITION), 0, "number") !== 1) return false;
  const { number, used, entries } = directoryBlock.decode(firstBlock(part, DIRECTORY_PARTITION));
  return number === 1 && used > 0 && used % directoryEntry.size === 0 && entries[0].type.name !== null;
}

/** By its label, or failing that by its blocks. */
export function isLibrary({ parts: [part] }: DiskFile): boolean {
  const { label, partitionLabel } = part.section;
  if (partitionLabel === undefined || isOwn(part.section)) return false;
  return (label.type.name === "SAT" && label.partitionCount === LIBRARY_PARTITIONS) || holdsLibrary(part);
}

/** A SAT library, with its directory read. */
export class Library {
  readonly name: string;
  readonly part: Placed;
  readonly directory: Blocks;
  readonly text: Blocks;
  /** Up to the end mark, without deleted entries. */
  readonly entries: DirectoryEntry[] = [];
  /** Deleting a module changes only its entry's type, so these still show where its text starts. */
  readonly deleted: DirectoryEntry[] = [];
  end: DirectoryEntry | undefined;
  /** Whether anything has been found wrong so far, in the library or in a module. */
  hasFindings = false;

  constructor(file: DiskFile) {
    [this.name, this.part] = [file.name, file.parts[0]];
    const { label, labels } = this.part.section;
    const message = `${this.name} is not of type SAT, but its blocks are a library's, so it is read as one`;
    if (label.type.name !== "SAT") this.report(rules.libraryType, labels[0] + format1.offsets.type, message);
    this.directory = this.#partition(DIRECTORY_PARTITION);
    this.text = this.#partition(TEXT_PARTITION);
    this.#readDirectory();
  }

  /** The finding is the library's own, unless `where` names a module. */
  report(rule: Rule, offset: number, message: string, where: FindingContext = {}): void {
    this.hasFindings = true;
    // A fault in the labels is the likelier cause, and has been reported; what it costs has not.
    if (this.part.section.faults.length === 0 || where.lost !== undefined)
      this.part.pack.report(rule, offset, message, { file: this.name, ...where });
  }

  /** Whether a block bears its own number, as each does that has been written. */
  isWritten(blocks: Blocks, block: number): boolean {
    return libraryBlock.get(this.part.pack.surface.read(blocks.offsetOf(block), SECTOR), 0, "number") === block;
  }

  /** The last of a partition's first blocks that is the library's. Only block modules are known to use the third. */
  lastUsed(partition: number, among: number): number {
    if (partition > TEXT_PARTITION) {
      const isUnused =
        partition === LIBRARY_PARTITIONS && !this.entries.some(({ type }) => type.name === "block module");
      return isUnused ? 0 : among;
    }
    let last = among;
    while (last > 0 && !this.isWritten(partition === TEXT_PARTITION ? this.text : this.directory, last)) last--;
    return last;
  }

  /** A block, whatever number it bears; undefined if it is blank, past the partition or not in the image. */
  block(blocks: Blocks, block: number): Uint8Array | undefined {
    if (block < 1 || block > blocks.count || this.lacks(blocks, block)) return undefined;
    const bytes = this.part.pack.surface.read(blocks.offsetOf(block), SECTOR);
    return isFilledWith(bytes, 0) ? undefined : bytes;
  }

  lacks(blocks: Blocks, block: number): boolean {
    return block >= 1 && block <= blocks.count && this.part.pack.surface.lacks(blocks.offsetOf(block), SECTOR);
  }

  /** Where a block lies on the pack, or for one that the partition lacks, its table. */
  offsetOf(blocks: Blocks, block: number): number {
    return block >= 1 && block <= blocks.count ? blocks.offsetOf(block) : this.part.section.labels[1];
  }

  /** The loader obeys the lacing flags and the emulator ignores them, so the blocks' own numbers decide. */
  #partition(partition: number): Blocks {
    const { isFlagged, offset } = lacingOf(this.part, partition, true);
    const [flagged, other] = [undefined, !isFlagged].map((laced) =>
      partitionBlocks(this.part, partition, SECTOR, laced),
    );
    const score = (blocks: Blocks): number =>
      Array.from({ length: Math.min(blocks.count, SECTORS_PER_TRACK) }).filter((_, index) =>
        this.isWritten(blocks, index + 1),
      ).length;
    if (score(other) <= score(flagged)) return flagged;
    const message = `partition ${partition} of ${this.name} is ${isFlagged ? "not " : ""}laced, though its flag says otherwise`;
    this.part.pack.report(rules.lacing, offset, message, { file: this.name, cause: partition });
    return other;
  }

  #readDirectory(): void {
    const { directory, name } = this;
    // One bad block need not cost the rest, but two together are more likely the end.
    for (let block = 1, bad = 0; bad < 2; block++) {
      const [bytes, offset] = [this.block(directory, block), this.offsetOf(directory, block)];
      const number = bytes && libraryBlock.get(bytes, 0, "number");
      if (bytes !== undefined && number !== block) {
        const isRead = bad === 0 && this.#leadsToText(bytes);
        const message = `directory block ${block} of ${name} is numbered ${number}${isRead ? "" : ", and is not read"}`;
        this.report(rules.libraryBlock, offset, message, { cause: block, lost: isRead ? undefined : {} });
        bad = isRead ? 0 : bad + 1;
      } else if (bytes === undefined && bad++ === 0) this.#reportBlank(block);
      else if (bytes !== undefined) bad = 0;
      if (bytes !== undefined && bad === 0 && this.#addEntries(bytes, offset)) return;
    }
  }

  #reportBlank(block: number): void {
    const { directory, name, part } = this;
    const offset = this.offsetOf(directory, block);
    if (this.lacks(directory, block)) return void reportLacking(part, name, [{ offset, length: SECTOR }]);
    // A library that has been allocated and never opened has no first block.
    const isNew =
      block === 1 &&
      [firstBlock(part, TEXT_PARTITION), this.block(directory, 2)].every(
        (bytes, at) => bytes === undefined || libraryBlock.get(bytes, 0, "number") !== at + 1,
      );
    if (isNew) return undefined;
    const [place, message] =
      block === 1
        ? [
            offset,
            `the directory of ${name} has no first block; extracting ${name} itself gives the text as it is stored`,
          ]
        : [this.offsetOf(directory, block - 1), `the directory of ${name} has no end after block ${block - 1}`];
    return this.report(rules.libraryDirectory, place, message, { lost: {} });
  }

  /** Whether a block's first entry points to a record of its own type, so that only the block's number is spoilt. */
  #leadsToText(bytes: Uint8Array): boolean {
    const [{ type, block, offset }] = directoryBlock.decode(bytes).entries;
    return type.code !== 0 && this.block(this.text, block)?.[offset + textRecord.offsets.type] === type.code;
  }

  /** Returns whether the block holds the directory's end. */
  #addEntries(bytes: Uint8Array, offset: number): boolean {
    const { entries, used } = directoryBlock.decode(bytes);
    const count = used > 0 && used % directoryEntry.size === 0 ? used / directoryEntry.size : DIRECTORY_ENTRIES;
    for (const [index, stored] of entries.entries()) {
      const entry = { ...stored, place: offset + directoryBlock.offsets.entries + index * directoryEntry.size };
      if (entry.type.name === "end of file") {
        this.end = entry;
        return true;
      }
      if (index < count) (entry.type.name === "deleted" ? this.deleted : this.entries).push(entry);
    }
    return false;
  }
}
