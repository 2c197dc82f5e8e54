// Which sector numbers have a place on a track.
import { DISKETTES } from "../../geometry.ts";

/** On cylinder 0, the numbers may skip this many and still be the track's own. */
const MOST_SKIPPED = 2;
const FEWEST_FOR_A_PATTERN = 8;

function ascending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((left, right) => left - right);
}

function spanOf(numbers: readonly number[]): number {
  return numbers[numbers.length - 1] - numbers[0] + 1;
}

/** The sector numbers that at least half of some like tracks have, with small holes closed. */
export function usualNumbers(tracks: readonly (readonly number[])[], sectorSize: number): number[] {
  const counts = new Map<number, number>();
  for (const number of tracks.flatMap(ascending)) counts.set(number, (counts.get(number) ?? 0) + 1);
  const usual = ascending([...counts].filter(([, count]) => count * 2 >= tracks.length).map(([number]) => number));
  if (usual.length === 0 || spanOf(usual) > usual.length * 1.5) return usual;
  const closed = Array.from({ length: spanOf(usual) }, (_, index) => usual[0] + index);
  // A number that no track has is skipped by the format, unless it completes a well-known one.
  const isKnown = DISKETTES.some((known) => known.sectors === closed.length && known.sectorSize === sectorSize);
  return isKnown || tracks.length < FEWEST_FOR_A_PATTERN ? closed : closed.filter((number) => counts.has(number));
}

/** A track keeps its own numbering if it is plainly formatted another way; otherwise it takes the usual one. */
export function slotsOf(numbers: readonly number[], usual: readonly number[], isFirst: boolean): readonly number[] {
  const own = ascending(numbers);
  const shared = own.filter((number) => usual.includes(number)).length;
  if (shared === own.length) return usual;
  const isRun = spanOf(own) <= own.length + (isFirst ? MOST_SKIPPED : 0);
  return shared * 2 < own.length || (isRun && own.length >= usual.length) ? own : usual;
}
