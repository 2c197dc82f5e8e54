import type { JsonObject } from "../../../../codecs/json.ts";
import type { ByteSource } from "../../source.ts";
import { rules } from "../rules.ts";
import { MOST_MARKS_IN_A_ROW, unread, type Piece, type TapeScan } from "../tape.ts";
import { recover } from "./recover.ts";
import { END_OF_MEDIUM, ERROR_FLAG, GAP, HALF_GAP, lengthIn, LONGEST_BLOCK, MARK, WORD, Words } from "./words.ts";

/** The most blocks or gap words that one frame stands for. */
export const LONGEST_RUN = 2 ** 16;

/** Reads a SIMH file from start to end. */
export class SimhScan implements TapeScan {
  readonly #words: Words;
  readonly #order: JsonObject;
  #isUnpadded = false;

  constructor(file: ByteSource, bigEndian: boolean) {
    this.#words = new Words(file, bigEndian);
    this.#order = bigEndian ? { bigEndian } : {};
  }

  traits(): string[] {
    return [...(this.#words.bigEndian ? ["big-endian lengths"] : []), ...(this.#isUnpadded ? ["unpadded"] : [])];
  }

  *pieces(): Generator<Piece> {
    const words = this.#words;
    for (let start = 0; start < words.size;) {
      const at = this.#endOfRepeats(start, MARK, Infinity);
      const piece = at === words.size ? undefined : (this.#soundPiece(at) ?? recover(words, start, at));
      const marksEnd = piece?.at ?? at;
      if (marksEnd > start) yield* marks(start, marksEnd);
      if (piece !== undefined) yield piece;
      start = piece?.end ?? at;
    }
  }

  #endOfRepeats(start: number, word: number, most: number): number {
    let at = start;
    while (at < start + most * WORD && this.#words.next(at) === word) at += WORD;
    return at;
  }

  #soundPiece(at: number): Piece | undefined {
    const words = this.#words;
    const word = words.peek(at);
    const end = words.endOfRecord(at, word);
    if (end > 0) return this.#blocks(at, word, end - at);
    if (word === GAP) {
      const gapEnd = this.#endOfRepeats(at, GAP, LONGEST_RUN);
      return { at, end: gapEnd, frame: () => ({ gaps: (gapEnd - at) / WORD, ...this.#order }) };
    }
    if (word === HALF_GAP && words.peek(at + WORD / 2) === GAP) return { at, end: at + WORD / 2 };
    if (word === END_OF_MEDIUM && words.isEnd(at)) return { at, end: words.size, frame: () => ({ endOfMedium: true }) };
    if (word === ERROR_FLAG) {
      const after = at + (words.peek(at + WORD) === word ? 2 : 1) * WORD;
      return unread(rules.lostBlock, at, after, "a block was read with an error, and none of its bytes were kept");
    }
    return this.#privateRecord(at, word);
  }

  /** SIMH keeps descriptions and an emulator's own data in records whose top four bits give another class. */
  #privateRecord(at: number, word: number): Piece | undefined {
    const end = (word & 0x0f000000) === 0 ? this.#words.endOfRecord(at, word, word & LONGEST_BLOCK) : -1;
    if (end < 0) return undefined;
    return unread(rules.privateRecord, at, end, `a record of class ${word >>> 28} is kept but not read`);
  }

  /** The block at `at`, and those after it that are framed the same. */
  #blocks(at: number, word: number, stride: number): Piece {
    const words = this.#words;
    const length = lengthIn(word);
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

function* marks(at: number, end: number): Generator<Piece> {
  const count = (end - at) / WORD;
  const kept = count > MOST_MARKS_IN_A_ROW ? 2 : count;
  const fill = at + kept * WORD;
  yield { at, end: fill, marks: kept, frame: () => ({ tapeMarks: kept }) };
  if (fill < end)
    yield unread(rules.zeroes, fill, end, `${end - fill} zero bytes are taken as fill, not as tape marks`);
}
