import type { RecordFile } from "../../volume/record-file.ts";
import { IndexDamage } from "../record-index.ts";
import { entryAfter, faultIn, FIRST_ENTRY, LEVEL_AT } from "./packed-block.ts";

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
  readonly #known = new Map<number, Uint8Array>();

  constructor(
    readonly file: RecordFile,
    readonly keyLength: number,
    readonly supply: BlockSupply,
  ) {}

  /** Asking for the level below the parent's is what keeps a looping tree from being followed. */
  read(number: number, level?: number): Uint8Array {
    const known = this.#known.get(number);
    if (known !== undefined && (level === undefined || known[LEVEL_AT] === level)) return known;
    if (number > this.file.capacity) throw this.damage(number, "lies past the end of the file");
    const block = this.file.slot(number).slice();
    const fault = faultIn(block, this.keyLength, level);
    if (fault !== undefined) throw this.damage(number, fault.reason);
    this.#known.set(number, block);
    return block;
  }

  write(number: number, block: Uint8Array): void {
    this.changes++;
    this.#known.set(number, block);
    this.file.patch(number, 0, block);
  }

  free(number: number): void {
    this.changes++;
    this.#known.delete(number);
    this.file.format(number, number);
    this.supply.give(number);
  }

  damage(number: number, reason: string): IndexDamage {
    return new IndexDamage(`block ${number} of ${this.file.name} ${reason}`);
  }
}
