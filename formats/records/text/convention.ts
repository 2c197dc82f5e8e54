/**
 * Which of several ways a file writes something, such as day or month first. Values that can be read in only some of
 * the ways are the evidence; a value's own column counts first, and then the rest of the file.
 */
export class Convention<Way extends string> {
  /** The ways that fit all that a column has shown. None, if it mixes them. */
  readonly #ofColumn = new Map<string, readonly Way[]>();
  #ofFile: readonly Way[];
  #hasRelied = false;
  #isOutdated = false;

  constructor(
    private readonly ways: readonly Way[],
    /** What the user has said. */
    readonly stated: Way | undefined,
  ) {
    this.#ofFile = ways;
  }

  /** Whether evidence has come since a value needed some, so that the file must be read again. */
  get isOutdated(): boolean {
    return this.#isOutdated;
  }

  /** Keeps the evidence, for another reading. */
  restart(): void {
    this.#hasRelied = this.#isOutdated = false;
  }

  get mixedColumns(): string[] {
    return [...this.#ofColumn].flatMap(([column, ways]) => (ways.length === 0 ? [column] : []));
  }

  /**
   * The values that a spelling may still mean: one if it is settled, none if it is wrong. `read` gives its value in
   * one way. `likely` decides where the file has nothing against it.
   */
  meanings(column: string, read: (way: Way) => string | undefined, likely?: Way): string[] {
    const valuesIn = (ways: readonly Way[]): string[] => [...new Set(ways.flatMap((way) => read(way) ?? []))];
    if (this.stated !== undefined) return valuesIn([this.stated]);
    const possible = this.ways.filter((way) => read(way) !== undefined);
    if (possible.length === 0) return [];
    const inColumn = this.#learn(column, possible);
    const all = possible.length === 1 ? [read(possible[0]) ?? ""] : valuesIn(possible);
    if (all.length === 1) return all;
    this.#hasRelied = true;
    if (inColumn.length === 0) return all;
    return valuesIn(this.#waysLeft(inColumn, likely));
  }

  /**
   * Whether `meanings` would read a value in this way alone, and learn nothing from it. The value fits only that way,
   * or else all, with a different meaning in each.
   */
  isSettled(column: string, way: Way, fitsAll: boolean, likely?: Way): boolean {
    if (this.stated !== undefined) return this.stated === way;
    const inColumn = this.#ofColumn.get(column) ?? this.ways;
    if (fitsAll && (!this.#hasRelied || inColumn.length === 0)) return false;
    const ways = fitsAll ? this.#waysLeft(inColumn, likely) : inColumn;
    return ways.length === 0 || (ways.length === 1 && ways[0] === way);
  }

  #waysLeft(inColumn: readonly Way[], likely: Way | undefined): readonly Way[] {
    const ways = this.#ofFile.length > 0 ? this.#ofFile : inColumn;
    return likely !== undefined && ways.includes(likely) ? [likely] : ways;
  }

  #learn(column: string, possible: readonly Way[]): readonly Way[] {
    const before = this.#ofColumn.get(column) ?? this.ways;
    const after = before.filter((way) => possible.includes(way));
    if (after.length === before.length) return before;
    this.#ofColumn.set(column, after);
    this.#ofFile = this.#ofFile.filter((way) => possible.includes(way));
    this.#isOutdated ||= this.#hasRelied;
    return after;
  }
}
