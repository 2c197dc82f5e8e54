// What a mutation hit, in the terms of the sound image. Kinds of sound mutant are told by this, not by the checker.
import { equalBytes } from "../../codecs/index.ts";
import type { Region } from "../../formats/access/regions.ts";
import { bytesOf, tile } from "../../formats/access/tiling.ts";
import type { Medium, Volumes } from "../../formats/index.ts";

export interface Touched {
  region: Region;
  /** For a structure, the fields that differ, such as `toss.vtoc-record.lrn`. */
  fields: string[];
  before: Uint8Array;
  after: Uint8Array;
}

function fieldsThatDiffer({ layout, options }: Region & { gap?: undefined }, before: Uint8Array, after: Uint8Array) {
  const differs = (start: number, length: number) =>
    !equalBytes(before.subarray(start, start + length), after.subarray(start, start + length));
  const spans = layout?.explain(before, 0, options).spans ?? [];
  const leaves = spans.filter(({ path }) => !spans.some((other) => other.path.startsWith(`${path}.`)));
  return leaves.filter(({ offset, length }) => differs(offset, length)).map(({ path }) => `${layout?.name}.${path}`);
}

/** The regions of the sound image whose bytes the mutant does not have in the same place. */
export function touchedIn(sound: Volumes, mutant: Medium): Touched[] {
  const [medium] = sound.media;
  return [...tile(medium, sound.set.regions(0))].flatMap((region) => {
    const [before, after] = [medium, mutant].map(({ payload }) => bytesOf(payload, { ...region, gap: undefined }));
    if (equalBytes(before, after)) return [];
    return [{ region, before, after, fields: region.gap === true ? [] : fieldsThatDiffer(region, before, after) }];
  });
}
