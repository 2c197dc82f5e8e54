// Binary search, by position. The engines' inner loops have their own, which call nothing.

/** The first of `count` positions for which `isReached` holds, as it must for all later ones; `count` if there is none. */
export function firstReached(count: number, isReached: (position: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The last position below `count` whose value is at most `wanted`, or 0. Values rise with the position. */
export function lastAtMost(count: number, valueAt: (position: number) => number, wanted: number): number {
  return firstReached(count - 1, (position) => !(valueAt(position + 1) <= wanted));
}
