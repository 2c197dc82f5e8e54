import type { Extent } from "../../media/source.ts";
import type { MiramLabel, Placed } from "../volume/files.ts";
import { TRACK, tracksIn } from "../volume/geometry.ts";
import type { Pack } from "../volume/pack.ts";
import { spansOf } from "../volume/partition.ts";
import { runsOf } from "../volume/section.ts";
import { DATA_PARTITION } from "./format.ts";

/** A MIRAM file's section, with the description that is kept up to date in memory. */
export interface MiramPart<P extends Pack = Pack> extends Placed<P> {
  readonly label: MiramLabel;
}

/** Cells that follow one another on one volume. */
export interface Stretch<P extends Pack = Pack> {
  readonly part: MiramPart<P>;
  /** The first cell's number in the file, from 1. */
  readonly first: number;
  readonly count: number;
  readonly spans: Extent[];
}

const BATCH = 1 << 18;

/**
 * A file's slots, or its index blocks: cells of one size, packed end to end in a partition and numbered from 1 across
 * its volumes. No cell is split between two volumes, so each can be read alone.
 */
export class Cells<P extends Pack = Pack> {
  readonly counter: "records" | "indexBlocks";

  constructor(
    readonly parts: readonly MiramPart<P>[],
    readonly partition: number,
    readonly size: number,
  ) {
    this.counter = partition === DATA_PARTITION ? "records" : "indexBlocks";
  }

  /** The highest number. */
  get count(): number {
    let count = 0;
    for (const part of this.parts) count = this.#before(part, count) + part.label[this.counter];
    return count;
  }

  capacity({ section }: MiramPart): number {
    return this.size === 0 ? 0 : Math.floor((tracksIn(runsOf(section, this.partition)) * TRACK) / this.size);
  }

  /** Where a range of cells lies. Those on volumes that were not given are left out. */
  stretches(first: number, count: number): Stretch<P>[] {
    const found: Stretch<P>[] = [];
    let before = 0;
    for (const part of this.parts) {
      before = this.#before(part, before);
      const start = Math.max(first - 1, before);
      const end = Math.min(first - 1 + count, before + part.label[this.counter]);
      if (end > start) {
        const spans = spansOf(
          runsOf(part.section, this.partition),
          (start - before) * this.size,
          (end - start) * this.size,
        );
        found.push({ part, first: start + 1, count: end - start, spans });
      }
      before += part.label[this.counter];
    }
    return found;
  }

  locate(cell: number): Stretch<P> | undefined {
    return this.stretches(cell, 1)[0];
  }

  /** Good until the next write. Undefined if there is no such cell. */
  read(cell: number): Uint8Array | undefined {
    const stretch = this.locate(cell);
    return stretch?.part.pack.surface.readSpans(stretch.spans);
  }

  /** A range of cells, in pieces small enough to hold. */
  *batches(first: number = 1, count: number = this.count): Generator<Stretch<P>> {
    const step = Math.ceil(BATCH / this.size);
    for (let done = 0; done < count; done += step) yield* this.stretches(first + done, Math.min(step, count - done));
  }

  /** A slot keeps its number when an earlier volume is missing. */
  #before(part: MiramPart, counted: number): number {
    return this.counter === "records" ? Math.max(counted, part.label.recordsBefore) : counted;
  }
}
