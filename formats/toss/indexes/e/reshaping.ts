import { compareKeys, HIGHEST_KEY } from "../key-bytes.ts";
import type { Refused } from "../record-index.ts";
import { EntryList } from "./entry-list.ts";
import { BLOCK, entryAfter, LEVEL_AT, MOST_LEVELS, pointerOf } from "./packed-block.ts";
import { slotOf, type Step, type TreeBlocks } from "./tree-blocks.ts";

/** A block with more entries than this is simply split: sharing would cost more time than it saves room. */
const FEW_ENTRIES = 8;

function isRightmost(step: Step | undefined): boolean {
  return (
    step === undefined || (pointerOf(step.block, entryAfter(step.block, step.at)) === 0 && isRightmost(step.parent))
  );
}

/** The changes to a tree that reach beyond one leaf. Nothing is written until the whole change is known to fit. */
export class Reshaping {
  #node: EntryList;
  #parent: EntryList;
  readonly #pair: EntryList;
  /** The blocks to be written, and their new contents. The buffers are used again. */
  #planned: number[] = [];
  readonly #contents: Uint8Array[] = [];
  #taken: number[] = [];

  constructor(private readonly blocks: TreeBlocks) {
    this.#node = new EntryList(blocks.keyLength);
    this.#parent = new EntryList(blocks.keyLength);
    this.#pair = new EntryList(blocks.keyLength);
  }

  /** Puts an entry before the one at `leaf`. `isBeyond` says that some entry on the way there is lower than the key. */
  insert(leaf: Step, key: Uint8Array, record: number, isBeyond: boolean): Refused | undefined {
    this.#planned = [];
    this.#taken = [];
    this.#node.clear().addBlock(leaf.block).insert(slotOf(leaf), key, 0, record);
    try {
      const refusal = this.#planUpwards(leaf, key, isBeyond);
      if (refusal !== undefined) return refusal;
      this.#planned.forEach((number, at) => this.blocks.write(number, this.#contents[at]));
      this.#taken = [];
      return undefined;
    } finally {
      for (const number of this.#taken.reverse()) this.blocks.supply.give(number);
    }
  }

  /** Takes out the entry at `step`. A block that empties is freed, unless it lies on the rightmost path. */
  remove(step: Step): void {
    const { number, block, parent } = step;
    const node = this.#node.clear().addBlock(block);
    node.remove(slotOf(step));
    if (node.count === 0 && parent !== undefined && !isRightmost(parent)) {
      this.blocks.free(number);
      return this.remove(parent);
    }
    let level = block[LEVEL_AT];
    // A root with one child takes that child's place.
    while (parent === undefined && level > 0 && node.count === 1) {
      const child = node.pointers[0];
      node.clear().addBlock(this.blocks.read(child, --level));
      this.blocks.free(child);
    }
    return this.blocks.write(number, node.measure().pack(0, node.count, level, block));
  }

  /** Places the changed entries of each level in turn, from the leaf up. */
  #planUpwards(leaf: Step, key: Uint8Array, isBeyond: boolean): Refused | undefined {
    let step = leaf;
    let level = 0;
    let isChanged = true;
    for (; step.parent !== undefined && (isChanged || isBeyond); step = step.parent, level++) {
      const parent = this.#parent.clear().addBlock(step.parent.block);
      const slot = slotOf(step.parent);
      // A removal may have left the last entry of a block lower than what the block now takes.
      const isRaised = compareKeys(key, 0, parent.keys, slot * parent.keyLength, parent.keyLength) > 0;
      if (isRaised) parent.setKey(slot, key, 0);
      const overflows: boolean = isChanged && !this.#planWhole(step.number, level);
      if (overflows && !this.#share(slot, level) && !this.#split(slot, level)) return "full";
      isChanged = isRaised || overflows;
      this.#goUp();
    }
    return isChanged ? this.#planRoot(step.number, level) : undefined;
  }

  /** The root keeps its place, so its entries move down into new blocks. */
  #planRoot(root: number, level: number): Refused | undefined {
    if (this.#planWhole(root, level)) return undefined;
    if (level + 1 === MOST_LEVELS) return "too-many-levels";
    const below = this.#take();
    this.#parent.clear().insert(0, HIGHEST_KEY, 0, below);
    if (below === 0 || !this.#split(0, level)) return "full";
    this.#goUp();
    return this.#planRoot(root, level + 1);
  }

  #goUp(): void {
    [this.#node, this.#parent] = [this.#parent, this.#node];
  }

  #planWhole(number: number, level: number): boolean {
    const node = this.#node.measure();
    const fits = node.fits(0, node.count);
    if (fits) node.pack(0, node.count, level, this.#plan(number));
    return fits;
  }

  /** Evens the entries out with a neighbour. Without this, long keys would reach 16 levels in a few hundred records. */
  #share(slot: number, level: number): boolean {
    const { keys, pointers, count } = this.#node;
    if (count > FEW_ENTRIES) return false;
    const left = this.#child(slot - 1, level);
    if (left !== undefined) {
      this.#pair.clear().addBlock(left).addAll(keys, pointers, count);
      if (this.#planPair(slot - 1, level)) return true;
    }
    const right = this.#child(slot + 1, level);
    if (right === undefined) return false;
    this.#pair.clear().addAll(keys, pointers, count).addBlock(right);
    return this.#planPair(slot, level);
  }

  #child(slot: number, level: number): Uint8Array | undefined {
    if (slot < 0 || slot >= this.#parent.count) return undefined;
    return this.blocks.read(this.#parent.pointers[slot], level);
  }

  #planPair(left: number, level: number): boolean {
    const [pair, parent] = [this.#pair.measure(), this.#parent];
    const cut = pair.evenCut(0, pair.count);
    if (!pair.fits(0, cut) || !pair.fits(cut, pair.count)) return false;
    pair.pack(0, cut, level, this.#plan(parent.pointers[left]));
    pair.pack(cut, pair.count, level, this.#plan(parent.pointers[left + 1]));
    parent.setKey(left, pair.keys, (cut - 1) * pair.keyLength);
    return true;
  }

  /** Halves a range until it fits. The last part stays in the block at `slot`, and keeps its entry in the parent. */
  #split(slot: number, level: number, from: number = 0, to: number = this.#node.count): boolean {
    const [node, parent] = [this.#node, this.#parent];
    if (node.fits(from, to)) {
      node.pack(from, to, level, this.#plan(parent.pointers[slot]));
      return true;
    }
    const [cut, number] = [node.evenCut(from, to), this.#take()];
    if (number === 0) return false;
    parent.insert(slot, node.keys, (cut - 1) * node.keyLength, number);
    return this.#split(slot + 1, level, cut, to) && this.#split(slot, level, from, cut);
  }

  /** The buffer for a block's new contents. */
  #plan(number: number): Uint8Array {
    return (this.#contents[this.#planned.push(number) - 1] ??= new Uint8Array(BLOCK));
  }

  #take(): number {
    const number = this.blocks.supply.take();
    if (this.#taken.includes(number)) throw this.blocks.damage(number, "is in the free chain twice");
    if (number !== 0) this.#taken.push(number);
    return number;
  }
}
