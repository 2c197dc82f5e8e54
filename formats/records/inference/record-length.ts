// The length of fixed records that nothing describes. At the right length, a byte is best foretold by its column.
const LONGEST = 32_760;
/** How much of a file is looked at. */
export const GLANCE = 1 << 17;
/** How many bytes are compared with those at each distance, and how many distances then get the full test. */
const [COMPARED, DISTANCES] = [512, 12];
/** How many bytes' worth a column starts with of the whole file's habits. */
const PRIOR = 2;
/** In bits a byte. A length must save this much to be believed. */
const LEAST_SAVING = 0.02;

/** The bits that are saved by coding each byte as its column has been so far, and not as the whole file is. */
function savingAt(bytes: Uint8Array, length: number, shares: Float64Array): number {
  const counts = new Uint32Array(256);
  let saving = 0;
  for (let column = 0; column < length; column++) {
    let odds = 1;
    for (let at = column, seen = 0; at < bytes.length; at += length, seen++) {
      odds *= (counts[bytes[at]]++ / shares[bytes[at]] + PRIOR) / (seen + PRIOR);
      // Logarithms are slow, and a product of so few cannot overflow.
      if (seen % 32 !== 31) continue;
      saving += Math.log2(odds);
      odds = 1;
    }
    saving += Math.log2(odds);
    for (let at = column; at < bytes.length; at += length) counts[bytes[at]] = 0;
  }
  return saving;
}

function divisorsOf(number: number, most: number): number[] {
  const divisors: number[] = [];
  for (let length = 1; length <= Math.min(number, most); length++) if (number % length === 0) divisors.push(length);
  return divisors;
}

/** The distances at which the start of the bytes comes again most closely. A match of rare bytes counts for more. */
function echoes(bytes: Uint8Array, most: number, shares: Float64Array): number[] {
  const worth = Float64Array.from(bytes.subarray(0, COMPARED), (byte) => -Math.log2(shares[byte]));
  const matches = Array.from({ length: most }, (_, index) => {
    let match = 0;
    for (let at = 0, end = Math.min(worth.length, bytes.length - index - 1); at < end; at++)
      if (bytes[at] === bytes[at + index + 1]) match += worth[at];
    return { distance: index + 1, match };
  });
  return matches
    .sort((left, right) => right.match - left.match)
    .slice(0, DISTANCES)
    .map(({ distance }) => distance);
}

/**
 * The length of the records that some bytes start with; undefined if they show none. `size` is what the length should
 * divide. With `mayBeCut`, one that does not is taken if it is much the better.
 */
export function likelyRecordLength(bytes: Uint8Array, size: number, mayBeCut: boolean): number | undefined {
  const most = Math.min(LONGEST, bytes.length >> 1);
  const shares = new Float64Array(256);
  for (const byte of bytes) shares[byte] += 1 / bytes.length;
  const multiples = mayBeCut ? [size, ...echoes(bytes, most, shares)] : [size];
  const lengths = new Set(multiples.flatMap((multiple) => divisorsOf(multiple, most)));
  const scored = [...lengths]
    .sort((left, right) => left - right)
    .map((length) => ({ length, saving: savingAt(bytes, length, shares) * (size % length === 0 ? 1 : 0.6) }));
  const best = scored.reduce((one, other) => (other.saving > one.saving ? other : one), { length: 0, saving: 0 });
  if (best.saving <= LEAST_SAVING * bytes.length) return undefined;
  // A counter's last digit comes round every ten records, which favours ten times the true length a little.
  return scored.find(({ length, saving }) => best.length % length === 0 && saving > 0.8 * best.saving)?.length;
}
