import { lastAtMost } from "../../../codecs/bisect.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { BackLinks, wordAt } from "../../../codecs/notations/back-links.ts";
import { LONGEST_LENGTH, RECORD_HEAD, RECORD_TRAILER } from "../layouts/record.ts";
import { HEADER_SIZE } from "../layouts/sector-header.ts";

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
export class RecordStream extends BackLinks {
  /** Where each sector's bytes start, and at last the total. */
  readonly starts: readonly number[];

  constructor(pieces: readonly Uint8Array[]) {
    super(concatBytes(pieces), { head: RECORD_HEAD, trailer: RECORD_TRAILER, longest: LONGEST_LENGTH }, HEADER_SIZE);
    const starts = [0];
    for (const piece of pieces) starts.push(starts[starts.length - 1] + piece.length);
    this.starts = starts;
  }

  /** Which of the sectors holds a position. */
  pieceAt(position: number): number {
    return lastAtMost(this.starts.length - 1, (at) => this.starts[at], position);
  }

  /** A position as an offset in its own sector, which is how a back pointer gives it. */
  override offsetAt(position: number): number {
    return position - this.starts[this.pieceAt(position)] + HEADER_SIZE;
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

  /** What lies between a position with no sound record and the next that has one. */
  #explain(start: number): Stretch[] {
    const end = this.nextSound(start + 1);
    const length = wordAt(this.bytes, start);
    const isMark = length > LONGEST_LENGTH;
    const isFlaggedRecord = (length & LONGEST_LENGTH) + RECORD_TRAILER === end - start;
    const isEnclosed = this.isRecordSize(end - start) && this.pointsBack(start, end);
    if (isEnclosed && !(isMark && (isFlaggedRecord || end - start === EMPTY_RECORD))) {
      return [{ kind: "bad-length", start, end }];
    }
    if (isMark) return [{ kind: "end", start, end: this.bytes.length }];

    const chain: Stretch[] = [];
    let at = start;
    for (; at < end && this.isRecordSize(this.claimedSize(at)); at += this.claimedSize(at)) {
      chain.push({ kind: "bad-pointer", start: at, end: at + this.claimedSize(at) });
    }
    const meetsMark =
      end === this.bytes.length && at < end && wordAt(this.bytes, at) > LONGEST_LENGTH && end - at <= EMPTY_RECORD;
    return at === end || meetsMark ? chain : [{ kind: "lost", start, end }];
  }
}
