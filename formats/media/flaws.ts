import type { Flaw, Medium } from "./medium.ts";
import type { Extent } from "./source.ts";

/** The position of the first flaw, or other extent in order, that ends after `offset`. */
export function firstFlawFrom(flaws: readonly Extent[], offset: number): number {
  let [low, high] = [0, flaws.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (flaws[middle].offset + flaws[middle].length <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first missing or bad stretch that touches a range of the payload. */
export function damageIn({ flaws }: Medium, offset: number, length: number): Flaw | undefined {
  for (let at = firstFlawFrom(flaws, offset); at < flaws.length && flaws[at].offset < offset + length; at++) {
    if (flaws[at].kind !== "deleted") return flaws[at];
  }
  return undefined;
}
