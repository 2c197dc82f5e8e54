import { deflateSync } from "fflate";
import { concatBytes } from "../../codecs/bytes.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import { ColumnWriter } from "./columns.ts";
import { CHUNK, type PackedBytes, type PackedTable } from "./model.ts";

/** Higher levels take three times as long to save a tenth. */
const LEVEL = 3;

/** Makes a raw deflate stream. */
export type Deflate = (bytes: Uint8Array, options: { level: typeof LEVEL }) => Uint8Array;

/** The compressed data of one page. */
export class Blobs {
  readonly list: Uint8Array[] = [];
  #size = 0;

  constructor(private readonly deflate: Deflate | false = deflateSync) {}

  /** The compressed bytes so far. */
  get size(): number {
    return this.#size;
  }

  add(bytes: Uint8Array): number {
    // A copy, since the result may hold on to a buffer that is far larger.
    const packed = new Uint8Array(this.deflate === false ? bytes : this.deflate(bytes, { level: LEVEL }));
    this.#size += packed.length;
    return this.list.push(packed) - 1;
  }

  /** Adds as much of a source as it can before all blobs together have `limit` bytes. */
  addSource(source: ByteSource, limit: number, onChunk: (length: number) => void): PackedBytes {
    const blobs: number[] = [];
    for (let offset = 0; offset < source.size && this.#size < limit; offset += CHUNK) {
      const chunk = source.read(offset, CHUNK);
      blobs.push(this.add(chunk));
      onChunk(chunk.length);
    }
    return { size: source.size, blobs };
  }
}

/** Bytes that come a few at a time. */
export class Heap {
  readonly #chunk = new Uint8Array(CHUNK);
  readonly #packed: number[] = [];
  #size = 0;

  constructor(private readonly blobs: Blobs) {}

  get size(): number {
    return this.#size;
  }

  /** Returns where the bytes start. */
  add(bytes: Uint8Array): number {
    const start = this.#size;
    for (let done = 0; done < bytes.length;) {
      const used = this.#size % CHUNK;
      const piece = used + bytes.length <= CHUNK && done === 0 ? bytes : bytes.subarray(done, done + CHUNK - used);
      this.#chunk.set(piece, used);
      done += piece.length;
      this.#size += piece.length;
      if (used + piece.length === CHUNK) this.#packed.push(this.blobs.add(this.#chunk));
    }
    return start;
  }

  finish(): PackedBytes {
    const last = this.blobs.add(this.#chunk.subarray(0, this.#size % CHUNK));
    return { size: this.#size, blobs: [...this.#packed, last] };
  }
}

/** A row is a value pushed to each of the columns. */
export class TableWriter<Name extends string> {
  readonly columns: Readonly<Record<Name, ColumnWriter>>;

  constructor(private readonly names: readonly Name[]) {
    this.columns = Object.fromEntries(names.map((name) => [name, new ColumnWriter()])) as typeof this.columns;
  }

  get rows(): number {
    return this.columns[this.names[0]].count;
  }

  /** Too slow for a million rows, which go straight to the columns. */
  add(row: Readonly<Record<Name, number>>): void {
    for (const name of this.names) this.columns[name].push(row[name]);
  }

  finish(blobs: Blobs): PackedTable<Name> {
    const blob = blobs.add(concatBytes(this.names.map((name) => this.columns[name].written())));
    return { columns: this.names, rows: this.rows, blob };
  }
}
