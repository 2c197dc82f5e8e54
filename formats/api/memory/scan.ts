// Every likely structure of one kind in a dump.
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { DecodeError } from "../../../codecs/errors.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { Recogniser, type Verdict } from "../../../codecs/recognition/recogniser.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { roomFor, type Memory } from "./memory.ts";

export interface Sighting extends Verdict {
  readonly address: number;
  readonly length: number;
}

/** Of sightings that overlap, the likeliest is kept. They come, and stay, in the order of their addresses. */
function withoutOverlaps(sightings: Iterable<Sighting>): Sighting[] {
  const kept: Sighting[] = [];
  for (const sighting of sightings) {
    const last = kept.at(-1);
    if (last === undefined || sighting.address >= last.address + last.length) kept.push(sighting);
    else if (sighting.score > last.score) kept[kept.length - 1] = sighting;
  }
  return kept;
}

export function scan(memory: Memory, layout: Layout, given: LayoutOptions): Sighting[] {
  const options = memory.packing === undefined ? given : { ...given, packing: packed72.name };
  const recogniser = new Recogniser(
    layout,
    options,
    memory.stretches.reduce((sum, { length }) => sum + length, 0),
  );

  function* sightings(): Generator<Sighting> {
    for (const { address: start, length: count, bytes: host } of memory.stretches) {
      const bytes = memory.packing === packed72 ? host : memory.read(start, count);
      for (const place of recogniser.candidates(bytes, count)) {
        try {
          const { value, size } = layout.read(memory.read(start + place, roomFor(layout)), 0, options);
          const verdict = recogniser.verdict(bytes, place, value);
          if (verdict)
            yield { ...verdict, address: start + place, length: memory.packing ? packed72.wordsIn(size) : size };
        } catch (error) {
          if (!(error instanceof DecodeError)) throw error;
        }
      }
    }
  }
  return withoutOverlaps(sightings());
}
