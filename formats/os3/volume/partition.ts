import type { Extent } from "../../media/source.ts";
import { SECTOR, SECTORS_PER_TRACK, TRACK, tracksIn, type Run } from "./geometry.ts";

/** Where a range of a partition lies on the pack, when its tracks are taken as one string of bytes. */
export function spansOf(runs: readonly Run[], offset: number, length: number): Extent[] {
  const spans: Extent[] = [];
  let runStart = 0;
  for (const { track, tracks } of runs) {
    const start = Math.max(offset, runStart);
    const end = Math.min(offset + length, runStart + tracks * TRACK);
    if (end > start) spans.push({ offset: track * TRACK + start - runStart, length: end - start });
    runStart += tracks * TRACK;
  }
  return spans;
}

export interface Lacing {
  readonly factor: number;
  readonly adjustment: number;
}

export const UNLACED: Lacing = { factor: 0, adjustment: 0 };

function greatestCommonDivisor(left: number, right: number): number {
  return right === 0 ? left : greatestCommonDivisor(right, left % right);
}

/**
 * The place on a track of each of its blocks, from 0, by the rule in Sperry's loader. Undefined if that would put two
 * blocks in one place. A missing adjustment is the one value that works: the blocks after which the lacing repeats.
 */
export function lacedOrder({ factor, adjustment }: Lacing, perTrack: number): number[] | undefined {
  const lap = adjustment || perTrack / greatestCommonDivisor(factor, perTrack);
  const order = Array.from({ length: perTrack }, (_, index) =>
    factor === 0 ? index : (((factor * index + 1) % perTrack) + Math.floor(index / lap) || perTrack) - 1,
  );
  return new Set(order.filter((place) => place < perTrack)).size === perTrack ? order : undefined;
}

/** A partition as blocks, each of which starts a sector and stays on one track. */
export class Blocks {
  readonly count: number;
  readonly #stride: number;

  /** `order` is the place of each block on its track. */
  constructor(
    private readonly runs: readonly Run[],
    readonly size: number,
    private readonly order: readonly number[],
  ) {
    this.#stride = Math.ceil(size / SECTOR) * SECTOR;
    this.count = tracksIn(runs) * order.length;
  }

  /** The offset on the pack of a block from 1 to `count`. */
  offsetOf(block: number): number {
    const track = Math.floor((block - 1) / this.order.length);
    return spansOf(this.runs, track * TRACK + this.order[(block - 1) % this.order.length] * this.#stride, 1)[0].offset;
  }
}

/** The label's count of blocks on a track where that many fit, and otherwise as many as do. */
export function blocksPerTrack(blockSize: number, stated: number = 0): number {
  const most = Math.floor(SECTORS_PER_TRACK / Math.ceil(blockSize / SECTOR));
  return stated >= 1 && stated <= most ? stated : most;
}
