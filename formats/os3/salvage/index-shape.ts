// Index blocks in Platter's form, without the label that gives their size or their keys' length.
import { compareBytes, equalBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { indexLeaf } from "../layouts/index-blocks.ts";
import { LONGEST_KEY, MOST_KEYS } from "../layouts/miram-label.ts";
import { LARGEST_INDEX_BLOCK } from "../miram/format.ts";
import { IndexNode, recordOf, TAIL_SIZE, unpackEntry, type IndexEntry } from "../miram/index-node.ts";
import { SECTOR, TRACK } from "../volume/geometry.ts";
import type { Surface } from "../volume/surface.ts";

/** No tree of 16 million entries is taller. */
const MOST_LEVELS = 24;
/** Away from a track's start, fewer entries than this may ascend by chance. */
const FEWEST_ENTRIES = 3;
/** How many entries are held against the records. */
const WITNESSES = 8;

function isOrderly(node: IndexNode): boolean {
  for (let row = 0; row < node.count; row++) {
    const entry = node.entry(row);
    if (recordOf(entry) === 0 || entry[entry.length - 1] > 1) return false;
    if (row > 0 && compareBytes(node.entry(row - 1), entry) >= 0) return false;
  }
  return node.count > 0;
}

/** The block that some bytes start with: its entries ascend, and zeroes fill its last sector. */
function nodeIn(bytes: Uint8Array): IndexNode | undefined {
  for (let keyLength = 1; keyLength <= LONGEST_KEY; keyLength++) {
    const node = IndexNode.of(bytes, keyLength + TAIL_SIZE);
    if (node === undefined || (node.level === 0) !== (node.link === 0)) return undefined;
    const end = sizeOf(node, bytes);
    if (isFilledWith(bytes, 0, end, Math.ceil(end / SECTOR) * SECTOR) && isOrderly(node)) return node;
  }
  return undefined;
}

function sizeOf({ rows }: IndexNode, block: Uint8Array): number {
  return rows.byteOffset - block.byteOffset + rows.length;
}

/** What the index blocks on some tracks show. */
export class IndexShapes {
  readonly tracks = new Set<number>();
  /** For each run of index tracks, by its first: the first key's entries for the lowest records. */
  readonly #witnesses = new Map<number, IndexEntry[]>();

  constructor(surface: Surface, tracks: readonly number[]) {
    let lowest: IndexEntry[] = [];
    for (const track of tracks) {
      const own = surface.read(track * TRACK, TRACK);
      let bytes: Uint8Array | undefined;
      for (let at = 0; at < TRACK; at += SECTOR) {
        const [keyNumber, level] = [own[at + indexLeaf.offsets.keyNumber], own[at + indexLeaf.offsets.level]];
        if (keyNumber < 1 || keyNumber > MOST_KEYS || level > MOST_LEVELS) continue;
        bytes ??= surface.read(track * TRACK, TRACK + LARGEST_INDEX_BLOCK);
        const block = bytes.subarray(at, at + LARGEST_INDEX_BLOCK);
        const node = nodeIn(block);
        const isFirst = !this.tracks.has(track) && !this.tracks.has(track - 1);
        if (node === undefined || (isFirst && at > 0 && node.count < FEWEST_ENTRIES)) continue;
        if (isFirst) this.#witnesses.set(track, (lowest = []));
        for (let held = 0; held * TRACK < at + sizeOf(node, block); held++) this.tracks.add(track + held);
        if (keyNumber === 1 && level === 0) keepLowest(lowest, node);
      }
    }
  }

  /** The size of slot at which the next index's keys recur in the data that starts with `bytes`. */
  slotSizeIn(bytes: Uint8Array, track: number): number | undefined {
    const following = [...this.#witnesses].find(([first]) => first > track);
    return following && slotSizeBy(following[1], bytes);
  }
}

function keepLowest(lowest: IndexEntry[], node: IndexNode): void {
  for (let row = 0; row < node.count; row++) {
    if (lowest.length === WITNESSES && recordOf(node.entry(row)) >= lowest[WITNESSES - 1].record) continue;
    const entry = unpackEntry(node.entry(row));
    if (entry.indexOnly || lowest.some(({ record }) => record === entry.record)) continue;
    lowest.push(entry);
    lowest.sort((left, right) => left.record - right.record).splice(WITNESSES);
  }
}

function slotSizeBy(entries: readonly IndexEntry[], bytes: Uint8Array): number | undefined {
  const [first, second] = entries;
  // Keys that are all alike recur at any multiple, and may be in any record.
  if (entries.every(({ key }) => equalBytes(key, first.key))) return undefined;
  const isAt = ({ key }: IndexEntry, at: number): boolean =>
    bytes[at] === key[0] && equalBytes(bytes.subarray(at, at + key.length), key);
  const placesOf = (entry: IndexEntry): number[] => {
    const places: number[] = [];
    for (let at = 0; at < bytes.length && places.length < SECTOR; at++) if (isAt(entry, at)) places.push(at);
    return places;
  };
  const seconds = placesOf(second);
  for (const start of placesOf(first)) {
    for (const size of seconds.map((at) => (at - start) / (second.record - first.record))) {
      const location = start - (first.record - 1) * size;
      if (!Number.isInteger(size) || location < 0 || location + first.key.length > size) continue;
      if (entries.every((entry) => isAt(entry, (entry.record - 1) * size + location))) return size;
    }
  }
  return undefined;
}
