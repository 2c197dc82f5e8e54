// Teledisk's newer "advanced" compression: LZSS under an adaptive Huffman code, as in Yoshizaki's LZHUF.
import { BitReader } from "../../compression/bits.ts";
import type { ByteSource } from "../../source.ts";
import type { Output } from "./output.ts";

const SHORTEST_MATCH = 3;
const LONGEST_MATCH = 60;
/** Each byte, and then each length of a match. */
const SYMBOLS = 256 + LONGEST_MATCH - SHORTEST_MATCH + 1;
const NODES = 2 * SYMBOLS - 1;
const ROOT = NODES - 1;
const MOST_WEIGHT = 0x8000;
/** How many values of a distance's top six bits have codes of 3, 4, ... 8 bits. */
const DISTANCE_CODES: readonly number[] = [1, 3, 8, 12, 24, 16];
const SPACE = 0x20;

/** A Huffman tree that follows its symbols' counts. Nodes lie in order of weight, and siblings side by side. */
export class AdaptiveTree {
  /** The one past the root is heavier than any, and stops a search. */
  readonly #weights = new Uint16Array(NODES + 1);
  /** A node's first child, or `NODES` plus the symbol of a leaf. */
  readonly #children = new Uint16Array(NODES);
  /** By the numbers in `#children`. */
  readonly #parents = new Uint16Array(NODES + SYMBOLS);

  constructor() {
    this.#build(Array.from({ length: SYMBOLS }, (_, symbol) => ({ child: NODES + symbol, weight: 1 })));
  }

  /** Follows bits from the root to a symbol, and counts that. */
  read(nextBit: () => number): number {
    let child = this.#children[ROOT];
    while (child < NODES) child = this.#children[child + nextBit()];
    this.count(child - NODES);
    return child - NODES;
  }

  /** The bits that `read` would take to a symbol now. */
  codeOf(symbol: number): number[] {
    const bits = [];
    for (let node = this.#parents[NODES + symbol]; node !== ROOT; node = this.#parents[node]) bits.unshift(node & 1);
    return bits;
  }

  count(symbol: number): void {
    const [weights, children] = [this.#weights, this.#children];
    if (weights[ROOT] === MOST_WEIGHT) this.#halve();
    for (let node = this.#parents[NODES + symbol]; ; node = this.#parents[node]) {
      const weight = weights[node] + 1;
      let place = node;
      while (weights[place + 1] < weight) place++;
      if (place !== node) {
        const child = children[node];
        this.#adopt(node, children[place]);
        this.#adopt(place, child);
        weights[node] = weights[place];
      }
      weights[(node = place)] = weight;
      if (node === ROOT) return;
    }
  }

  #adopt(node: number, child: number): void {
    this.#children[node] = child;
    this.#parents[child] = node;
    if (child < NODES) this.#parents[child + 1] = node;
  }

  #halve(): void {
    const nodes = Array.from(this.#children, (child, node) => ({ child, weight: (this.#weights[node] + 1) >> 1 }));
    this.#build(nodes.filter(({ child }) => child >= NODES));
  }

  #build(nodes: { child: number; weight: number }[]): void {
    for (let child = 0; nodes.length < NODES; child += 2) {
      const weight = nodes[child].weight + nodes[child + 1].weight;
      nodes.splice(nodes.findLastIndex((node) => node.weight <= weight) + 1, 0, { child, weight });
    }
    nodes.forEach(({ child, weight }, node) => {
      this.#weights[node] = weight;
      this.#adopt(node, child);
    });
    this.#weights[NODES] = 0xffff;
  }
}

function readDistance(bits: BitReader): number {
  let [code, top] = [bits.take(3), 0];
  for (const count of DISTANCE_CODES) {
    if (code < count) break;
    [code, top] = [2 * (code - count) + bits.take(1), top + count];
  }
  return (((top + code) << 6) | bits.take(6)) + 1;
}

/** The stream has no end of its own, so this ends with a `BrokenStream` when the file does. */
export function expandLzh(file: ByteSource, start: number, output: Output): void {
  const [bits, tree] = [new BitReader(file, start), new AdaptiveTree()];
  const nextBit = (): number => bits.take(1);
  while (output.hasRoom(bits.offset)) {
    const symbol = tree.read(nextBit);
    if (symbol < 256) output.push(symbol);
    else {
      const distance = readDistance(bits);
      for (let left = symbol - 256 + SHORTEST_MATCH; left > 0; left--) output.push(output.back(distance) ?? SPACE);
    }
  }
}
