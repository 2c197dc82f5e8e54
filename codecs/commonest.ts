/** The value that occurs most, and how often. Of several, it is the first to reach that count. */
export function commonest<Value>(values: Iterable<Value>): { value: Value; count: number } | undefined {
  const counts = new Map<Value, number>();
  let best: { value: Value; count: number } | undefined;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > (best?.count ?? 0)) best = { value, count };
  }
  return best;
}
