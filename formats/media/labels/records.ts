import { concatBytes } from "../../../codecs/bytes.ts";
import { SlidingWindow } from "../containers/window.ts";
import { damageIn } from "../flaws.ts";
import type { Tape } from "../medium.ts";
import type { Extent } from "../source.ts";
import { CARRIES_ON, deblock, GOES_ON, mayBePadded } from "./deblock.ts";
import type { RecordFormat } from "./format.ts";
import { numberLength } from "./label.ts";
import type { LabelledVolume, Section } from "./volume.ts";

/** A section, and the volume that it is on. */
export interface FilePart {
  readonly volume: LabelledVolume;
  readonly section: Section;
}

export interface TapeExtent extends Extent {
  readonly tape: Tape;
}

/** Records of one length that lie end to end, or one record joined from its segments. */
export interface TapeRecords {
  /** Of the first, from 1. */
  readonly number: number;
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly length: number;
  readonly stride: number;
  readonly doubt?: string;
  /** Where `bytes` lie. */
  readonly extents: readonly TapeExtent[];
}

/** Told of bytes that do not follow the format, by their offset in a tape's payload. */
export type OnFault = (kind: "block" | "span", tape: Tape, offset: number, message: string) => void;

/** Short blocks of fixed records are read together up to this size. Longer ones are not worth the copy. */
const LONGEST_READ = 1 << 14;
const LONGEST_RECORD = 1 << 24;
const MOST_SEGMENTS = 1 << 16;

/** Numbers records, and joins the segments of spanned ones. */
class Joiner {
  #number = 1;
  #extents: TapeExtent[] = [];
  #length = 0;
  #doubt: string | undefined;

  constructor(private readonly onFault: OnFault) {}

  get isOpen(): boolean {
    return this.#extents.length > 0;
  }

  get isFull(): boolean {
    return this.#length > LONGEST_RECORD || this.#extents.length >= MOST_SEGMENTS;
  }

  whole(bytes: Uint8Array, length: number, extents: readonly TapeExtent[], doubt?: string): TapeRecords {
    const count = length === 0 ? 1 : bytes.length / length;
    this.#number += count;
    return { number: this.#number - count, bytes, count, length, stride: length, doubt, extents };
  }

  add(extent: TapeExtent, doubt: string | undefined): void {
    this.#extents.push(extent);
    this.#length += extent.length;
    this.#doubt ??= doubt;
  }

  /** Marks the open record as doubtful. It is a fault unless the rest is on a volume that was not given. */
  lacks(which: "first" | "last", isFault: boolean): void {
    const { tape, offset } = this.#extents[0];
    this.#doubt = `a spanned record lacks its ${which} segment`;
    if (isFault) this.onFault("span", tape, offset, this.#doubt);
  }

  close(): TapeRecords {
    const bytes = concatBytes(this.#extents.map(({ tape, offset, length }) => tape.payload.read(offset, length)));
    const record = this.whole(bytes, bytes.length, this.#extents, this.#doubt);
    [this.#extents, this.#length, this.#doubt] = [[], 0, undefined];
    return record;
  }
}

/** The end of the blocks from `first` on that hold nothing but whole fixed records. */
function endOfPlainBlocks(tape: Tape, first: number, end: number, recordLength: number): number {
  const start = tape.blockOffset(first);
  let block = first;
  for (let offset = start; block < end && offset - start < LONGEST_READ; block++) {
    const next = tape.blockOffset(block + 1);
    if ((next - offset) % recordLength !== 0) break;
    offset = next;
  }
  return damageIn(tape, start, tape.blockOffset(block) - start) === undefined ? block : first;
}

/** Which ends of a file are on volumes that were not given, so that a broken span there is no fault. */
export interface LooseEnds {
  readonly start?: boolean;
  readonly end?: boolean;
}

/**
 * Every record of a file. Bytes that do not follow the format come as doubtful records, so none is lost.
 * With `isStreamed`, records are good only until the next are asked for.
 */
export function* recordsOf(
  parts: readonly FilePart[],
  format: RecordFormat,
  onFault: OnFault,
  loose: LooseEnds = {},
  isStreamed: boolean = false,
): Generator<TapeRecords> {
  const joiner = new Joiner(onFault);
  const { kind, recordLength, prefixLength } = format;
  for (const { volume, section } of parts) {
    const { tape } = volume;
    const payload = isStreamed ? new SlidingWindow(tape.payload, 0) : tape.payload;
    const skipped = numberLength(volume.form);
    const isPlain = kind === "F" && recordLength > 0 && skipped + prefixLength === 0 && !mayBePadded(format);
    for (let block = section.firstBlock, end = block + section.blocks; block < end;) {
      const offset = tape.blockOffset(block);
      const plainEnd = isPlain ? endOfPlainBlocks(tape, block, end, recordLength) : block;
      const isRun = plainEnd > block;
      const isFirst = section === parts[0].section && block === section.firstBlock;
      block = isRun ? plainEnd : block + 1;
      const bytes = payload.read(offset, tape.blockOffset(block) - offset);
      if (isRun) {
        if (bytes.length > 0) yield joiner.whole(bytes, recordLength, [{ tape, offset, length: bytes.length }]);
        continue;
      }
      const flaw = damageIn(tape, offset, bytes.length);
      const damage = flaw && `${flaw.place} was read with an error`;
      const { segments, fault } = deblock(bytes, format, skipped);
      if (fault !== undefined) onFault("block", tape, offset + fault.at, fault.message);
      for (const { start, length, count, code, doubt = damage } of segments) {
        const extent = { tape, offset: offset + start, length: length * count };
        if (joiner.isOpen && ((code & CARRIES_ON) === 0 || joiner.isFull)) {
          joiner.lacks("last", fault === undefined);
          yield joiner.close();
        }
        if (code === 0) {
          yield joiner.whole(bytes.subarray(start, start + extent.length), length, [extent], doubt);
          continue;
        }
        const isOrphan = (code & CARRIES_ON) !== 0 && !joiner.isOpen;
        joiner.add(extent, doubt);
        if (isOrphan) joiner.lacks("first", !(isFirst && loose.start === true));
        if ((code & GOES_ON) === 0) yield joiner.close();
      }
    }
  }
  if (!joiner.isOpen) return;
  joiner.lacks("last", loose.end !== true);
  yield joiner.close();
}
