import type { Packing } from "../../../codecs/words36.ts";
import { blockExtent, itemsOf } from "../../media/blocks.ts";
import { Draft, mediumOf, type Image } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { TAPE_MARK, type TapeItem } from "../../media/medium.ts";
import { memorySource } from "../../media/source.ts";
import { hostBytes, packWords, readWords, type WordRun } from "../volume/words.ts";

/** One copy of a file, as control intervals numbered from 0. On a tape, each is a block. */
export class Intervals {
  constructor(
    private readonly image: Image,
    private readonly packing: Packing,
    private readonly size: number,
    /** Blocks that follow a tape's own, and are not yet on it. */
    private readonly added: Uint8Array[] = [],
  ) {}

  /** Words beyond the last whole control interval are out of reach. */
  get count(): number {
    const medium = mediumOf(this.image);
    if (medium.kind === "disk") return Math.floor(this.packing.wordsIn(medium.payload.size) / this.size);
    return medium.blockCount === 0 || this.#place(0) !== undefined ? medium.blockCount + this.added.length : 0;
  }

  /** Why no block can be added. A tape is written anew to grow, which would erase the signs of any fault. */
  get obstacleToGrowth(): string | undefined {
    const medium = mediumOf(this.image);
    if (medium.kind === "disk") return "it is on a disc";
    if (this.added.length > 0) return undefined;
    if (medium.blockCount > 0 && this.count === 0) return `its blocks do not have ${this.size} words`;
    const [flaw] = medium.flaws;
    return flaw === undefined ? medium.findings().at(0)?.message : `${flaw.place} is bad`;
  }

  /** Adds a control interval of zeroes. */
  grow(): void {
    this.added.push(new Uint8Array(this.packing.sizeOf(this.size)));
  }

  /** Puts the added blocks after the tape's last, ahead of the marks that close it. A blank tape gets at least two. */
  storeAdded(): void {
    const { image, added } = this;
    const tape = mediumOf(image);
    if (!(image instanceof Draft) || tape.kind !== "tape") return;
    const items = [...itemsOf(tape)];
    const end = items.findLastIndex((item) => item !== TAPE_MARK) + 1;
    const marks = new Array<TapeItem>(Math.max(items.length - end, end === 0 ? 2 : 0)).fill(TAPE_MARK);
    image.rewriteTape([...items.slice(0, end), ...added, ...marks]);
  }

  /** Undefined if the image is damaged there. */
  read(interval: number): number[] | undefined {
    const index = this.#amongAdded(interval);
    if (index >= this.added.length) return undefined;
    if (index >= 0)
      return readWords({ source: memorySource(this.added[index]), offset: 0, packing: this.packing }, 0, this.size);
    const place = this.#place(interval);
    if (place === undefined) return undefined;
    const { offset, bytes } = hostBytes(place, place.first, this.size);
    const isDamaged = damageIn(mediumOf(this.image), offset, bytes.length) !== undefined;
    return isDamaged ? undefined : readWords(place, place.first, this.size);
  }

  /** Says whether it could. A neighbour that shares a byte keeps its bits. */
  write(interval: number, words: readonly number[]): boolean {
    const index = this.#amongAdded(interval);
    if (index >= this.added.length) return false;
    if (index >= 0) {
      this.added[index] = packWords(words, this.packing);
      return true;
    }
    const place = this.#place(interval);
    if (place === undefined || !(this.image instanceof Draft)) return false;
    const { offset, bytes, lead } = hostBytes(place, place.first, this.size);
    if (damageIn(this.image.medium, offset, bytes.length) !== undefined) return false;
    const changed = bytes.slice();
    words.forEach((word, at) => this.packing.setWord(changed, lead + at, word));
    this.image.payload.write(offset, changed);
    return true;
  }

  /** Negative for a control interval of the image itself. */
  #amongAdded(interval: number): number {
    const medium = mediumOf(this.image);
    return medium.kind === "tape" ? interval - medium.blockCount : -1;
  }

  #place(interval: number): (WordRun & { first: number }) | undefined {
    const { packing, size } = this;
    const medium = mediumOf(this.image);
    const source = medium.payload;
    if (medium.kind === "disk") return { source, offset: 0, packing, first: interval * size };
    const { offset, length } = blockExtent(medium, interval);
    return packing.wordsIn(length) === size ? { source, offset, packing, first: 0 } : undefined;
  }
}
