import { concatBytes } from "../../../codecs/bytes.ts";
import { SlidingWindow } from "../containers/window.ts";
import { damageIn } from "../flaws.ts";
import type { Medium, Tape, TapeFile } from "../medium.ts";
import type { Extent } from "../source.ts";
import { CARRIES_ON, deblock, GOES_ON, mayBePadded, type Deblocked } from "./deblock.ts";
import type { RecordFormat } from "./format.ts";

/** The blocks of a file that lie on one medium, counted from 0. Offsets are in its payload. */
export interface BlockRun {
  readonly medium: Medium;
  readonly count: number;
  startOf(block: number): number;
  endOf(block: number): number;
  /** The bytes of each block that its number takes. */
  readonly skipped?: number;
  /** Finds the records of a block, where the format alone does not say how. */
  deblock?(bytes: Uint8Array, block: number): Deblocked;
}

export function tapeBlocks(
  tape: Tape,
  { firstBlock, blocks }: Pick<TapeFile, "firstBlock" | "blocks">,
  skipped: number = 0,
): BlockRun {
  const startOf = (block: number): number => tape.blockOffset(firstBlock + block);
  return { medium: tape, count: blocks, startOf, endOf: (block) => startOf(block + 1), skipped };
}

export interface MediumExtent extends Extent {
  readonly medium: Medium;
}

/** Records of one length that lie end to end, or one record joined from its segments. */
export interface PlacedRecords {
  /** Of the first, from 1. */
  readonly number: number;
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly length: number;
  readonly stride: number;
  readonly doubt?: string;
  /** Where `bytes` lie. */
  readonly extents: readonly MediumExtent[];
}

/** Told of bytes that do not follow the format, by their offset in a medium's payload. */
export type OnFault = (kind: "block" | "span", medium: Medium, offset: number, message: string) => void;

/** Short blocks of fixed records are read together up to this size. Longer ones are not worth the copy. */
const LONGEST_READ = 1 << 14;
const LONGEST_RECORD = 1 << 24;
const MOST_SEGMENTS = 1 << 16;

/** Numbers records, and joins the segments of spanned ones. */
class Joiner {
  #number = 1;
  #extents: MediumExtent[] = [];
  #length = 0;
  #doubt: string | undefined;

  constructor(private readonly onFault: OnFault) {}

  get isOpen(): boolean {
    return this.#extents.length > 0;
  }

  get isFull(): boolean {
    return this.#length > LONGEST_RECORD || this.#extents.length >= MOST_SEGMENTS;
  }

  whole(bytes: Uint8Array, length: number, extents: readonly MediumExtent[], doubt?: string): PlacedRecords {
    const count = length === 0 ? 1 : bytes.length / length;
    this.#number += count;
    return { number: this.#number - count, bytes, count, length, stride: length, doubt, extents };
  }

  add(extent: MediumExtent, doubt: string | undefined): void {
    this.#extents.push(extent);
    this.#length += extent.length;
    this.#doubt ??= doubt;
  }

  /** Marks the open record as doubtful. It is a fault unless the rest is on a volume that was not given. */
  lacks(which: "first" | "last", isFault: boolean): void {
    const { medium, offset } = this.#extents[0];
    this.#doubt = `a spanned record lacks its ${which} segment`;
    if (isFault) this.onFault("span", medium, offset, this.#doubt);
  }

  close(): PlacedRecords {
    const bytes = concatBytes(this.#extents.map(({ medium, offset, length }) => medium.payload.read(offset, length)));
    const record = this.whole(bytes, bytes.length, this.#extents, this.#doubt);
    [this.#extents, this.#length, this.#doubt] = [[], 0, undefined];
    return record;
  }
}

/** The end of the blocks from `first` on that hold nothing but whole fixed records. */
function endOfPlainBlocks(run: BlockRun, first: number, recordLength: number): number {
  const start = run.startOf(first);
  let [block, end] = [first, start];
  for (; block < run.count && end - start < LONGEST_READ && run.startOf(block) === end; block++) {
    const next = run.endOf(block);
    if ((next - end) % recordLength !== 0) break;
    end = next;
  }
  return damageIn(run.medium, start, end - start) === undefined ? block : first;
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
  runs: readonly BlockRun[],
  format: RecordFormat,
  onFault: OnFault,
  loose: LooseEnds = {},
  isStreamed: boolean = false,
): Generator<PlacedRecords> {
  const joiner = new Joiner(onFault);
  const { kind, recordLength, prefixLength } = format;
  for (const run of runs) {
    const { medium, skipped = 0 } = run;
    const payload = isStreamed ? new SlidingWindow(medium.payload, 0) : medium.payload;
    const isPlain =
      kind === "F" && recordLength > 0 && skipped + prefixLength === 0 && !mayBePadded(format) && !run.deblock;
    for (let block = 0; block < run.count;) {
      const offset = run.startOf(block);
      const plainEnd = isPlain ? endOfPlainBlocks(run, block, recordLength) : block;
      const isRun = plainEnd > block;
      const isFirst = run === runs[0] && block === 0;
      block = isRun ? plainEnd : block + 1;
      const bytes = payload.read(offset, run.endOf(block - 1) - offset);
      if (isRun) {
        if (bytes.length > 0) yield joiner.whole(bytes, recordLength, [{ medium, offset, length: bytes.length }]);
        continue;
      }
      const flaw = damageIn(medium, offset, bytes.length);
      const damage = flaw && `${flaw.place} ${flaw.kind === "bad" ? "was read with an error" : "is missing"}`;
      const { segments, fault } = run.deblock?.(bytes, block - 1) ?? deblock(bytes, format, skipped);
      if (fault !== undefined) onFault("block", medium, offset + fault.at, fault.message);
      for (const { start, length, count, code, doubt = damage } of segments) {
        const extent = { medium, offset: offset + start, length: length * count };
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
