import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Value } from "../../../codecs/layout.ts";
import type { Rule } from "../../media/findings.ts";
import { diskRules } from "../checks/rules.ts";
import { DIRECTORY_ENTRIES, directoryBlock, directoryEntry, libraryBlock } from "../layouts/library.ts";
import { lacingOf, partitionBlocks } from "../volume/blocks.ts";
import type { DiskFile, Placed } from "../volume/files.ts";
import { SECTOR, SECTORS_PER_TRACK } from "../volume/geometry.ts";
import type { Blocks } from "../volume/partition.ts";
import { reportLacking } from "../volume/presence.ts";

const LIBRARY_PARTITIONS = 3;
export const DIRECTORY_PARTITION = 1;
export const TEXT_PARTITION = 2;

export type DirectoryEntry = Value<typeof directoryEntry> & { /** On the pack. */ readonly place: number };

export function isLibrary({ parts }: DiskFile): boolean {
  const { label, partitionLabel } = parts[0].section;
  return label.type.name === "SAT" && label.partitionCount === LIBRARY_PARTITIONS && partitionLabel !== undefined;
}

/** A SAT library, with its directory read. */
export class Library {
  readonly name: string;
  readonly part: Placed;
  readonly directory: Blocks;
  readonly text: Blocks;
  /** Up to the end mark, without deleted entries. */
  readonly entries: DirectoryEntry[] = [];

  constructor(file: DiskFile) {
    [this.name, this.part] = [file.name, file.parts[0]];
    this.directory = this.#partition(DIRECTORY_PARTITION);
    this.text = this.#partition(TEXT_PARTITION);
    this.#readDirectory();
  }

  report(rule: Rule, offset: number, message: string, cause?: string): void {
    // A fault in the labels is the likelier cause, and has been reported.
    if (this.part.section.faults.length === 0) this.part.pack.report(rule, offset, message, { file: this.name, cause });
  }

  /** Whether a block bears its own number, as each does that has been written. */
  isWritten(blocks: Blocks, block: number): boolean {
    return libraryBlock.get(this.part.pack.surface.read(blocks.offsetOf(block), SECTOR), 0, "number") === block;
  }

  /** A block; `"unwritten"` if it is blank or past the partition; undefined, with a finding, if it is wrong. */
  block(blocks: Blocks, block: number): Uint8Array | "unwritten" | undefined {
    if (block < 1 || block > blocks.count) return "unwritten";
    const offset = blocks.offsetOf(block);
    if (reportLacking(this.part, this.name, [{ offset, length: SECTOR }]) !== "none") return undefined;
    const bytes = this.part.pack.surface.read(offset, SECTOR);
    if (isFilledWith(bytes, 0)) return "unwritten";
    const number = libraryBlock.get(bytes, 0, "number");
    if (number === block) return bytes;
    const which = `${blocks === this.directory ? "directory" : "text"} block ${block}`;
    this.report(diskRules.libraryBlock, offset, `${which} of ${this.name} is numbered ${number}`, which);
    return undefined;
  }

  /** The loader obeys the lacing flags and the emulator ignores them, so the blocks' own numbers decide. */
  #partition(partition: number): Blocks {
    const { isFlagged, offset } = lacingOf(this.part, partition);
    const [flagged, other] = [undefined, !isFlagged].map((laced) =>
      partitionBlocks(this.part, partition, SECTOR, laced),
    );
    const score = (blocks: Blocks): number =>
      Array.from({ length: Math.min(blocks.count, SECTORS_PER_TRACK) }).filter((_, index) =>
        this.isWritten(blocks, index + 1),
      ).length;
    if (score(other) <= score(flagged)) return flagged;
    const message = `partition ${partition} of ${this.name} is ${isFlagged ? "not " : ""}laced, though its flag says otherwise`;
    this.part.pack.report(diskRules.lacing, offset, message, { file: this.name, cause: partition });
    return other;
  }

  #readDirectory(): void {
    let isDamaged = false;
    for (let block = 1; ; block++) {
      const bytes = this.block(this.directory, block);
      if (bytes === "unwritten") {
        // A library that has been allocated and never opened has no first block.
        if (block === 1 || isDamaged) return;
        return this.report(
          diskRules.libraryDirectory,
          this.directory.offsetOf(block - 1),
          `the directory of ${this.name} has no end after block ${block - 1}`,
        );
      }
      // One bad block need not cost the rest, but two together are more likely the end.
      if (bytes === undefined && isDamaged) return;
      isDamaged = bytes === undefined;
      if (bytes !== undefined && this.#addEntries(bytes, this.directory.offsetOf(block))) return;
    }
  }

  /** Returns whether the block holds the directory's end. */
  #addEntries(bytes: Uint8Array, offset: number): boolean {
    const { entries, used } = directoryBlock.decode(bytes);
    const count = used > 0 && used % directoryEntry.size === 0 ? used / directoryEntry.size : DIRECTORY_ENTRIES;
    for (const [index, entry] of entries.entries()) {
      if (entry.type.name === "end of file") return true;
      const place = offset + directoryBlock.offsets.entries + index * directoryEntry.size;
      if (index < count && entry.type.name !== "deleted") this.entries.push({ ...entry, place });
    }
    return false;
  }
}
