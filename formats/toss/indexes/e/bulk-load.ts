import { InputError } from "../../../../codecs/errors.ts";
import type { Key } from "../../../access/keys.ts";
import { eDescriptorBlock } from "../../layouts/e-index.ts";
import { descriptorOfKey } from "../descriptors.ts";
import { HIGHEST_KEY } from "../key-bytes.ts";
import type { SortedEntries } from "../key-column.ts";
import { EntryList } from "./entry-list.ts";
import { BLOCK, MOST_LEVELS, ROOM, rootOf } from "./packed-block.ts";

/** The two load factors of the utility REF (M23A 9.8). */
export const STATIC_LOAD = 95;
export const DYNAMIC_LOAD = 75;

/** The used blocks of a new I-file, built in memory so that its size is known before any room is taken. */
export interface IFileImage {
  /** From relative key 1, end to end. */
  readonly bytes: Uint8Array;
  readonly blocks: number;
  /** For each index. */
  readonly levels: readonly number[];
}

/** Where each block of a level ends. A block takes at least two entries, so that every level is shorter than the last. */
function blockEnds(entries: EntryList, limit: number): number[] {
  const ends: number[] = [];
  for (let from = 0, to = 0; from < entries.count; from = to) {
    to = Math.min(from + 2, entries.count);
    while (to < entries.count && entries.size(from, to + 1) <= limit) to++;
    ends.push(to);
  }
  return ends;
}

class Loader {
  bytes: Uint8Array;

  constructor(public blocks: number) {
    this.bytes = new Uint8Array(blocks * BLOCK);
  }

  /** Builds a tree from the leaves up, and returns its levels; undefined if it needs too many. */
  load(root: number, { keyLength, keys, records }: SortedEntries, loadFactor: number): number | undefined {
    let entries = new EntryList(keyLength, records.length).addAll(keys, records, records.length).measure();
    for (let level = 0; level < MOST_LEVELS; level++) {
      if (entries.count === 0 || entries.fits(0, entries.count)) {
        entries.pack(0, entries.count, level, this.#block(root));
        return level + 1;
      }
      entries = this.#loadLevel(entries, level, (ROOM * loadFactor) / 100);
    }
    return undefined;
  }

  /** Returns the entries of the level above. */
  #loadLevel(entries: EntryList, level: number, limit: number): EntryList {
    const ends = blockEnds(entries, limit);
    const above = new EntryList(entries.keyLength, ends.length);
    this.#reserve(this.blocks + ends.length);
    for (const [slot, to] of ends.entries()) {
      entries.pack(ends[slot - 1] ?? 0, to, level, this.#block(++this.blocks));
      above.insert(slot, entries.keys, (to - 1) * entries.keyLength, this.blocks);
    }
    above.setKey(above.count - 1, HIGHEST_KEY, 0);
    return above.measure();
  }

  #block(number: number): Uint8Array {
    return this.bytes.subarray((number - 1) * BLOCK, number * BLOCK);
  }

  #reserve(blocks: number): void {
    if (blocks * BLOCK <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil(blocks * 1.25) * BLOCK);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** `entriesOf` is asked for one index at a time, from 1, so that only one is held in memory. */
export function buildIFile(
  keys: readonly Key[],
  entriesOf: (key: Key, index: number) => SortedEntries,
  loadFactor: number,
): IFileImage {
  const loader = new Loader(rootOf(keys.length));
  const indexes = keys.map((key, position) => descriptorOfKey(key, position + 1));
  loader.bytes.set(eDescriptorBlock.encode({ body: { indexes } }));
  const levels = keys.map((key, position) => {
    const entries = entriesOf(key, position + 1);
    const height = loader.load(rootOf(position + 1), entries, loadFactor);
    if (height !== undefined) return height;
    const size = `${entries.records.length} keys of ${entries.keyLength} bytes at a load factor of ${loadFactor}`;
    throw new InputError(`index ${position + 1} would need more than ${MOST_LEVELS} levels for ${size}`);
  });
  return { bytes: loader.bytes.subarray(0, loader.blocks * BLOCK), blocks: loader.blocks, levels };
}
