/** A seeded generator (xorshift), for long sequences where fast-check's shrinking is not wanted. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    pick: <Item>(items: readonly Item[]) => items[below(items.length)],
    bytes: (length: number) => Uint8Array.from({ length }, () => below(256)),
  };
}

export type Random = ReturnType<typeof seeded>;
