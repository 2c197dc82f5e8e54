import { charsetNamed } from "../../../../codecs/charsets.ts";
import type { ByteSource } from "../../../../formats/media/source.ts";
import type { Columns } from "../../../report/columns.ts";
import type { ENTRY_COLUMNS, FileModel, NODE_COLUMNS, TreeModel } from "../../../report/model.ts";
import { keyText } from "../../kit/text.ts";
import { unpackTable, type Unpack } from "./blobs.ts";

export interface IndexEntry {
  readonly key: string;
  /** A block's number, or in a leaf a record's. */
  readonly pointer: number;
}

/** One index of a file. A node is known by its row, and the root's is 0. */
export class IndexTree {
  readonly nodes: Columns<(typeof NODE_COLUMNS)[number]>;
  readonly #entries: Columns<(typeof ENTRY_COLUMNS)[number]>;
  readonly #rows: ReadonlyMap<number, number>;

  constructor(
    readonly file: FileModel,
    model: TreeModel,
    private readonly heap: ByteSource,
    unpack: Unpack,
  ) {
    this.nodes = unpackTable(model.nodes, unpack);
    this.#entries = unpackTable(model.entries, unpack);
    this.#rows = new Map(Array.from(this.nodes.number, (number, row) => [number, row]));
  }

  get keyCount(): number {
    return this.nodes.count.reduce((sum, count, node) => sum + (this.nodes.level[node] === 0 ? count : 0), 0);
  }

  /** Undefined for a block that could not be read. */
  nodeNumbered(block: number): number | undefined {
    return this.#rows.get(block);
  }

  entriesOf(node: number): IndexEntry[] {
    const { pointer, keyAt, keyLength } = this.#entries;
    return Array.from({ length: this.nodes.count[node] }, (_, position) => {
      const row = this.nodes.first[node] + position;
      const key = this.heap.read(keyAt[row], keyLength[row]);
      const isHighest = key.every((byte) => byte === 0xff);
      return { key: isHighest ? "(highest)" : keyText(key, charsetNamed(this.file.charset)), pointer: pointer[row] };
    });
  }
}
