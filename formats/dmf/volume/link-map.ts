import { END } from "./sectors.ts";

const ON_THE_PATH = -1;

/** Every sector's link, and where each leads in the end. It is built in one pass, whatever loops there are. */
export class LinkMap {
  /** The sectors from each one to the end of its chain, itself included. */
  readonly lengths: Int32Array;
  /** The sector at which each one's chain stops; `END` if it runs into a loop. */
  readonly ends: Int32Array;

  /** `next` holds a sector of the pack, or a negative number. */
  constructor(readonly next: Int32Array) {
    const lengths = (this.lengths = new Int32Array(next.length));
    const ends = (this.ends = new Int32Array(next.length));
    const path = new Int32Array(next.length);
    for (let start = 0; start < next.length; start++) {
      let [depth, at] = [0, start];
      for (; at >= 0 && lengths[at] === 0; at = next[at]) {
        lengths[at] = ON_THE_PATH;
        path[depth++] = at;
      }
      const joinsKnownChain = at >= 0 && lengths[at] !== ON_THE_PATH;
      const end = joinsKnownChain ? ends[at] : at < 0 ? path[depth - 1] : END;
      for (let length = joinsKnownChain ? lengths[at] : 0; depth-- > 0;) {
        lengths[path[depth]] = ++length;
        ends[path[depth]] = end;
      }
    }
  }

  /** Whether the links from `first` reach an end mark, and reach it in `last`. */
  closesAt(first: number, last: number): boolean {
    return this.ends[first] === last && this.next[last] === END;
  }

  /** Sorts the given sectors into chains, each in one only. Where two chains meet, the longer goes on. */
  chainsAmong(sectors: readonly number[]): number[][] {
    const linkedTo = new Set(sectors.map((sector) => this.next[sector]));
    const heads = sectors.filter((sector) => !linkedTo.has(sector));
    heads.sort((left, right) => this.lengths[right] - this.lengths[left]);
    const waiting = new Set(sectors);
    const chains: number[][] = [];
    // What the heads do not reach lies in rings.
    for (const start of [...heads, ...sectors]) {
      const chain: number[] = [];
      for (let at = start; waiting.delete(at); at = this.next[at]) chain.push(at);
      if (chain.length > 0) chains.push(chain);
    }
    return chains.sort((left, right) => left[0] - right[0]);
  }
}
