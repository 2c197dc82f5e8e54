import type { RecordFile } from "../../volume/record-file.ts";
import { IndexDamage } from "../record-index.ts";
import { BLOCK, entryAfter, faultIn, FIRST_ENTRY, LEVEL_AT } from "./packed-block.ts";

/** Blocks are kept in buffers of this size: one buffer each would be slow to make and to search. */
const SLAB = 64 * BLOCK;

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
  /** By relative key. */
  #known: (Uint8Array | undefined)[] = [];
  #slab = new Uint8Array(0);
  #slabUsed = 0;

  constructor(
    readonly file: RecordFile,
    readonly keyLength: number,
    readonly supply: BlockSupply,
  ) {}

  /** Asking for the level below the parent's is what keeps a looping tree from being followed. */
  read(number: number, level?: number): Uint8Array {
    const known = this.#known[number];
    if (known !== undefined && (level === undefined || known[LEVEL_AT] === level)) return known;
    if (number > this.file.capacity) throw this.damage(number, "lies past the end of the file");
    const block = this.file.slot(number);
    const fault = faultIn(block, this.keyLength, level);
    if (fault !== undefined) throw this.damage(number, fault.reason);
    return this.#keep(number, block);
  }

  write(number: number, block: Uint8Array): void {
    this.changes++;
    if (block !== this.#known[number]) this.#keep(number, block);
    this.file.patch(number, 0, block);
  }

  free(number: number): void {
    this.changes++;
    this.#known[number] = undefined;
    this.file.format(number, number);
    this.supply.give(number);
  }

  damage(number: number, reason: string): IndexDamage {
    return new IndexDamage(`block ${number} of ${this.file.name} ${reason}`);
  }

  #keep(number: number, block: Uint8Array): Uint8Array {
    if (number >= this.#known.length)
      this.#known = this.#known.concat(new Array(this.file.capacity + 1 - this.#known.length));
    const kept = (this.#known[number] ??= this.#newBlock());
    kept.set(block);
    return kept;
  }

  #newBlock(): Uint8Array {
    if (this.#slabUsed === this.#slab.length) [this.#slab, this.#slabUsed] = [new Uint8Array(SLAB), 0];
    return this.#slab.subarray(this.#slabUsed, (this.#slabUsed += BLOCK));
  }
}
