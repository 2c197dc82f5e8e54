import { concatBytes } from "../../../codecs/bytes.ts";
import { LONGEST_LENGTH, RECORD_HEAD, RECORD_TRAILER } from "./record.ts";
import { HEADER_SIZE } from "./sector-header.ts";

export function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

/** A stretch of a stream, and what it turned out to be. */
export interface Stretch {
  /**
   * `sound`: a record whose length and back pointer agree. `bad-pointer` and `bad-length`: a record that is whole but
   * for that word. `lost`: bytes that are no record. `end`: an end mark and all that follows it.
   */
  readonly kind: "sound" | "bad-pointer" | "bad-length" | "lost" | "end";
  readonly start: number;
  readonly end: number;
}

const EMPTY_RECORD = RECORD_HEAD + RECORD_TRAILER;

/** The used bytes of successive sectors, joined. Records run on from one sector into the next. */
export class RecordStream {
  readonly bytes: Uint8Array;
  /** Where each sector's bytes start, and at last the total. */
  readonly starts: readonly number[];

  constructor(pieces: readonly Uint8Array[]) {
    const starts = [0];
    for (const piece of pieces) starts.push(starts[starts.length - 1] + piece.length);
    this.starts = starts;
    this.bytes = concatBytes(pieces);
  }

  /** Which of the sectors holds a position. */
  pieceAt(position: number): number {
    let [low, high] = [0, this.starts.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A position as an offset in its own sector, which is how a back pointer gives it. */
  offsetAt(position: number): number {
    return position - this.starts[this.pieceAt(position)] + HEADER_SIZE;
  }

  /** The size that a record's length word gives it. */
  claimedSize(position: number): number {
    return wordAt(this.bytes, position) + RECORD_TRAILER;
  }

  /** The size of the record at a position if its back pointer confirms it, and otherwise 0. */
  soundSize(position: number): number {
    const size = this.claimedSize(position);
    if (!isRecordSize(size)) return 0;
    if (this.#pointsBack(position, position + size)) return size;
    return size % 2 === 1 && this.#pointsBack(position, position + size + 1) ? size + 1 : 0;
  }

  /** The first sound record from a position on, or the stream's end. */
  nextSound(from: number): number {
    let position = from;
    while (position < this.bytes.length && (this.soundSize(position) === 0 || this.#isTrailer(position))) position++;
    return position;
  }

  /** Divides the stream into records. After damage it takes up again at the next sound one. */
  *stretches(from: number = 0): Generator<Stretch> {
    for (let start = from; start < this.bytes.length;) {
      const size = this.soundSize(start);
      const found: Stretch[] = size > 0 ? [{ kind: "sound", start, end: start + size }] : this.#explain(start);
      yield* found;
      start = found[found.length - 1].end;
    }
  }

  #pointsBack(start: number, end: number): boolean {
    return end <= this.bytes.length && wordAt(this.bytes, end - 2) === this.offsetAt(start);
  }

  /** A back pointer's sector number can pass for a length. It gives itself away by the record that follows it. */
  #isTrailer(position: number): boolean {
    return this.soundSize(position + RECORD_TRAILER) > 0 && this.soundSize(position + this.soundSize(position)) === 0;
  }

  /** What lies between a position with no sound record and the next that has one. */
  #explain(start: number): Stretch[] {
    const end = this.nextSound(start + 1);
    const length = wordAt(this.bytes, start);
    const isMark = length > LONGEST_LENGTH;
    const isFlaggedRecord = (length & LONGEST_LENGTH) + RECORD_TRAILER === end - start;
    const isEnclosed = isRecordSize(end - start) && this.#pointsBack(start, end);
    if (isEnclosed && !(isMark && (isFlaggedRecord || end - start === EMPTY_RECORD))) {
      return [{ kind: "bad-length", start, end }];
    }
    if (isMark) return [{ kind: "end", start, end: this.bytes.length }];

    const chain: Stretch[] = [];
    let at = start;
    for (; at < end && isRecordSize(this.claimedSize(at)); at += this.claimedSize(at)) {
      chain.push({ kind: "bad-pointer", start: at, end: at + this.claimedSize(at) });
    }
    const meetsMark =
      end === this.bytes.length && at < end && wordAt(this.bytes, at) > LONGEST_LENGTH && end - at <= EMPTY_RECORD;
    return at === end || meetsMark ? chain : [{ kind: "lost", start, end }];
  }
}

function isRecordSize(size: number): boolean {
  return size >= EMPTY_RECORD && size <= LONGEST_LENGTH + RECORD_TRAILER;
}
