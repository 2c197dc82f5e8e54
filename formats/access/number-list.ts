const PAGE = 1 << 12;

/** Finds numbers in an ascending list. They must be asked for in that order too. */
export function placeFinder(numbers: readonly number[]): (number: number) => number | undefined {
  let place = 0;
  return (number) => {
    while (place < numbers.length && numbers[place] < number) place++;
    return numbers[place] === number ? place : undefined;
  };
}

/** Numbers that take no memory as long as they go by even steps, and as a rule four bytes each from then on. */
export class NumberList {
  length = 0;
  #first = 0;
  #step = 0;
  /** How many lie on those steps. */
  #even = 0;
  readonly #pages: (Uint32Array | Float64Array)[] = [];

  push(value: number): void {
    const index = this.length++;
    const isSmall = value >>> 0 === value;
    if (index === 0) this.#first = value;
    else if (index === 1 && isSmall) this.#step = value - this.#first;
    if (index === this.#even && isSmall && value === this.#first + index * this.#step) return void this.#even++;
    const [pages, at] = [this.#pages, index - this.#even];
    if (at % PAGE === 0) pages.push(new Uint32Array(PAGE));
    const last = pages.length - 1;
    if (!isSmall && pages[last] instanceof Uint32Array) pages[last] = Float64Array.from(pages[last]);
    pages[last][at % PAGE] = value;
  }

  /** 0 outside the list. */
  at(index: number): number {
    if (!(index >= 0 && index < this.length)) return 0;
    const at = index - this.#even;
    return at < 0 ? this.#first + index * this.#step : this.#pages[Math.floor(at / PAGE)][at % PAGE];
  }

  /** An array that is filled by `push` takes several times its size while it grows. */
  toArray(): number[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }
}
