import type { RecordFile } from "../../volume/record-file.ts";
import { IndexDamage } from "../record-index.ts";
import { BLOCK, entryAfter, faultIn, FIRST_ENTRY, LEVEL_AT } from "./packed-block.ts";

/** The room for blocks at first, and how many times over it grows. Memory that is never touched costs nothing. */
const [FIRST_ROOM, GROWTH] = [64 * BLOCK, 8];

/** Where a tree gets new blocks, and leaves empty ones. */
export interface BlockSupply {
  /** The relative key of a free block, or 0 if the I-file cannot grow. */
  take(): number;
  give(number: number): void;
}

/** One entry on the way from the root to a leaf. */
export interface Step {
  /** The block's relative key, its bytes, and the entry's offset in them. */
  readonly number: number;
  readonly block: Uint8Array;
  readonly at: number;
  /** The entry that points at the block; undefined in the root. */
  readonly parent: Step | undefined;
}

/** The position of a step's entry in its block, from 0. */
export function slotOf({ block, at }: Step): number {
  let slot = 0;
  for (let passed = FIRST_ENTRY; passed < at; passed = entryAfter(block, passed)) slot++;
  return slot;
}

/** The blocks of one tree. Each is read and checked once, and written through at every change. */
export class TreeBlocks {
  /** Counts the writes, so that a reader can tell whether the steps that it holds are still good. */
  changes = 0;
  /** The blocks that have been met, in one buffer: a view for each would be slow to make and to reach. `locate` may replace it. */
  bytes = new Uint8Array(FIRST_ROOM);
  /** By relative key: where a block starts in `bytes`, or 0. */
  #starts = new Int32Array(0);
  #end = BLOCK;
  readonly #spareStarts: number[] = [];

  constructor(
    readonly file: RecordFile,
    readonly keyLength: number,
    readonly supply: BlockSupply,
  ) {}

  /** Where a block starts in `bytes`. Asking for the level below the parent's keeps a looping tree from being followed. */
  locate(number: number, level?: number): number {
    const start = number < this.#starts.length ? this.#starts[number] : 0;
    if (start !== 0 && (level === undefined || this.bytes[start + LEVEL_AT] === level)) return start;
    if (number > this.file.capacity) throw this.damage(number, "lies past the end of the file");
    const block = this.file.slot(number);
    const fault = faultIn(block, this.keyLength, level);
    if (fault !== undefined) throw this.damage(number, fault.reason);
    return this.#keep(number, block);
  }

  /** A view that is good until the next change. */
  read(number: number, level?: number): Uint8Array {
    const start = this.locate(number, level);
    return this.bytes.subarray(start, start + BLOCK);
  }

  write(number: number, block: Uint8Array): void {
    this.#keep(number, block);
    this.#save(number, block);
  }

  /** Writes a block that has been changed in `bytes`. */
  writeBack(number: number): void {
    this.#save(number, this.read(number));
  }

  free(number: number): void {
    this.changes++;
    this.#spareStarts.push(this.locate(number));
    this.#starts[number] = 0;
    this.file.format(number, number);
    this.supply.give(number);
  }

  damage(number: number, reason: string): IndexDamage {
    return new IndexDamage(`block ${number} of ${this.file.name} ${reason}`);
  }

  #save(number: number, block: Uint8Array): void {
    this.changes++;
    this.file.patch(number, 0, block);
  }

  #keep(number: number, block: Uint8Array): number {
    if (number >= this.#starts.length) {
      const starts = new Int32Array(this.file.capacity + 1);
      starts.set(this.#starts);
      this.#starts = starts;
    }
    const start = (this.#starts[number] ||= this.#spareStarts.pop() ?? this.#newStart());
    this.bytes.set(block, start);
    return start;
  }

  #newStart(): number {
    if (this.#end === this.bytes.length) {
      const bytes = new Uint8Array(Math.min(GROWTH * this.#end, 2 * (this.file.capacity + 1) * BLOCK));
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    return (this.#end += BLOCK) - BLOCK;
  }
}
