import type { JsonObject } from "../../../../codecs/json.ts";
import type { ByteSource } from "../../source.ts";
import { rules } from "../rules.ts";
import {
  endOfMedium,
  LONGEST_RUN,
  MOST_MARKS_IN_A_ROW,
  unread,
  zeroMarks,
  type Stretch,
  type TapeScan,
} from "../tape.ts";
import { recover } from "./recover.ts";
import {
  classOf,
  END_OF_MEDIUM,
  ERROR_FLAG,
  GAP,
  isOtherMarker,
  LONGEST_EXTENDED,
  MARK,
  WORD,
  Words,
} from "./words.ts";

const DESCRIPTION = 0xe;

/** Reads a SIMH file from start to end. */
export class SimhScan implements TapeScan {
  readonly #words: Words;
  readonly #order: JsonObject;
  #isUnpadded = false;
  /** The end of the latest run of markers that sound tape is known to follow. */
  #soundUntil = 0;

  constructor(file: ByteSource, bigEndian: boolean) {
    this.#words = new Words(file, bigEndian);
    this.#order = bigEndian ? { bigEndian } : {};
  }

  traits(): string[] {
    return [...(this.#words.bigEndian ? ["big-endian lengths"] : []), ...(this.#isUnpadded ? ["unpadded"] : [])];
  }

  *pieces(): Generator<Stretch> {
    const words = this.#words;
    this.#soundUntil = 0;
    for (let start = 0; start < words.size;) {
      const at = this.#endOfRepeats(start, MARK, Infinity);
      const piece = at === words.size ? undefined : (this.#soundPiece(at) ?? recover(words, start, at));
      const marksEnd = piece?.at ?? at;
      if (marksEnd > start) yield* zeroMarks(start, marksEnd, WORD);
      if (piece !== undefined) yield piece;
      start = piece?.end ?? at;
    }
  }

  #endOfRepeats(start: number, word: number, most: number): number {
    let at = start;
    while (at < start + most * WORD && this.#words.next(at) === word) at += WORD;
    return at;
  }

  #soundPiece(at: number): Stretch | undefined {
    const words = this.#words;
    const word = words.peek(at);
    const end = words.endOfRecord(at, word);
    if (end > 0) return this.#blocks(at, word, end - at);
    if (word === GAP) {
      const gapEnd = this.#endOfRepeats(at, GAP, LONGEST_RUN);
      return { at, end: gapEnd, frame: () => ({ gaps: (gapEnd - at) / WORD, ...this.#order }) };
    }
    if (words.isHalfGap(at)) return { at, end: at + WORD / 2 };
    if (word === END_OF_MEDIUM) return endOfMedium(words.file, at, at + WORD);
    if (word === ERROR_FLAG) {
      const after = at + (words.peek(at + WORD) === word ? 2 : 1) * WORD;
      return unread(rules.lostBlock, at, after, "a block was read with an error, and none of its bytes were kept");
    }
    return isOtherMarker(word) ? this.#otherMarker(at, word) : this.#otherRecord(at, word);
  }

  /** Any four bytes of damage may look like such a marker, so it counts only where the tape goes on after it. */
  #otherMarker(at: number, word: number): Stretch | undefined {
    const words = this.#words;
    if (at >= this.#soundUntil) {
      const next = words.pastMarks(at + WORD, MOST_MARKS_IN_A_ROW);
      const goesOn = [END_OF_MEDIUM, ERROR_FLAG].includes(words.peek(next)) || words.continuesAt(next);
      if (!goesOn) return undefined;
      this.#soundUntil = next;
    }
    const message = `the marker ${word.toString(16)} hex, of class ${classOf(word).toString(16)}, is kept but not read`;
    return unread(rules.privateRecord, at, at + WORD, message);
  }

  #otherRecord(at: number, word: number): Stretch | undefined {
    const end = this.#words.endOfOtherRecord(at, word);
    if (end < 0) return undefined;
    const what = classOf(word) === DESCRIPTION ? "a description" : `a record of class ${classOf(word).toString(16)}`;
    return unread(rules.privateRecord, at, end, `${what}, of ${word & LONGEST_EXTENDED} bytes, is kept but not read`);
  }

  /** The block at `at`, and those after it that are framed the same. */
  #blocks(at: number, word: number, stride: number): Stretch {
    const words = this.#words;
    const length = word & LONGEST_EXTENDED;
    const isPadded = stride > length + 2 * WORD;
    const padAt = (start: number): number => (isPadded ? words.window.peek(start + WORD + length, 1) : 0);
    const pad = padAt(at);
    let end = at + stride;
    const limit = at + stride * LONGEST_RUN;
    while (end < limit && words.next(end) === word && words.peek(end + stride - WORD) === word && padAt(end) === pad) {
      end += stride;
    }
    const count = (end - at) / stride;
    const isBad = word >= ERROR_FLAG;
    const unpadded = length % 2 === 1 && !isPadded;
    this.#isUnpadded ||= unpadded;
    const frame = (): JsonObject => ({
      blocks: count,
      length,
      ...(isBad ? { error: true } : {}),
      ...(unpadded ? { unpadded } : {}),
      ...(pad === 0 ? {} : { pad }),
      ...this.#order,
    });
    return { at, end, blocks: { count, length, data: at + WORD, isBad }, frame };
  }
}
