import { writeUint } from "../../../codecs/bytes.ts";
import { blockExtent, readBlock } from "../../media/blocks.ts";
import type { Draft } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { blockNumberAfter } from "../../media/labels/block-numbers.ts";
import { numberLength, type LabelForm } from "../../media/labels/label.ts";
import { TAPE_MARK, type Tape, type TapeItem } from "../../media/medium.ts";

/** A number stands for a block that is still on the image. */
type Entry = TapeItem | number;

/**
 * A tape on a drive. Places count blocks and tape marks from the load point. Writing loses all that follows, as on a
 * real drive, and reaches the draft only through `save`.
 */
export class Reel {
  position = 0;
  #entries: Entry[] = [];
  readonly #placeOfBlock: number[] = [];
  readonly #bad = new Set<number>();
  #marks = 0;
  #bytes: number;

  constructor(
    readonly tape: Tape,
    /** Undefined for a tape without a write ring. */
    readonly draft: Draft | undefined,
  ) {
    for (const { firstBlock, blocks, terminated } of tape.tapeFiles) {
      for (let block = firstBlock; block < firstBlock + blocks; block++) {
        const { offset, length } = blockExtent(tape, block);
        if (damageIn(tape, offset, length) !== undefined) this.#bad.add(this.length);
        this.#placeOfBlock.push(this.#entries.push(block) - 1);
      }
      if (terminated) this.#entries.push(TAPE_MARK);
    }
    this.#marks = this.length - tape.blockCount;
    this.#bytes = tape.payload.size;
  }

  get length(): number {
    return this.#entries.length;
  }

  /** The bytes in all the blocks. */
  get bytes(): number {
    return this.#bytes;
  }

  /** The place of one of the image's own blocks. */
  placeOf(block: number): number {
    return this.#placeOfBlock[block] ?? this.length;
  }

  isMark(place: number): boolean {
    return this.#entries[place] === TAPE_MARK;
  }

  isBlock(place: number): boolean {
    return place >= 0 && place < this.length && !this.isMark(place);
  }

  isBad(place: number): boolean {
    return this.#bad.has(place);
  }

  /** The block at a place, with any block number. Never change it. */
  block(place: number): Uint8Array {
    const entry = this.#entries[place];
    if (entry === TAPE_MARK) throw new RangeError(`there is a tape mark at place ${place}`);
    return typeof entry === "number" ? readBlock(this.tape, entry) : entry;
  }

  /** The first place from `start` on, in the direction of `step`, that holds no block. */
  endOfBlocks(start: number, step: 1 | -1 = 1): number {
    let place = start;
    while (this.isBlock(place)) place += step;
    return place;
  }

  hasBlocksFrom(start: number): boolean {
    return this.#entries.findLastIndex((entry) => entry !== TAPE_MARK) >= start;
  }

  blocksBetween(start: number, end: number): number {
    return this.#entries.slice(start, end).filter((entry) => entry !== TAPE_MARK).length;
  }

  /** Blanks the tape from the present position on. */
  erase(): void {
    for (let place = this.length - 1; place >= this.position; place--) {
      if (this.isMark(place)) this.#marks--;
      else this.#bytes -= this.block(place).length;
      this.#bad.delete(place);
      this.#entries.pop();
    }
  }

  writeMark(): void {
    this.erase();
    this.#marks++;
    this.position = this.#entries.push(TAPE_MARK);
  }

  /** Returns the block's number, which goes on the tape if the form says so. */
  writeBlock(data: Uint8Array, form: LabelForm): number {
    this.erase();
    const number = blockNumberAfter(this.length - this.#marks, this.#marks);
    const block = new Uint8Array(numberLength(form) + data.length);
    writeUint(block, 0, numberLength(form), number);
    block.set(data, numberLength(form));
    this.#bytes += block.length;
    this.position = this.#entries.push(block);
    return number;
  }

  save(): void {
    const items = this.#entries.map((entry) =>
      typeof entry === "number" ? readBlock(this.tape, entry).slice() : entry,
    );
    const blockPlaces = items.flatMap((item, place) => (item === TAPE_MARK ? [] : place));
    this.#entries = items;
    this.draft?.rewriteTape(items, new Set(blockPlaces.flatMap((place, block) => (this.isBad(place) ? block : []))));
  }
}
