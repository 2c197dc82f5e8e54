// Bytes that count as one run, and lie in several extents of a payload.
import type { Extent } from "../../../../formats/media/source.ts";

export const holds = (extents: readonly Extent[], at: number): boolean =>
  extents.some(({ offset, length }) => at >= offset && at < offset + length);

export const lengthOf = (extents: readonly Extent[]): number => extents.reduce((sum, { length }) => sum + length, 0);

/** Where a part of the run lies in the payload. */
export function partWithin(extents: readonly Extent[], part: Extent): Extent[] {
  let start = 0;
  return extents.flatMap(({ offset, length }) => {
    const [first, after] = [Math.max(part.offset - start, 0), Math.min(part.offset + part.length - start, length)];
    start += length;
    return first < after ? { offset: offset + first, length: after - first } : [];
  });
}

/** How far into the run a byte of the payload is; undefined if it is no part of it. */
export function positionWithin(extents: readonly Extent[], at: number): number | undefined {
  const position = extents.findIndex((extent) => holds([extent], at));
  return position < 0 ? undefined : lengthOf(extents.slice(0, position)) + at - extents[position].offset;
}
