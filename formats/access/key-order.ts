/** Below this many keys, insertion beats a counting pass. */
const FEW = 24;

/** Compares two of the keys packed end to end in `keys`, from their byte `depth` on. */
export function compareKeysAt(
  keys: Uint8Array,
  length: number,
  left: number,
  right: number,
  depth: number = 0,
): number {
  for (let a = left * length + depth, b = right * length + depth, end = (left + 1) * length; a < end; a++, b++) {
    if (keys[a] !== keys[b]) return keys[a] - keys[b];
  }
  return 0;
}

function insertionSort(
  keys: Uint8Array,
  length: number,
  order: Uint32Array,
  start: number,
  end: number,
  depth: number,
): void {
  for (let next = start + 1; next < end; next++) {
    const moving = order[next];
    let at = next;
    for (; at > start && compareKeysAt(keys, length, order[at - 1], moving, depth) > 0; at--) order[at] = order[at - 1];
    order[at] = moving;
  }
}

/**
 * The positions, from 0, of fixed-length keys packed end to end, in ascending byte order. Equal keys stay in their
 * order. It is a radix sort, so the time follows the number of keys.
 */
export function keyOrder(keys: Uint8Array, length: number, count: number = keys.length / length): Uint32Array {
  const order = new Uint32Array(count);
  for (let index = 0; index < count; index++) order[index] = index;
  const scratch = new Uint32Array(count);
  const starts = new Uint32Array(257);
  const pending: [start: number, end: number, depth: number][] = [[0, count, 0]];
  for (let range = pending.pop(); range !== undefined; range = pending.pop()) {
    const [start, end, depth] = range;
    if (depth >= length) continue;
    if (end - start < FEW) {
      insertionSort(keys, length, order, start, end, depth);
      continue;
    }
    starts.fill(0);
    for (let at = start; at < end; at++) starts[keys[order[at] * length + depth] + 1]++;
    starts[0] = start;
    for (let byte = 0; byte < 256; byte++) {
      if (starts[byte + 1] > 1) pending.push([starts[byte], starts[byte] + starts[byte + 1], depth + 1]);
      starts[byte + 1] += starts[byte];
    }
    for (let at = start; at < end; at++) scratch[starts[keys[order[at] * length + depth]]++] = order[at];
    order.set(scratch.subarray(start, end), start);
  }
  return order;
}
