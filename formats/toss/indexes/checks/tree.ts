import { isFilledWith } from "../../../../codecs/bytes.ts";
import type { Key } from "../../../access/keys.ts";
import { indexRules } from "../../rules.ts";
import { FREE, USED, type RecordFile } from "../../volume/record-file.ts";
import { isStatus } from "../../volume/slots.ts";
import { DESCRIPTOR_BLOCK } from "../e/definition.ts";
import {
  entryAfter,
  faultIn,
  FIRST_ENTRY,
  isLooselyPacked,
  LEVEL_AT,
  pointerOf,
  unpackKey,
} from "../e/packed-block.ts";
import type { TreeForm } from "../e/tree-form.ts";
import { compareKeys, HIGHEST, shownKey } from "../key-bytes.ts";
import { columnsOf, type KeyColumn } from "../key-column.ts";
import { Audit } from "./audit.ts";
import { FollowedChain } from "./chain.ts";
import type { Faults } from "./faults.ts";
import { SoundLeaf } from "./sound-leaf.ts";

/** No four volumes hold more blocks than this. */
const MOST_BLOCKS = 2 ** 21;

/** A key in a parent block. */
interface Separator {
  readonly key: Uint8Array;
  readonly block: number;
  readonly at: number;
}

/** An entry that points past the end of the I-file. */
interface Stray {
  readonly block: number;
  readonly at: number;
  readonly pointer: number;
}

/** Walks one tree in key order. A block is entered once at most, so no shape of tree takes more than linear time. */
class TreeWalk {
  isWhole = true;
  readonly strays: Stray[] = [];
  readonly #file: RecordFile;
  readonly #keyLength: number;
  readonly #leaf: SoundLeaf;
  /** The record of the last entry that matched. */
  #last = 0;
  /** The separator that was passed since then; no later key may be lower. */
  #floor: Separator | undefined;

  constructor(
    private readonly audit: Audit,
    private readonly reached: Uint8Array,
    private readonly isInChain: (block: number) => boolean,
    private readonly isAnyDummy: boolean,
  ) {
    this.#file = audit.subject.indexFile;
    this.#keyLength = audit.subject.column.keyLength;
    this.#leaf = new SoundLeaf(audit.subject.column);
  }

  enter(number: number, level: number | undefined, isRightmost: boolean): void {
    const block = this.#file.slot(number);
    const fault = faultIn(block, this.#keyLength, level, this.isAnyDummy);
    this.reached[number] = 1;
    if (fault !== undefined) {
      this.isWhole = false;
      const message = `cannot be followed: block ${number} ${fault.reason}`;
      if (isStatus(this.#file.status(number))) this.audit.report(indexRules.block, number, fault.at, message);
      else this.audit.subject.faults.addKnown(indexRules.block, `An index in ${this.#file.name} ${message}`);
      return;
    }
    if (block[LEVEL_AT] === 0 && this.#seeSoundLeaf(number, block)) return;
    const key = new Uint8Array(this.#keyLength);
    for (let at = FIRST_ENTRY; pointerOf(block, at) !== 0; at = entryAfter(block, at)) {
      if (isLooselyPacked(block, at, key)) {
        this.audit.report(indexRules.packing, number, at, `stores more of a key in block ${number} than it needs to`);
      }
      unpackKey(block, at, key);
      if (block[LEVEL_AT] === 0) this.#seeRecord(number, block, at, key);
      else this.#seeChild(block, { key: key.slice(), block: number, at }, isRightmost);
    }
  }

  /** False, with nothing done, if the entries must be seen one by one. */
  #seeSoundLeaf(number: number, block: Uint8Array): boolean {
    const leaf = this.#leaf;
    const { spot } = this.audit;
    if (!leaf.test(block)) return false;
    spot.slot = number;
    if (!this.audit.seeAll(leaf)) return false;
    this.#passFloor(block, FIRST_ENTRY + 1);
    this.#last = leaf.records[leaf.count - 1];
    return true;
  }

  #seeRecord(number: number, block: Uint8Array, at: number, key: Uint8Array): void {
    const { spot } = this.audit;
    const record = pointerOf(block, at);
    spot.slot = number;
    spot.offset = at;
    spot.pointerOffset = at + 1 + block[at];
    if (!this.audit.see(key, 0, record)) return;
    this.#passFloor(key);
    this.#last = record;
  }

  #seeChild(block: Uint8Array, separator: Separator, isOnRightmost: boolean): void {
    const { key, at, block: number } = separator;
    const { column } = this.audit.subject;
    const pointer = pointerOf(block, at);
    const isLast = pointerOf(block, entryAfter(block, at)) === 0;
    const place = { block: number, at: at + 1 + block[at], pointer };
    if (pointer <= this.#file.capacity && this.reached[pointer] === 0 && !this.isInChain(pointer)) {
      this.enter(pointer, block[LEVEL_AT] - 1, isOnRightmost && isLast);
    } else {
      this.isWhole = false;
      if (pointer > this.#file.capacity && pointer < MOST_BLOCKS) this.strays.push(place);
      else this.reportStray(place);
    }
    if (this.#last !== 0 && compareKeys(key, 0, column.keys, column.at(this.#last), key.length) < 0) {
      this.#reportSeparator(separator, "lower than a key below it");
      return;
    }
    this.#passFloor(key);
    this.#floor = separator;
    if (isOnRightmost && isLast && !isFilledWith(key, HIGHEST)) {
      const message = `ends block ${number} with a key that is not all FF, against a provisional choice of Platter's`;
      this.audit.report(indexRules.rightmost, number, at, message);
    }
  }

  reportStray({ block, at, pointer }: Stray): void {
    const reason =
      pointer > this.#file.capacity
        ? "lies outside the I-file"
        : this.isInChain(pointer)
          ? "is free"
          : "has another use";
    this.audit.report(indexRules.pointer, block, at, `leads from block ${block} to block ${pointer}, which ${reason}`);
  }

  #passFloor(keys: Uint8Array, at: number = 0): void {
    if (this.#floor === undefined) return;
    if (compareKeys(keys, at, this.#floor.key, 0, this.#keyLength) < 0) {
      this.#reportSeparator(this.#floor, "higher than a key after it");
    }
    this.#floor = undefined;
  }

  #reportSeparator({ key, block, at }: Separator, reason: string): void {
    if (this.audit.subject.faults.has(indexRules.order)) return;
    const message = `has key ${shownKey(key, 0, key.length)} in block ${block}, which is ${reason}`;
    this.audit.report(indexRules.separator, block, at, message);
  }
}

/** The trees of one I-file, which must not share a block. */
export class Forest {
  /** Whether every block of the trees audited so far could be read. */
  isWhole = true;
  /** Whether those trees show that the I-file has more sections than were given. */
  leadsElsewhere = false;
  readonly #reached: Uint8Array;
  #chain: FollowedChain | undefined;
  /** Columns that were gathered with that of an earlier index. */
  #columnsAhead: KeyColumn[] = [];

  constructor(
    readonly data: RecordFile,
    readonly iFile: RecordFile,
    readonly keys: readonly Key[],
    readonly form: TreeForm,
  ) {
    this.#reached = new Uint8Array(iFile.capacity + 1);
    for (const block of [0, DESCRIPTOR_BLOCK, ...form.roots]) this.#reached[block] = 1;
  }

  /** The I-file's free chain. */
  get chain(): FollowedChain {
    return (this.#chain ??= new FollowedChain(this.iFile));
  }

  /** Whether a tree that has been audited leads to a block. */
  reaches(block: number): boolean {
    return this.#reached[block] === 1;
  }

  audit(number: number, faults: Faults): Audit {
    const { data, iFile } = this;
    const audit = new Audit({ data, indexFile: iFile, number, column: this.#columnFor(number), faults });
    const isInChain = (block: number): boolean => iFile.status(block) === FREE && this.chain.holds(block);
    const walk = new TreeWalk(audit, this.#reached, isInChain, this.form.hasOtherDummy);
    audit.spot.slot = this.form.roots[number - 1];
    walk.enter(audit.spot.slot, undefined, true);
    // One pointer past the end is damage. A further section shows in several, or in the free chain too.
    const strays = walk.strays.length;
    if (strays > 1 || (strays === 1 && (this.leadsElsewhere || !iFile.isComplete || this.chain.leavesFile)))
      this.leadsElsewhere = true;
    else for (const stray of walk.strays) walk.reportStray(stray);
    this.isWhole &&= walk.isWhole;
    audit.finish(walk.isWhole);
    return audit;
  }

  /** For use after every tree has been audited. */
  checkUnreachable(faults: Faults): void {
    const { iFile } = this;
    for (let number = 1; this.isWhole && number <= iFile.capacity; number++) {
      if (this.reaches(number) || iFile.status(number) !== USED) continue;
      const message = `Block ${number} of ${iFile.name} is used, but no index leads to it`;
      faults.add(indexRules.unreachable, iFile, iFile.place(number), message);
    }
  }

  #columnFor(number: number): KeyColumn {
    const keys = this.keys.slice(number - 1);
    if (this.#columnsAhead[0]?.key !== keys[0]) this.#columnsAhead = columnsOf(this.data, keys);
    return this.#columnsAhead.splice(0, 1)[0];
  }
}
