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

  release(start: number): void {
    this.#taken.delete(start);
  }
}
