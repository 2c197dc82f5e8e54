import { entryAfter, FIRST_ENTRY, LEVEL_AT, pointerOf } from "./packed-block.ts";
import type { TreeBlocks } from "./tree-blocks.ts";

const SLOTS_PER_ENTRY = 1.5;
/** A slot holds a relative key in these bits, and in the others some bits of its key's hash. An empty one is 0. */
const RECORD_BITS = 2 ** 23 - 1;
/** Keys that hash alike cannot make the table slow: one that finds no slot so near to its own is left out. */
const MOST_PROBES = 32;

/** FNV-1a, which takes a key a byte at a time. */
const NO_BYTES = 0x811c9dc5 | 0;
const HASH_BITS = 2 ** 30 - 1;

function mixed(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

function hashOf(key: Uint8Array): number {
  let hash = NO_BYTES;
  for (let at = 0; at < key.length; at++) hash = mixed(hash, key[at]);
  return hash & HASH_BITS;
}

function entriesIn(level: readonly number[], { bytes }: TreeBlocks): number {
  let count = 0;
  for (const start of level)
    for (let at = start + FIRST_ENTRY; pointerOf(bytes, at) !== 0; at = entryAfter(bytes, at)) count++;
  return count;
}

/** A level is given by where its blocks start. */
function childrenOf(level: readonly number[], blocks: TreeBlocks): number[] {
  const children: number[] = [];
  for (const start of level) {
    const { bytes } = blocks;
    for (let at = start + FIRST_ENTRY, child; (child = pointerOf(bytes, at)) !== 0; at = entryAfter(bytes, at)) {
      if (children.length === blocks.file.capacity) throw blocks.damage(child, "is reached again and again");
      children.push(blocks.locate(child, bytes[start + LEVEL_AT] - 1));
    }
  }
  return children;
}

/** A hash table of a tree's entries. It holds no keys, so that it is small enough for a processor's cache. */
export class HintTable {
  readonly #homes: number;
  readonly #slots: Int32Array;

  /** Reads the whole tree, and throws if it is damaged. */
  constructor(blocks: TreeBlocks, root: number) {
    let level = [blocks.locate(root)];
    while (blocks.bytes[level[0] + LEVEL_AT] > 0) level = childrenOf(level, blocks);
    this.#homes = Math.ceil(entriesIn(level, blocks) * SLOTS_PER_ENTRY) + 1;
    this.#slots = new Int32Array(this.#homes + MOST_PROBES);
    const hashes = new Int32Array(blocks.keyLength + 1).fill(NO_BYTES);
    for (const start of level) this.#addLeaf(blocks.bytes, start, hashes);
  }

  /** A record that very likely has this whole key, or 0. */
  get(key: Uint8Array): number {
    return this.#slots[this.#placeOf(hashOf(key))] & RECORD_BITS;
  }

  /** `hashes` has the hash of each leading part of the key before, so that an entry inherits that as it does the bytes. */
  #addLeaf(bytes: Uint8Array, start: number, hashes: Int32Array): void {
    const keyLength = hashes.length - 1;
    for (let at = start + FIRST_ENTRY, record; (record = pointerOf(bytes, at)) !== 0; at = entryAfter(bytes, at)) {
      let length = keyLength - bytes[at];
      let hash = hashes[length];
      for (let from = at + 1; length < keyLength; from++) hashes[++length] = hash = mixed(hash, bytes[from]);
      hash &= HASH_BITS;
      const place = this.#placeOf(hash);
      if (this.#slots[place] === 0 && record <= RECORD_BITS) this.#slots[place] = (hash & ~RECORD_BITS) | record;
    }
  }

  /** The first slot from the hash's own that is empty or has its bits, or else the last that may be tried. */
  #placeOf(hash: number): number {
    const slots = this.#slots;
    let place = hash % this.#homes;
    const last = place + MOST_PROBES;
    while (place < last && slots[place] !== 0 && (slots[place] ^ hash) > RECORD_BITS) place++;
    return place;
  }
}
