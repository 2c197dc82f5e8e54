// A layout with its arrays set out in full: a flat list of leaves, and the tree that says which of them a record has.
import type { Column } from "./codec.ts";
import type { Cell } from "./row.ts";

/** The alternative that a record has if it has no other, so that its bytes are not lost. */
export const UNMATCHED = "$unmatched";

/** One value of a record. */
export interface Leaf {
  /** Its field bears the name of its CSV column, and the offset that it has when all arrays are full. */
  readonly column: Column;
  /** The keys and array positions that lead to it in a row. */
  readonly keys: readonly (string | number)[];
  /** Some records lack it. */
  readonly isOptional: boolean;
  /** Set if it is one of several views of some bytes. The leaves of all those views have the same. */
  readonly shared: object | undefined;
  /** It lies earlier in a record whose arrays are not full. */
  readonly isMovable: boolean;
}

interface Extent {
  readonly name: string;
  readonly offset: number;
  readonly end: number;
  /** Its leaves are those from `first`, and before `last`. */
  readonly first: number;
  readonly last: number;
  when?: { readonly leaf: number; readonly cells: readonly Cell[] };
}

export interface Filler extends Extent {
  readonly form: "filler";
  readonly bytes: Uint8Array | undefined;
}

export interface Group extends Extent {
  readonly form: "group";
  readonly members: readonly Node[];
  /** The members by offset, with alternatives together. */
  readonly areas: readonly (readonly Node[])[];
}

export interface Table extends Extent {
  readonly form: "array";
  readonly elements: readonly Node[];
  /** The leaf that counts them. */
  counter?: number;
}

export type Node = (Extent & { readonly form: "leaf" }) | Filler | Group | Table;

export interface Tree {
  readonly root: Group;
  readonly leaves: readonly Leaf[];
  readonly isShrunk: boolean;
  /** Its offsets count 36-bit words. */
  readonly isWords: boolean;
}

/** A leaf's own name, after those of its groups. */
export const namesIn = (keys: Leaf["keys"]): string[] => keys.filter((key) => typeof key === "string");

/** A node and all under it. */
export function* nodesUnder(node: Node): Generator<Node> {
  yield node;
  if (node.form === "group" || node.form === "array")
    for (const inner of node.form === "group" ? node.members : node.elements) yield* nodesUnder(inner);
}
