import { eIndexBlock, packedFields } from "../../layouts/e-index.ts";
import { USED } from "../../volume/record-file.ts";
import { copyBytes, HIGHEST } from "../key-bytes.ts";

export const BLOCK = eIndexBlock.size;
export const { level: LEVEL_AT, body: FIRST_ENTRY, status: STATUS_AT } = eIndexBlock.offsets;
/** The bytes that entries may take, the dummy's included. */
export const ROOM = eIndexBlock.sizes.body;
const POINTER_SIZE = (packedFields.pointer.bits ?? 0) / 8;
/** An entry without its key: the stored length and the pointer. */
export const ENTRY_OVERHEAD = 1 + POINTER_SIZE;
export const MOST_LEVELS = 16;

/** The relative key in the I-file of an index's root. */
export function rootOf(index: number): number {
  return index + 1;
}

export function entryAfter(block: Uint8Array, at: number): number {
  return at + block[at] + ENTRY_OVERHEAD;
}

export function pointerOf(block: Uint8Array, at: number): number {
  const from = at + 1 + block[at];
  return ((block[from] << 24) | (block[from + 1] << 16) | (block[from + 2] << 8) | block[from + 3]) >>> 0;
}

/** Where the dummy ends, going on from the entry at `from`. */
export function endOfEntries(block: Uint8Array, from: number = FIRST_ENTRY): number {
  let at = from;
  while (pointerOf(block, at) !== 0) at = entryAfter(block, at);
  return entryAfter(block, at);
}

/** Turns the key of the entry before into the key of this one. */
export function unpackKey(block: Uint8Array, at: number, key: Uint8Array): void {
  copyBytes(block, at + 1, key, key.length - block[at], block[at]);
}

/** Writes an entry that stores the `stored` bytes before `keyEnd`, and returns where it ends. */
export function putEntry(
  block: Uint8Array,
  at: number,
  keys: Uint8Array,
  keyEnd: number,
  stored: number,
  pointer: number,
): number {
  block[at] = stored;
  copyBytes(keys, keyEnd - stored, block, at + 1, stored);
  const to = at + 1 + stored;
  block[to] = pointer >>> 24;
  block[to + 1] = pointer >>> 16;
  block[to + 2] = pointer >>> 8;
  block[to + 3] = pointer;
  return to + POINTER_SIZE;
}

export interface BlockFault {
  readonly at: number;
  /** Completes a sentence about the block. */
  readonly reason: string;
}

/**
 * Why a block cannot be searched. The other functions here rely on there being no such fault. With `isAnyDummy`, any
 * entry whose pointer is 0 ends the block, which is enough to walk it.
 */
export function faultIn(
  block: Uint8Array,
  keyLength: number,
  level?: number,
  isAnyDummy: boolean = false,
): BlockFault | undefined {
  if (block[STATUS_AT] !== USED) return { at: STATUS_AT, reason: "is not marked as used" };
  const own = block[LEVEL_AT];
  if (own >= MOST_LEVELS || (level !== undefined && own !== level)) {
    return { at: LEVEL_AT, reason: `has level ${own}, where ${level ?? `0 to ${MOST_LEVELS - 1}`} is due` };
  }
  // How many of the key's leading bytes are FF.
  let highest = 0;
  for (let at = FIRST_ENTRY; ; at = entryAfter(block, at)) {
    if (entryAfter(block, at) > STATUS_AT) return { at, reason: "has no dummy entry at its end" };
    if (isAnyDummy && pointerOf(block, at) === 0 && block[at] <= keyLength) return undefined;
    if (block[at] > keyLength || (at === FIRST_ENTRY && block[at] < keyLength)) {
      return { at, reason: `has an entry that stores ${block[at]} bytes of a ${keyLength}-byte key` };
    }
    const inherited = keyLength - block[at];
    highest = Math.min(highest, inherited);
    while (highest >= inherited && highest < keyLength && block[at + 1 + highest - inherited] === HIGHEST) highest++;
    if (pointerOf(block, at) !== 0) continue;
    if (highest < keyLength) return { at, reason: "has an entry with pointer 0 whose key is not all FF" };
    return own > 0 && at === FIRST_ENTRY ? { at, reason: `is at level ${own}, and has no entry` } : undefined;
  }
}

/**
 * A search of one block's packed bytes, which never unpacks a key. One object serves for every search. Its offsets are
 * in the buffer that holds the block.
 */
export class BlockSearch {
  /** Where the block starts. */
  start = 0;
  /** The entry at which the search stopped, which may be the dummy. */
  at = 0;
  /** The entry before that one, or 0. */
  before = 0;
  /** How many leading bytes the key sought shares with the entry before. */
  sharedBefore = 0;
  /** The same for the entry at which the search stopped. */
  shared = 0;

  constructor(private readonly keyLength: number) {}

  /** Stops at the first entry that is not less than `key`, or with `pastEqual` is greater, and returns its pointer. */
  run(block: Uint8Array, start: number, key: Uint8Array, pastEqual: boolean): number {
    const { keyLength } = this;
    const { length } = key;
    // The hottest loop of keyed access. `| 0` keeps its numbers in registers, with no checks.
    const overhead = ENTRY_OVERHEAD | 0;
    let before = 0;
    let matched = 0;
    for (let at = (start + FIRST_ENTRY) | 0; ;) {
      let stored = block[at];
      // An entry that inherits the byte at which the one before fell short of the key falls short too.
      const fewest = matched === length ? 0 : keyLength - matched;
      while (stored < fewest) {
        before = at;
        at = (at + stored + overhead) | 0;
        stored = block[at];
      }
      const inherited = keyLength - stored;
      const origin = at + 1 - inherited;
      let shared = Math.min(inherited, length);
      while (shared < length && block[origin + shared] === key[shared]) shared++;
      const isReached = shared < length ? block[origin + shared] > key[shared] : !pastEqual;
      if (isReached || (shared === length && pointerOf(block, at) === 0)) {
        this.start = start;
        this.at = at;
        this.before = before;
        this.sharedBefore = matched;
        this.shared = shared;
        return pointerOf(block, at);
      }
      matched = shared;
      before = at;
      at = (at + stored + overhead) | 0;
    }
  }

  /** Inserts a whole key where the search for it stopped. False, with the block unchanged, if it does not fit. */
  insert(block: Uint8Array, key: Uint8Array, pointer: number): boolean {
    const { at, keyLength } = this;
    const end = endOfEntries(block, at);
    const stored = keyLength - this.sharedBefore;
    const storedNext = keyLength - this.shared;
    const kept = at + 1 + block[at] - storedNext;
    const next = at + stored + ENTRY_OVERHEAD;
    const newEnd = end + next + 1 - kept;
    if (newEnd > this.start + STATUS_AT) return false;
    block.copyWithin(next + 1, kept, end);
    if (newEnd < end) block.fill(0, newEnd, end);
    putEntry(block, at, key, keyLength, stored, pointer);
    block[next] = storedNext;
    return true;
  }
}

/** Whether an entry stores a byte that it could have inherited from `keyBefore`. */
export function isLooselyPacked(block: Uint8Array, at: number, keyBefore: Uint8Array): boolean {
  const stored = block[at];
  return at !== FIRST_ENTRY && stored > 0 && block[at + 1] === keyBefore[keyBefore.length - stored];
}
