import type { Packing } from "../../../codecs/words36.ts";
import { blockExtent } from "../../media/blocks.ts";
import { Draft, mediumOf, type Image } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { hostBytes, readWords, type WordRun } from "../volume/words.ts";

/** One copy of a file, as control intervals numbered from 0. On a tape, each is a block. */
export class Intervals {
  constructor(
    private readonly image: Image,
    private readonly packing: Packing,
    private readonly size: number,
  ) {}

  /** Words beyond the last whole control interval are out of reach. */
  get count(): number {
    const medium = mediumOf(this.image);
    if (medium.kind === "disk") return Math.floor(this.packing.wordsIn(medium.payload.size) / this.size);
    return medium.blockCount > 0 && this.#place(0) !== undefined ? medium.blockCount : 0;
  }

  /** Undefined if the image is damaged there. */
  read(interval: number): number[] | undefined {
    const place = this.#place(interval);
    if (place === undefined) return undefined;
    const { offset, bytes } = hostBytes(place, place.first, this.size);
    const isDamaged = damageIn(mediumOf(this.image), offset, bytes.length) !== undefined;
    return isDamaged ? undefined : readWords(place, place.first, this.size);
  }

  /** Says whether it could. A neighbour that shares a byte keeps its bits. */
  write(interval: number, words: readonly number[]): boolean {
    const place = this.#place(interval);
    if (place === undefined || !(this.image instanceof Draft)) return false;
    const { offset, bytes, lead } = hostBytes(place, place.first, this.size);
    if (damageIn(this.image.medium, offset, bytes.length) !== undefined) return false;
    const changed = bytes.slice();
    words.forEach((word, at) => this.packing.setWord(changed, lead + at, word));
    this.image.payload.write(offset, changed);
    return true;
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
