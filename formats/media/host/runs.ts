// How a journal packs old bytes. What a write covers is mostly formatting, which is long runs of one word.

const WORD = 4;
/** A piece starts with two counts of 16 bits. */
const HEAD = 4;
const MOST_WORDS = 0xffff;
/** A shorter run would save nothing. */
const FEWEST_REPEATS = 2;

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** No packing of so many bytes is longer than this. */
export function packedRoom(length: number): number {
  return length + HEAD * (1 + Math.ceil(length / (WORD * MOST_WORDS)));
}

/**
 * Packs bytes into the start of `buffer` as pieces: a count of words, a count of repeats of the last of them, and the
 * words. The bytes after the last whole word follow as they are.
 */
export function packRuns(bytes: Uint8Array, buffer: Uint8Array): Uint8Array {
  const [from, to] = [wordsOf(bytes), wordsOf(buffer)];
  const end = bytes.length - (bytes.length % WORD);
  let used = 0;
  for (let at = 0; at < end;) {
    const head = used;
    let [words, repeats] = [0, 0];
    for (used += HEAD; at < end && words < MOST_WORDS && repeats < FEWEST_REPEATS; words++, used += WORD) {
      const word = from.getInt32(at, true);
      to.setInt32(used, word, true);
      at += WORD;
      const limit = Math.min(end, at + WORD * MOST_WORDS);
      let next = at;
      while (next < limit && from.getInt32(next, true) === word) next += WORD;
      if (next - at < WORD * FEWEST_REPEATS) continue;
      repeats = (next - at) / WORD;
      at = next;
    }
    to.setUint16(head, words);
    to.setUint16(head + 2, repeats);
  }
  for (let at = end; at < bytes.length; at++) buffer[used++] = bytes[at];
  return buffer.subarray(0, used);
}

/** Fills `bytes` from the start of `packed`, and returns how much of that it took; undefined if the two do not fit. */
export function unpackRuns(packed: Uint8Array, bytes: Uint8Array): number | undefined {
  const end = bytes.length - (bytes.length % WORD);
  const heads = wordsOf(packed);
  let used = 0;
  for (let at = 0; at < end;) {
    if (used + HEAD > packed.length) return undefined;
    const [given, repeated] = [WORD * heads.getUint16(used), WORD * heads.getUint16(used + 2)];
    used += HEAD;
    if (given === 0 || used + given > packed.length || at + given + repeated > end) return undefined;
    bytes.set(packed.subarray(used, (used += given)), at);
    at += given;
    for (const after = at + repeated; at < after; at++) bytes[at] = bytes[at - WORD];
  }
  const rest = packed.subarray(used, used + bytes.length - end);
  bytes.set(rest, end);
  return rest.length === bytes.length - end ? used + rest.length : undefined;
}
