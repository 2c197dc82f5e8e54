import { sharedLength } from "../key-bytes.ts";
import { entryAfter, FIRST_ENTRY, pointerOf, unpackKey } from "./packed-block.ts";

/** With an entry's offset after them, so many bytes still make an exact number. */
const LONGEST_HEAD = 5;
const OFFSETS = 256;

/** How many leading bytes the keys share. The last is left out, since in the rightmost blocks it is all FF. */
function sharedByEntries(block: Uint8Array, keyLength: number): number {
  let shared = keyLength - 1;
  for (let at = entryAfter(block, FIRST_ENTRY); pointerOf(block, at) !== 0; at = entryAfter(block, at)) {
    if (pointerOf(block, entryAfter(block, at)) !== 0) shared = Math.min(shared, keyLength - block[at]);
  }
  return shared;
}

/**
 * Packed entries can only be read in turn. For a block above the leaves, this lists the bytes in which they first
 * differ, their heads, so that most searches need only halve that list.
 */
export class Signposts {
  readonly #shared: number;
  readonly #headEnd: number;
  /** A head and an offset for each entry, as far as they have the shared bytes and are in order. */
  readonly #posts: number[] = [];

  /** `key` has the length of a key, and is overwritten. */
  constructor(
    private readonly block: Uint8Array,
    key: Uint8Array,
  ) {
    this.#shared = sharedByEntries(block, key.length);
    this.#headEnd = Math.min(key.length, this.#shared + LONGEST_HEAD);
    for (let at = FIRST_ENTRY, before = 0; pointerOf(block, at) !== 0; at = entryAfter(block, at)) {
      unpackKey(block, at, key);
      const post = this.#headOf(key) + at;
      if (post < before || (at !== FIRST_ENTRY && key.length - block[at] < this.#shared)) break;
      this.#posts.push((before = post));
    }
  }

  /** The offset of the first entry that is greater than `key`, if the heads tell and none can be equal; or else 0. */
  entryAbove(key: Uint8Array): number {
    const posts = this.#posts;
    const shared = this.#shared;
    if (key.length < this.#headEnd || sharedLength(key, 0, this.block, FIRST_ENTRY + 1, shared) < shared) return 0;
    const head = this.#headOf(key);
    let first = 0;
    // Arithmetic in place of a branch, which the processor would guess wrong half the time.
    for (let count = posts.length; count > 1; count -= count >> 1) {
      first += (count >> 1) * +(posts[first + (count >> 1) - 1] < head);
    }
    const post = posts[first];
    return post >= head + OFFSETS ? post - Math.floor(post / OFFSETS) * OFFSETS : 0;
  }

  #headOf(key: Uint8Array): number {
    let head = 0;
    for (let at = this.#shared; at < this.#headEnd; at++) head = head * 256 + key[at];
    return head * OFFSETS;
  }
}
