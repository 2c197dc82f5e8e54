import type { ByteSource } from "../source.ts";

/** Deflate expands at most 1032 times, so one slice cannot give more than 5 MB. */
export const SLICE = 1 << 12;

/** Makes one of fflate's streams, which hands what it expands to `give`. */
type MakeInflater = (give: (bytes: Uint8Array) => void) => { push(bytes: Uint8Array): void };

/** Expands a source until it ends or breaks, and returns how much of it was read. Only a checksum tells which. */
export function* inflateSlices(source: ByteSource, make: MakeInflater): Generator<Uint8Array, number> {
  const pieces: Uint8Array[] = [];
  const inflater = make((bytes) => pieces.push(bytes));
  let at = 0;
  for (let isBroken = false; at < source.size && !isBroken; yield* pieces.splice(0)) {
    const slice = source.read(at, SLICE);
    at += slice.length;
    try {
      // No slice is called the last: fflate would then keep back what a cut stream still holds.
      inflater.push(slice);
    } catch {
      isBroken = true;
    }
  }
  return at;
}
