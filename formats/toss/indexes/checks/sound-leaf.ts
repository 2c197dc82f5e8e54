import { LONGEST_KEY } from "../../layouts/index-fields.ts";
import { BLOCK, ENTRY_OVERHEAD, entryAfter, FIRST_ENTRY, ROOM } from "../e/packed-block.ts";
import type { KeyColumn } from "../key-column.ts";

const MOST_ENTRIES = Math.ceil(ROOM / ENTRY_OVERHEAD);
const WORD = 4;

/** At `LONGEST_KEY` + n: the bits of a word's first n bytes, where n may be below 0 or above 4. */
const LEADING_BYTES = Int32Array.from({ length: 2 * LONGEST_KEY + 1 }, (_, index) => {
  const bytes = index - LONGEST_KEY;
  return bytes >= WORD ? -1 : ~(-1 >>> (8 * Math.max(0, bytes)));
});

/**
 * The quick test of a leaf. It unpacks no key, and compares four bytes at a time. It tells only that all is well; the
 * plain walk tells what is not.
 */
export class SoundLeaf {
  /** For each entry of the last leaf that passed: its record, and its offset in the block. */
  readonly records = new Uint32Array(MOST_ENTRIES);
  readonly offsets = new Uint8Array(MOST_ENTRIES);
  count = 0;
  readonly #allowsEqual: boolean;
  readonly #block = new Uint8Array(BLOCK);
  readonly #blockWords = new DataView(this.#block.buffer);
  readonly #keyWords: DataView;
  /** One word of each key, after a place for the first entry, which inherits nothing. */
  readonly #words = new Int32Array(1 + MOST_ENTRIES);

  constructor(private readonly column: KeyColumn) {
    this.#allowsEqual = column.key.duplicates === true;
    this.#keyWords = new DataView(column.keys.buffer);
  }

  /** Whether the entries of a block with no fault have their records' keys, are in order, and are packed tightly. */
  test(block: Uint8Array): boolean {
    if (this.column.keyLength < WORD) return false;
    this.#block.set(block);
    return this.#list() && this.#hasKeys() && this.#rises();
  }

  #list(): boolean {
    const { records, offsets } = this;
    const block = this.#block;
    const { length } = this.column.belongs;
    let count = 0;
    for (let at = FIRST_ENTRY; ; at = entryAfter(block, at)) {
      const record = this.#blockWords.getUint32(at + 1 + block[at]);
      if (record === 0) break;
      if (record >= length) return false;
      records[count] = record;
      offsets[count++] = at;
    }
    this.count = count;
    return count > 0;
  }

  /** The first byte that an entry stores is the first in which it differs from the key before, and must be higher. */
  #rises(): boolean {
    const { records, offsets, count } = this;
    const { keys, keyLength } = this.column;
    const block = this.#block;
    const allowsEqual = this.#allowsEqual;
    for (let slot = 1; slot < count; slot++) {
      const stored = block[offsets[slot]];
      const before = (records[slot - 1] + 1) * keyLength - stored;
      if (stored === 0 ? !allowsEqual : block[offsets[slot] + 1] <= keys[before]) return false;
    }
    return true;
  }

  /** Each record's key must be what its entry inherits from the key before, and then what it stores. */
  #hasKeys(): boolean {
    const last = this.column.keyLength - WORD;
    for (let at = 0; at < last; at += WORD) if (!this.#hasWords(at)) return false;
    return this.#hasWords(last);
  }

  /** The same for the four bytes at one offset of every key. */
  #hasWords(at: number): boolean {
    const { records, offsets, count } = this;
    const { keyLength } = this.column;
    const [block, blockWords, keyWords, words] = [this.#block, this.#blockWords, this.#keyWords, this.#words];
    // The keys lie all over the column, and only in so short a loop does the processor fetch many at once.
    for (let slot = 0; slot < count; slot++) words[slot + 1] = keyWords.getInt32(records[slot] * keyLength + at);
    let differences = 0;
    for (let slot = 0; slot < count; slot++) {
      const inherited = keyLength - block[offsets[slot]];
      const mask = LEADING_BYTES[inherited - at + LONGEST_KEY];
      const stored = blockWords.getInt32(offsets[slot] + 1 - inherited + at);
      differences |= words[slot + 1] ^ ((words[slot] & mask) | (stored & ~mask));
    }
    return differences === 0;
  }
}
