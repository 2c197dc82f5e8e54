import { UsageError } from "../../../codecs/errors.ts";

/** What the timers run on. */
export interface Clock {
  /** Calls `ring` later, never at once. The result stops the timer. */
  after(milliseconds: number, ring: () => void): () => void;
}

export const hostClock: Clock = {
  after(milliseconds, ring) {
    const timer = setTimeout(ring, milliseconds);
    return () => clearTimeout(timer);
  },
};

/** A clock that moves only when it is told to, for tests and emulators. */
export class ManualClock implements Clock {
  readonly #timers = new Set<{ readonly due: number; ring(): void }>();
  #now = 0;

  /** In milliseconds, from 0. */
  get now(): number {
    return this.#now;
  }

  after(milliseconds: number, ring: () => void): () => void {
    const timer = { due: this.#now + milliseconds, ring };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Rings each timer that falls due, at its own time and in order. */
  advance(milliseconds: number): void {
    if (!(milliseconds >= 0)) throw new UsageError(`a clock cannot advance by ${milliseconds} milliseconds`);
    const end = this.#now + milliseconds;
    for (;;) {
      const [next] = [...this.#timers].filter(({ due }) => due <= end).sort((left, right) => left.due - right.due);
      if (next === undefined) break;
      this.#timers.delete(next);
      this.#now = next.due;
      next.ring();
    }
    this.#now = end;
  }
}
