import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { childPointer, entryCount, entryTail, indexLeaf } from "../layouts/index-blocks.ts";

const bytesOf = ({ bits = 0 }: { bits: number | undefined }): number => bits / 8;
const { offsets, sizes } = indexLeaf;
const RECORD_SIZE = bytesOf(entryTail.record);
const COUNT_SIZE = bytesOf(entryCount);
const ENTRIES_START = offsets.contents + COUNT_SIZE;
export const TAIL_SIZE = RECORD_SIZE + bytesOf(entryTail.indexOnly);
const CHILD_SIZE = bytesOf(childPointer);

/** A place in an index. No two entries are equal in all three, so a copy serves as a position. */
export interface IndexEntry {
  readonly key: Uint8Array;
  readonly record: number;
  readonly indexOnly: boolean;
}

/** Packs an entry so that comparing bytes orders by key, then by record number. */
export function putEntry(bytes: Uint8Array, at: number, { key, record, indexOnly }: IndexEntry): void {
  bytes.set(key, at);
  writeUint(bytes, at + key.length, RECORD_SIZE, record);
  bytes[at + key.length + RECORD_SIZE] = Number(indexOnly);
}

export function packEntry(entry: IndexEntry): Uint8Array {
  const bytes = new Uint8Array(entry.key.length + TAIL_SIZE);
  putEntry(bytes, 0, entry);
  return bytes;
}

export function recordOf(entry: Uint8Array): number {
  return readUint(entry, entry.length - TAIL_SIZE, RECORD_SIZE);
}

export function isIndexOnly(entry: Uint8Array): boolean {
  return entry[entry.length - 1] !== 0;
}

export function unpackEntry(entry: Uint8Array): IndexEntry {
  return { key: entry.slice(0, -TAIL_SIZE), record: recordOf(entry), indexOnly: isIndexOnly(entry) };
}

/** An index that cannot be followed. The engine reports it as an invalid index condition. */
export class IndexFault extends InputError {
  override name = "IndexFault";

  constructor(
    message: string,
    /** The block at fault, or the one that points to it; 0 for the label. */
    readonly block: number,
  ) {
    super(message);
  }
}

/** One index block. In a branch each row is an entry and then a child; in a leaf, just the entry. */
export class IndexNode {
  readonly #stride: number;

  constructor(
    readonly keyNumber: number,
    readonly level: number,
    /** A branch's first child, or the next free block. */
    readonly link: number,
    readonly rows: Uint8Array,
    readonly entrySize: number,
  ) {
    this.#stride = IndexNode.#strideAt(level, entrySize);
  }

  /** The rows that a block holds. */
  static capacity(blockSize: number, level: number, entrySize: number): number {
    return Math.floor((blockSize - ENTRIES_START) / IndexNode.#strideAt(level, entrySize));
  }

  static #strideAt(level: number, entrySize: number): number {
    return entrySize + (level === 0 ? 0 : CHILD_SIZE);
  }

  /** Undefined if the block counts more rows than it can hold. The rows are a view of `block`. */
  static of(block: Uint8Array, entrySize: number): IndexNode | undefined {
    const [level, count] = [block[offsets.level], readUint(block, offsets.contents, COUNT_SIZE)];
    if (count > IndexNode.capacity(block.length, level, entrySize)) return undefined;
    const rows = block.subarray(ENTRIES_START, ENTRIES_START + count * IndexNode.#strideAt(level, entrySize));
    return new IndexNode(block[offsets.keyNumber], level, readUint(block, offsets.link, sizes.link), rows, entrySize);
  }

  static branchRow(entry: Uint8Array, child: number): Uint8Array {
    const row = new Uint8Array(entry.length + CHILD_SIZE);
    row.set(entry);
    writeUint(row, entry.length, CHILD_SIZE, child);
    return row;
  }

  get count(): number {
    return this.rows.length / this.#stride;
  }

  entry(row: number): Uint8Array {
    return this.rows.subarray(row * this.#stride, row * this.#stride + this.entrySize);
  }

  /** A branch has children 0 to `count`. */
  child(position: number): number {
    return position === 0 ? this.link : readUint(this.rows, position * this.#stride - CHILD_SIZE, CHILD_SIZE);
  }

  /** How many entries lie before `probe`, or with `orEqual`, do not lie after it. */
  rank(probe: Uint8Array, orEqual: boolean): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      let order = 0;
      for (let at = 0; at < probe.length && order === 0; at++)
        order = this.rows[middle * this.#stride + at] - probe[at];
      if (order < 0 || (orEqual && order === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A copy in which `added` replaces `removed` rows from `row`. */
  spliced(row: number, removed: number, added: Uint8Array = new Uint8Array(0), link: number = this.link): IndexNode {
    const rows = new Uint8Array(this.rows.length - removed * this.#stride + added.length);
    rows.set(this.rows.subarray(0, row * this.#stride));
    rows.set(added, row * this.#stride);
    rows.set(this.rows.subarray((row + removed) * this.#stride), row * this.#stride + added.length);
    return new IndexNode(this.keyNumber, this.level, link, rows, this.entrySize);
  }

  toBlock(size: number): Uint8Array {
    const block = new Uint8Array(size);
    block[offsets.keyNumber] = this.keyNumber;
    block[offsets.level] = this.level;
    writeUint(block, offsets.link, sizes.link, this.link);
    writeUint(block, offsets.contents, COUNT_SIZE, this.count);
    block.set(this.rows, ENTRIES_START);
    return block;
  }
}
