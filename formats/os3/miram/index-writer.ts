import { concatBytes, equalBytes } from "../../../codecs/bytes.ts";
import { IndexNode } from "./index-node.ts";
import { IndexReader, nextFreeBlock } from "./index-reader.ts";
import type { Space } from "./space.ts";

/** Changes one key's tree. A block is freed when it empties, and blocks are never merged. Reserve the room first. */
export class IndexWriter extends IndexReader {
  constructor(
    private readonly space: Space,
    keyNumber: number,
  ) {
    super(space.contents, keyNumber);
  }

  /** The most blocks that one insertion can take: it may split every level and add a root. */
  get blocksForInsertion(): number {
    const { root } = this.state;
    return root === 0 ? 1 : this.node(root, 0).level + 2;
  }

  has(entry: Uint8Array): boolean {
    const found = this.find(entry, true);
    return found !== undefined && equalBytes(found, entry);
  }

  insert(entry: Uint8Array): void {
    const steps = this.path(entry, true);
    const isAtEnd = steps.every(({ node, position }) => position === node.count);
    this.state.entries++;
    let row = entry;
    for (const { block, node, position } of steps.toReversed()) {
      const grown = node.spliced(position, 0, row);
      if (grown.count <= this.#capacity(node.level)) return this.#put(block, grown);
      // Keys that come in order leave full blocks behind them.
      const kept = isAtEnd ? grown.count - 1 : grown.count >> 1;
      const right =
        node.level === 0 ? grown.spliced(0, kept) : grown.spliced(0, kept + 1, undefined, grown.child(kept + 1));
      row = IndexNode.branchRow(grown.entry(kept), this.#add(right));
      this.#put(block, grown.spliced(kept, grown.count - kept));
    }
    this.state.root = this.#add(new IndexNode(this.keyNumber, steps.length, this.state.root, row, this.entrySize));
    return undefined;
  }

  /** The entry must be there. */
  remove(entry: Uint8Array): void {
    this.state.entries--;
    for (const { block, node, position } of this.path(entry, true).reverse()) {
      if (node.count > (node.level === 0 ? 1 : 0)) {
        const isFirstChild = node.level > 0 && position === 0;
        const row = node.level === 0 || isFirstChild ? position : position - 1;
        this.#put(block, node.spliced(row, 1, undefined, isFirstChild ? node.child(1) : node.link));
        return this.#lowerRoot();
      }
      this.#free(block);
    }
    this.state.root = 0;
    return undefined;
  }

  /** The blocks that `build` takes for this many entries. */
  blocksFor(entries: number): number {
    let [blocks, width] = [0, Math.ceil(entries / this.#capacity(0))];
    for (; width > 1; width = Math.ceil(width / (this.#capacity(1) + 1))) blocks += width;
    return blocks + width;
  }

  /** Makes a new tree of full blocks from entries packed in order. */
  build(entries: Uint8Array): void {
    let below: { first: Uint8Array; block: number }[] = [];
    for (let at = 0, step = this.#capacity(0) * this.entrySize; at < entries.length; at += step) {
      const leaf = new IndexNode(this.keyNumber, 0, 0, entries.subarray(at, at + step), this.entrySize);
      below.push({ first: leaf.entry(0), block: this.#add(leaf) });
    }
    for (let level = 1, step = this.#capacity(1) + 1; below.length > 1; level++) {
      const branches: typeof below = [];
      for (let at = 0; at < below.length; at += step) {
        const rows = concatBytes(
          below.slice(at + 1, at + step).map(({ first, block }) => IndexNode.branchRow(first, block)),
        );
        branches.push({
          ...below[at],
          block: this.#add(new IndexNode(this.keyNumber, level, below[at].block, rows, this.entrySize)),
        });
      }
      below = branches;
    }
    Object.assign(this.state, { root: below.at(0)?.block ?? 0, entries: entries.length / this.entrySize });
  }

  #capacity(level: number): number {
    return IndexNode.capacity(this.contents.index.size, level, this.entrySize);
  }

  #put(block: number, node: IndexNode): void {
    const { index } = this.space.contents;
    this.space.write(index, block, node.toBlock(index.size));
  }

  #add(node: IndexNode): number {
    const { index, head } = this.space.contents;
    let block = head.freeBlock;
    if (block === 0) block = this.space.extend(index, 1);
    else head.freeBlock = nextFreeBlock(this.contents, block);
    this.#put(block, node);
    return block;
  }

  #free(block: number): void {
    const { head } = this.contents;
    this.#put(block, new IndexNode(0, 0, head.freeBlock, new Uint8Array(0), this.entrySize));
    head.freeBlock = block;
  }

  /** A root with one child gives way to it. */
  #lowerRoot(): void {
    for (let root = this.node(this.state.root, 0); root.count === 0; root = this.node(this.state.root, 0)) {
      this.#free(this.state.root);
      this.state.root = root.link;
    }
  }
}
