import { compareBytes } from "../../../codecs/bytes.ts";
import type { MiramContents } from "./contents.ts";
import { IndexFault, IndexNode, TAIL_SIZE } from "./index-node.ts";

/** One step of the way from the root to a leaf. */
export interface Step {
  readonly block: number;
  readonly node: IndexNode;
  /** The child taken, or in the leaf the row reached. */
  readonly position: number;
}

/** The B+ tree of one key. Every block is checked as it is read, so a damaged tree cannot loop. */
export class IndexReader {
  readonly entrySize: number;

  constructor(
    readonly contents: MiramContents,
    /** From 1. */
    readonly keyNumber: number,
  ) {
    this.entrySize = contents.format.keys[keyNumber - 1].size + TAIL_SIZE;
  }

  /** The root and the count of entries, in the file's description. */
  get state(): { root: number; entries: number } {
    return this.contents.head.keys[this.keyNumber - 1];
  }

  /** `level` is what the block's parent makes it; the root may have any. */
  node(block: number, parent: number, level?: number): IndexNode {
    const bytes = this.contents.index.read(block);
    if (bytes === undefined)
      throw this.fault(`points to block ${block}, but has ${this.contents.index.count} blocks`, parent);
    const node = IndexNode.of(bytes, this.entrySize);
    if (node?.keyNumber === this.keyNumber && node.level === (level ?? node.level) && node.level + node.count > 0)
      return node;
    throw this.fault(`points to block ${block}, which is not the block that belongs there`, block);
  }

  /** The way to the first entry after `probe`, or with `orEqual`, not before it. Empty if the index is. */
  path(probe: Uint8Array, orEqual: boolean): Step[] {
    const steps: Step[] = [];
    let [block, parent] = [this.state.root, undefined as Step | undefined];
    while (block !== 0 || parent !== undefined) {
      const node = this.node(block, parent?.block ?? 0, parent && parent.node.level - 1);
      parent = { block, node, position: node.rank(probe, node.level > 0 || !orEqual) };
      steps.push(parent);
      if (node.level === 0) break;
      block = node.child(parent.position);
    }
    return steps;
  }

  /** The first entry after `probe`, or with `orEqual`, not before it. It is a view, good until the next write. */
  find(probe: Uint8Array, orEqual: boolean): Uint8Array | undefined {
    const turn = this.path(probe, orEqual).findLast(({ node, position }) => position < node.count);
    if (turn === undefined) return undefined;
    let { block, node, position } = turn;
    for (let next = position + 1; node.level > 0; next = position = 0) {
      [block, node] = [node.child(next), this.node(node.child(next), block, node.level - 1)];
    }
    const entry = node.entry(position);
    if (compareBytes(entry, probe) < (orEqual ? 0 : 1)) throw this.fault(`is out of order in block ${block}`, block);
    return entry;
  }

  /** Visits every entry that can be reached, and returns the tree's faults. `seen` collects the blocks. */
  walk(visit: (entry: Uint8Array, block: number) => void, seen: Set<number> = new Set()): IndexFault[] {
    const faults: IndexFault[] = [];
    const descend = (block: number, parent: number, level?: number, low?: Uint8Array, high?: Uint8Array): void => {
      try {
        const node = this.node(block, parent, level);
        if (seen.has(block)) throw this.fault(`reaches block ${block} twice`, parent);
        seen.add(block);
        if (!isOrdered(node, low, high)) faults.push(this.fault(`is out of order in block ${block}`, block));
        for (let row = 0; node.level === 0 && row < node.count; row++) visit(node.entry(row), block);
        for (let child = 0; node.level > 0 && child <= node.count; child++) {
          const [from, to] = [
            child === 0 ? low : node.entry(child - 1),
            child === node.count ? high : node.entry(child),
          ];
          descend(node.child(child), block, node.level - 1, from, to);
        }
      } catch (error) {
        if (!(error instanceof IndexFault)) throw error;
        faults.push(error);
      }
    };
    if (this.state.root !== 0) descend(this.state.root, 0);
    return faults;
  }

  fault(text: string, block: number): IndexFault {
    return new IndexFault(`index ${this.keyNumber} of ${this.contents.name} ${text}`, block);
  }
}

function isOrdered(node: IndexNode, low: Uint8Array | undefined, high: Uint8Array | undefined): boolean {
  if (node.count === 0) return true;
  if (low !== undefined && compareBytes(node.entry(0), low) < 0) return false;
  for (let row = 1; row < node.count; row++) if (compareBytes(node.entry(row - 1), node.entry(row)) >= 0) return false;
  return high === undefined || compareBytes(node.entry(node.count - 1), high) < 0;
}

/** The block after this one in the chain of free blocks, or 0. */
export function nextFreeBlock({ index, name }: MiramContents, block: number): number {
  const bytes = index.read(block);
  const node = bytes && IndexNode.of(bytes, TAIL_SIZE);
  if (node?.keyNumber === 0) return node.link;
  throw new IndexFault(`the free index blocks of ${name} lead to block ${block}, which is not free`, block);
}
