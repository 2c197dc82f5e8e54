import { USED } from "../../volume/record-file.ts";
import { copyBytes, HIGHEST_KEY, sharedLength } from "../key-bytes.ts";
import {
  BLOCK,
  ENTRY_OVERHEAD,
  entryAfter,
  FIRST_ENTRY,
  LEVEL_AT,
  pointerOf,
  putEntry,
  ROOM,
  STATUS_AT,
} from "./packed-block.ts";

/** Two full blocks of the shortest entries, and a few more. */
const TWO_BLOCKS = 2 * Math.ceil(ROOM / ENTRY_OVERHEAD) + 8;

/** Entries with whole keys, on their way into one block or several. Ranges run from `from` up to, not including, `to`. */
export class EntryList {
  readonly keys: Uint8Array;
  readonly pointers: Uint32Array;
  count = 0;
  /** After `measure`: the packed bytes of the entries from the second up to and including each. */
  readonly #ends: Uint32Array;

  constructor(
    readonly keyLength: number,
    capacity: number = TWO_BLOCKS,
  ) {
    this.keys = new Uint8Array(capacity * keyLength);
    this.pointers = new Uint32Array(capacity);
    this.#ends = new Uint32Array(capacity);
  }

  clear(): this {
    this.count = 0;
    return this;
  }

  /** Appends the entries of a sound block, without its dummy. */
  addBlock(block: Uint8Array): this {
    const { keys, keyLength } = this;
    for (let at = FIRST_ENTRY, pointer; (pointer = pointerOf(block, at)) !== 0; at = entryAfter(block, at)) {
      const start = this.count * keyLength;
      const inherited = keyLength - block[at];
      copyBytes(keys, start - keyLength, keys, start, inherited);
      copyBytes(block, at + 1, keys, start + inherited, block[at]);
      this.pointers[this.count++] = pointer;
    }
    return this;
  }

  addAll(keys: Uint8Array, pointers: Uint32Array, count: number): this {
    this.keys.set(keys.subarray(0, count * this.keyLength), this.count * this.keyLength);
    this.pointers.set(pointers.subarray(0, count), this.count);
    this.count += count;
    return this;
  }

  insert(slot: number, keys: Uint8Array, keyAt: number, pointer: number): void {
    const { keyLength } = this;
    this.keys.copyWithin((slot + 1) * keyLength, slot * keyLength, this.count * keyLength);
    this.pointers.copyWithin(slot + 1, slot, this.count++);
    this.setKey(slot, keys, keyAt);
    this.pointers[slot] = pointer;
  }

  remove(slot: number): void {
    const { keyLength } = this;
    this.keys.copyWithin(slot * keyLength, (slot + 1) * keyLength, this.count * keyLength);
    this.pointers.copyWithin(slot, slot + 1, this.count--);
  }

  setKey(slot: number, keys: Uint8Array, keyAt: number): void {
    copyBytes(keys, keyAt, this.keys, slot * this.keyLength, this.keyLength);
  }

  /** Must follow any change, before `size`, `evenCut` or `pack`. */
  measure(): this {
    const { keys, keyLength } = this;
    for (let slot = 1; slot < this.count; slot++) {
      const shared = sharedLength(keys, (slot - 1) * keyLength, keys, slot * keyLength, keyLength);
      this.#ends[slot] = this.#ends[slot - 1] + ENTRY_OVERHEAD + keyLength - shared;
    }
    return this;
  }

  /** The bytes that a block of these entries takes, with its dummy. There must be at least one. */
  size(from: number, to: number): number {
    return 2 * ENTRY_OVERHEAD + this.keyLength + this.#ends[to - 1] - this.#ends[from] + this.#storedByDummy(to - 1);
  }

  fits(from: number, to: number): boolean {
    return this.size(from, to) <= ROOM;
  }

  /** Where to cut two or more entries so that the larger part is smallest. */
  evenCut(from: number, to: number): number {
    let [best, bestSize] = [from + 1, Infinity];
    for (let cut = from + 1; cut < to; cut++) {
      const larger = Math.max(this.size(from, cut), this.size(cut, to));
      if (larger > bestSize) continue;
      best = cut;
      bestSize = larger;
    }
    return best;
  }

  /** Fills `block` with entries that fit. */
  pack(from: number, to: number, level: number, block: Uint8Array = new Uint8Array(BLOCK)): Uint8Array {
    const { keys, keyLength } = this;
    block[LEVEL_AT] = level;
    let at = FIRST_ENTRY;
    for (let slot = from; slot < to; slot++) {
      const stored = slot === from ? keyLength : this.#ends[slot] - this.#ends[slot - 1] - ENTRY_OVERHEAD;
      at = putEntry(block, at, keys, (slot + 1) * keyLength, stored, this.pointers[slot]);
    }
    at = putEntry(block, at, HIGHEST_KEY, keyLength, to > from ? this.#storedByDummy(to - 1) : keyLength, 0);
    block.fill(0, at, STATUS_AT);
    block[STATUS_AT] = USED;
    return block;
  }

  #storedByDummy(last: number): number {
    return this.keyLength - sharedLength(this.keys, last * this.keyLength, HIGHEST_KEY, 0, this.keyLength);
  }
}
