/** The last position below `count` whose value is at most `wanted`, or 0. Values rise with the position. */
export function lastAtMost(count: number, valueAt: (position: number) => number, wanted: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (valueAt(middle) <= wanted) low = middle;
    else high = middle - 1;
  }
  return low;
}
