// Most files have few placements, so each is worked out once.
import { placementOf, type Placement } from "./placement.ts";
import type { Tree } from "./tree.ts";

/** Roughly, in bytes. Placements that find no room are worked out for each record. */
const [MOST_KEPT, FORK_SIZE, PLACEMENT_SIZE] = [2 << 20, 250, 500];
const PAST_THE_END = -1;

/** A byte that steers the placement, and what follows from each value that it has had. */
class Fork {
  readonly ways = new Map<number, Fork | Placement>();

  constructor(readonly at: number) {}
}

/** The placements of records whose own counts and kinds decide them. */
export class Placements {
  #first: Fork | Placement | undefined;
  #room: number;

  constructor(private readonly tree: Tree) {
    this.#room = tree.isWords ? 0 : MOST_KEPT;
  }

  /** For the record at `start`, if one with the same counts and kinds has been placed and kept. */
  known(bytes: Uint8Array, start: number, length: number): Placement | undefined {
    let next = this.#first;
    while (next instanceof Fork) next = next.ways.get(next.at < length ? bytes[start + next.at] : PAST_THE_END);
    return next;
  }

  of(record: Uint8Array): Placement {
    return this.known(record, 0, record.length) ?? this.#workOut(record);
  }

  #workOut(record: Uint8Array): Placement {
    const steering = new Set<number>();
    const placement = placementOf(this.tree, {
      cellAt: (leaf, offset) => {
        const { column } = this.tree.leaves[leaf];
        for (let at = offset; at < offset + column.size && this.#room > 0; at++) steering.add(at);
        return column.read(record, offset);
      },
    });
    if (this.#room > 0) this.#room -= steering.size * FORK_SIZE + PLACEMENT_SIZE + placement.offsets.byteLength;
    if (this.#room > 0) this.#keep(placement, [...steering], record);
    return placement;
  }

  /** Records that agree in their first steering bytes have the next in the same place, so they can share forks. */
  #keep(placement: Placement, steering: readonly number[], record: Uint8Array): void {
    const stop = (step: number): Fork | Placement => (step < steering.length ? new Fork(steering[step]) : placement);
    let next = (this.#first ??= stop(0));
    for (let step = 1; next instanceof Fork; step++) {
      const { at, ways }: Fork = next;
      const value = record[at] ?? PAST_THE_END;
      next = ways.get(value) ?? stop(step);
      ways.set(value, next);
    }
  }
}
