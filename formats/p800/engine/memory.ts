import { failure, type Result } from "./outcome.ts";

/** A table as it would lie in the machine's memory. */
export interface TableImage {
  /** The name of its layout, such as `p800.lft`. */
  readonly structure: string;
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Gives out runs of a range of numbers, the first that fits: bytes of memory, or sectors of the swap file. */
export class FirstFit {
  /** The size of each run, by its start. */
  readonly #taken = new Map<number, number>();

  constructor(
    private readonly start: number,
    private readonly size: number,
  ) {}

  get free(): number {
    return [...this.#taken.values()].reduce((free, size) => free - size, this.size);
  }

  take(size: number): number | undefined {
    let at = this.start;
    for (const [start, taken] of [...this.#taken].sort(([a], [b]) => a - b)) {
      if (at + size <= start) break;
      at = start + taken;
    }
    if (at + size > this.start + this.size) return undefined;
    this.#taken.set(at, size);
    return at;
  }

  /** Like `take`, from the other end. */
  takeLast(size: number): number | undefined {
    let end = this.start + this.size;
    for (const [start, taken] of [...this.#taken].sort(([a], [b]) => b - a)) {
      if (start + taken + size <= end) break;
      end = start;
    }
    if (end - size < this.start) return undefined;
    this.#taken.set(end - size, size);
    return end - size;
  }

  release(start: number): void {
    this.#taken.delete(start);
  }
}

/**
 * Runs a request with its work areas, given in words, and frees them after it. Without room it is not run. They come
 * from the top of memory, so that they leave no hole below a table that the request makes.
 */
export function withWorkAreas<Given>(
  memory: FirstFit,
  words: readonly number[],
  request: () => Result<Given>,
): Result<Given> {
  const areas = words.map((size) => memory.takeLast(2 * size));
  try {
    return areas.includes(undefined) ? failure("no-memory") : request();
  } finally {
    for (const area of areas) if (area !== undefined) memory.release(area);
  }
}
