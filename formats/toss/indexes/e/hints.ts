import { IndexDamage } from "../record-index.ts";
import { HintTable } from "./hint-table.ts";
import type { TreeBlocks } from "./tree-blocks.ts";

/** The first table is made after one search for so many blocks of the I-file. */
const BLOCKS_PER_SEARCH = 16;
const FEWEST_SEARCHES = 64;

/** Keeps a table of hints for a tree that is searched again and again between changes. */
export class Hints {
  #table: HintTable | undefined;
  /** The tree's count of changes when the searches began, and the searches since. */
  #changes = 0;
  #searches = 0;
  /** Grows with each table, so that making tables which changes soon spoil never costs much. */
  #patience: number;

  constructor(
    private readonly blocks: TreeBlocks,
    private readonly root: number,
  ) {
    this.#patience = Math.max(FEWEST_SEARCHES, Math.ceil(blocks.file.capacity / BLOCKS_PER_SEARCH));
  }

  /** A record that very likely has this whole key, or 0. */
  get(key: Uint8Array): number {
    if (this.#changes !== this.blocks.changes) {
      if (this.#searches >= this.#patience) this.#patience *= 4;
      this.#changes = this.blocks.changes;
      this.#searches = 0;
      this.#table = undefined;
    }
    if (this.#table === undefined && ++this.#searches === this.#patience) this.#table = this.#newTable();
    return this.#table?.get(key) ?? 0;
  }

  #newTable(): HintTable | undefined {
    try {
      return new HintTable(this.blocks, this.root);
    } catch (error) {
      // Damage is for the search that meets it to report.
      if (error instanceof IndexDamage) return undefined;
      throw error;
    }
  }
}
