import { equalBytes } from "../../../../codecs/bytes.ts";
import type { Key } from "../../../access/keys.ts";
import { compareKeys, copyBytes } from "../key-bytes.ts";
import type { IndexEntry, Inserted, RecordIndex, Refused, Relation } from "../record-index.ts";
import { Hints } from "./hints.ts";
import { BlockSearch, entryAfter, FIRST_ENTRY, LEVEL_AT, MOST_LEVELS, pointerOf, unpackKey } from "./packed-block.ts";
import { Reshaping } from "./reshaping.ts";
import type { Step, TreeBlocks } from "./tree-blocks.ts";

interface TreeEntry extends IndexEntry {
  readonly step: Step;
  /** The tree's count of changes, and the index's count of departures, when `step` was good. */
  readonly changes: number;
  readonly departures: number;
  /** The leaves passed since the last search from the root. */
  readonly leaves: number;
}

/** An entry that left a run of equal keys, and the record that stood before it in the run, or 0. */
interface Departure extends IndexEntry {
  readonly follows: number;
}

/** One index of an E-file: a B-tree whose root never moves (M23A 9.3.2). */
export class EIndex implements RecordIndex {
  readonly keyLength: number;
  readonly #search: BlockSearch;
  readonly #reshaping: Reshaping;
  readonly #hints: Hints;
  /** Equal keys are in order of arrival, so only this history can tell where a removed entry stood among them. */
  readonly #departures: Departure[] = [];
  /** The root's level at the last descent, and for each level the block that it met and the entry that it took. */
  #top = 0;
  readonly #numbers = new Uint32Array(MOST_LEVELS);
  readonly #offsets = new Uint8Array(MOST_LEVELS);
  /** Whether the last descent met a block whose entries were all too low. */
  #wasBeyond = false;

  constructor(
    readonly key: Key,
    private readonly root: number,
    private readonly blocks: TreeBlocks,
  ) {
    this.keyLength = blocks.keyLength;
    this.#search = new BlockSearch(this.keyLength);
    this.#reshaping = new Reshaping(blocks);
    this.#hints = new Hints(blocks, root);
  }

  get levels(): number {
    return this.blocks.read(this.root)[LEVEL_AT] + 1;
  }

  find(key: Uint8Array): number {
    return this.#equalAt(this.#descend(key, false), key);
  }

  guess(key: Uint8Array): number {
    return this.#hints.get(key);
  }

  seek(key: Uint8Array, relation: Relation): TreeEntry | undefined {
    this.#descend(key, relation === "greater");
    const start = new Uint8Array(this.keyLength);
    copyBytes(key, 0, start, 0, key.length);
    const entry = this.#entryFrom(this.#step(), start, 0);
    const isMiss = relation === "equal" && entry !== undefined && compareKeys(entry.key, 0, key, 0, key.length) !== 0;
    return isMiss ? undefined : entry;
  }

  first(): IndexEntry | undefined {
    return this.seek(new Uint8Array(0), "not-less");
  }

  next(entry: IndexEntry): IndexEntry | undefined {
    const known = entry as TreeEntry;
    return known.changes === this.blocks.changes ? this.#following(known) : this.#refind(known, false);
  }

  resume(entry: IndexEntry): IndexEntry | undefined {
    const known = entry as TreeEntry;
    return known.changes === this.blocks.changes ? known : this.#refind(known, true);
  }

  insert(key: Uint8Array, record: number, unique: boolean = this.key.duplicates !== true): Inserted | Refused {
    const pointer = this.#descend(key, !unique);
    if (unique && this.#equalAt(pointer, key) !== 0) return "duplicate";
    if (!this.#wasBeyond && this.#search.insert(this.blocks.bytes, key, record)) {
      this.blocks.writeBack(this.#numbers[0]);
      return "inserted";
    }
    const { capacity } = this.blocks.file;
    const refusal = this.#reshaping.insert(this.#step(), key, record, this.#wasBeyond);
    return refusal ?? (this.blocks.file.capacity > capacity ? "enlarged" : "inserted");
  }

  remove(key: Uint8Array, record: number): boolean {
    const { entry, follows } = this.#inRun(this.seek(key, "equal"), record);
    if (entry === undefined) return false;
    if (this.key.duplicates === true || follows !== 0 || this.#equalAfter(entry) !== undefined) {
      this.#departures.push({ key: entry.key, record, follows });
    }
    this.#reshaping.remove(entry.step);
    return true;
  }

  /** Goes down to the leaf entry at which the search stops, and returns its pointer. `#search` then describes that entry. */
  #descend(key: Uint8Array, pastEqual: boolean): number {
    const { blocks } = this;
    const search = this.#search;
    let number = this.root;
    let start = blocks.locate(number);
    this.#top = blocks.bytes[start + LEVEL_AT];
    this.#wasBeyond = false;
    for (let level = this.#top; ; level--) {
      const pointer = search.run(blocks.bytes, start, key, pastEqual);
      const isBeyond = pointer === 0 && level > 0;
      const at = isBeyond ? search.before : search.at;
      this.#numbers[level] = number;
      this.#offsets[level] = at - start;
      if (level === 0) return pointer;
      this.#wasBeyond ||= isBeyond;
      number = isBeyond ? pointerOf(blocks.bytes, at) : pointer;
      start = blocks.locate(number, level - 1);
    }
  }

  /** The way that the last descent took, from the root down to a level. Most searches never need it. */
  #step(level: number = 0): Step {
    const number = this.#numbers[level];
    const parent = level === this.#top ? undefined : this.#step(level + 1);
    return { number, block: this.blocks.read(number), at: this.#offsets[level], parent };
  }

  /** The record at which the last descent stopped, with `pointer`, if it has this whole key, or else 0. */
  #equalAt(pointer: number, key: Uint8Array): number {
    if (pointer !== 0) return this.#search.shared === this.keyLength ? pointer : 0;
    // A parent's entry may be higher than every key below it, so an equal key could open the next leaf.
    const next = this.#entryFrom(this.#step(), key, 0);
    return next !== undefined && equalBytes(next.key, key) ? next.record : 0;
  }

  /** The first real entry from `start` on. The entry at `start` inherits its leading bytes from `before`. */
  #entryFrom(start: Step, before: Uint8Array, passed: number): TreeEntry | undefined {
    let step: Step | undefined = start;
    let leaves = passed;
    while (pointerOf(step.block, step.at) === 0) {
      if (++leaves > this.blocks.file.capacity) throw this.blocks.damage(step.number, "is reached again and again");
      step = this.#nextBlock(step);
      if (step === undefined) return undefined;
    }
    const { block, at } = step;
    const key = block[at] === 0 ? before : new Uint8Array(before);
    unpackKey(block, at, key);
    if (compareKeys(key, 0, before, 0, this.keyLength) < 0) throw this.blocks.damage(step.number, "is out of order");
    const { changes } = this.blocks;
    return { key, record: pointerOf(block, at), step, changes, departures: this.#departures.length, leaves };
  }

  /** The first entry of the next block on the same level. */
  #nextBlock({ block, parent }: Step): Step | undefined {
    if (parent === undefined) return undefined;
    const at = entryAfter(parent.block, parent.at);
    const above = pointerOf(parent.block, at) === 0 ? this.#nextBlock(parent) : { ...parent, at };
    if (above === undefined) return undefined;
    const number = pointerOf(above.block, above.at);
    return { number, block: this.blocks.read(number, block[LEVEL_AT]), at: FIRST_ENTRY, parent: above };
  }

  #following({ key, step: { number, block, at, parent }, leaves }: TreeEntry): TreeEntry | undefined {
    return this.#entryFrom({ number, block, at: entryAfter(block, at), parent }, key, leaves);
  }

  #equalAfter(entry: TreeEntry): TreeEntry | undefined {
    const next = this.#following(entry);
    return next !== undefined && equalBytes(next.key, entry.key) ? next : undefined;
  }

  /** Looks for a record among the equal keys from `first` on. */
  #inRun(first: TreeEntry | undefined, record: number): { entry: TreeEntry | undefined; follows: number } {
    let [entry, follows] = [first, 0];
    while (entry !== undefined && entry.record !== record) {
      follows = entry.record;
      entry = this.#equalAfter(entry);
    }
    return { entry, follows };
  }

  /** Finds an entry's place again after the tree has changed. */
  #refind({ key, record, departures }: TreeEntry, isInclusive: boolean): TreeEntry | undefined {
    let anchor = record;
    for (let at = departures; at < this.#departures.length && anchor !== 0; at++) {
      const departure = this.#departures[at];
      if (departure.record === anchor && equalBytes(departure.key, key)) anchor = departure.follows;
    }
    const first = this.seek(key, "not-less");
    if (first === undefined || anchor === 0 || !equalBytes(first.key, key)) return first;
    const { entry } = this.#inRun(first, anchor);
    if (entry === undefined) return first;
    return isInclusive && anchor === record ? entry : this.#following(entry);
  }
}
