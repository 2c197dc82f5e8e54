// Puts the lines of a listing in their places.
import type { Packing } from "../../../codecs/words36.ts";
import { ListingFault, LONGEST, type Line, type Stretch } from "./listing.ts";

/** Bytes or words that repeat to fill `length`. */
export interface Run {
  readonly line: Line;
  readonly address: number;
  readonly length: number;
  readonly values: ArrayLike<number>;
}

/** Ascending runs that touch or overlap. */
function* touching(runs: readonly Run[]): Generator<{ runs: Run[]; end: number }> {
  let group: { runs: Run[]; end: number } | undefined;
  for (const run of runs.filter(({ length }) => length > 0).sort((one, other) => one.address - other.address)) {
    if (group !== undefined && run.address > group.end) yield group;
    if (group === undefined || run.address > group.end) group = { runs: [], end: 0 };
    group.runs.push(run);
    group.end = Math.max(group.end, run.address + run.length);
  }
  if (group !== undefined) yield group;
}

/** A dump may list its parts in any order, and some twice; but not with two values. Each stretch has its first line. */
export function joinRuns(runs: readonly Run[], packing: Packing | undefined): (Stretch & { line: Line })[] {
  const sizeOf = (length: number): number => packing?.sizeOf(length) ?? length;
  let total = 0;
  for (const { line, length } of runs)
    if ((total += sizeOf(length)) > LONGEST)
      throw new ListingFault(line, `the listing stands for more than ${LONGEST} bytes`);
  return Array.from(touching(runs), ({ runs: members, end }) => {
    const [{ address, line: first }] = members;
    const bytes = new Uint8Array(sizeOf(end - address));
    let filled = 0;
    for (const { line, address: start, length, values } of members) {
      // A long repeat is copied from its own start, in whole periods. It takes two packed words to make whole bytes.
      const period = 2 * values.length;
      for (let index = 0, at = start - address; index < length; index++, at++) {
        if (at >= filled && at % 2 === 0 && index >= period && length - index > period) {
          const copied = period * Math.floor(Math.min(index, length - index - 1) / period);
          bytes.copyWithin(sizeOf(at), sizeOf(at - copied), sizeOf(at));
          [index, at] = [index + copied, at + copied];
        }
        const value = values[index % values.length];
        if (at < filled && value !== (packing?.wordAt(bytes, at) ?? bytes[at]))
          throw new ListingFault(line, "another line has the same address and other contents");
        if (packing === undefined) bytes[at] = value;
        else packing.setWord(bytes, at, value);
      }
      filled = Math.max(filled, start - address + length);
    }
    return { address, length: end - address, bytes, line: first };
  });
}
