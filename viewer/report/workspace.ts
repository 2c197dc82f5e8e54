import { NONE } from "./model.ts";
import { Blobs, Heap, type Deflate } from "./packing.ts";
import { RecordPlaces } from "./record-places.ts";

/** What keeps a page within a browser's means. No medium of these systems reaches them in ordinary use. */
export interface Limits {
  /** Compressed bytes of the images. */
  readonly payload: number;
  /** Bytes of index keys, and of records that are not simply bytes of an image. */
  readonly heap: number;
  /** Named extents on one image. Past it, neighbours are joined. */
  readonly regions: number;
  /** In all files together. */
  readonly records: number;
}

export const LIMITS: Limits = { payload: 160e6, heap: 160e6, regions: 3e6, records: 4e6 };

/** Gives each text a number. */
class Phrases {
  readonly #numbers = new Map<string, number>();

  get list(): string[] {
    return [...this.#numbers.keys()];
  }

  numberOf(phrase: string | undefined): number {
    if (phrase === undefined) return NONE;
    const number = this.#numbers.get(phrase) ?? this.#numbers.size;
    this.#numbers.set(phrase, number);
    return number;
  }
}

/** What the parts of one report share while it is made. */
export class Workspace {
  readonly blobs: Blobs;
  readonly heap: Heap;
  readonly places = new RecordPlaces();
  readonly phrases = new Phrases();
  /** For each image, where the page's copy of it stops early, or infinity. */
  readonly keptBytes: number[] = [];
  readonly leftOut: string[] = [];
  records = 0;

  constructor(
    readonly limits: Limits,
    /** Told of each stretch of bytes that has been dealt with. */
    readonly advance: (bytes: number) => void,
    deflate?: Deflate | false,
  ) {
    this.blobs = new Blobs(deflate);
    this.heap = new Heap(this.blobs);
  }
}
