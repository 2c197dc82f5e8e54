import { inflateSync } from "fflate";
import { concatBytes } from "../../../../codecs/bytes.ts";
import type { ByteSource } from "../../../../formats/media/source.ts";
import { readColumns, type Columns } from "../../../report/columns.ts";
import { CHUNK, type PackedBytes, type PackedTable, type Report } from "../../../report/model.ts";

const MOST_CHUNKS_KEPT = 256;

/** Gives what a blob holds. */
export type Unpack = (blob: number) => Uint8Array;

export function unpacker({ isDeflated }: Report, stored: (blob: number) => Uint8Array): Unpack {
  return isDeflated ? (blob): Uint8Array => inflateSync(stored(blob)) : stored;
}

export function unpackTable<Name extends string>(
  { blob, columns, rows }: PackedTable<Name>,
  unpack: Unpack,
): Columns<Name> {
  return readColumns(unpack(blob), columns, rows);
}

/** Bytes that are unpacked as they are asked for. A read comes back short where they were left out. */
export class UnpackedBytes implements ByteSource {
  readonly size: number;
  readonly #chunks = new Map<number, Uint8Array>();

  constructor(
    private readonly packed: PackedBytes,
    private readonly unpack: Unpack,
  ) {
    this.size = packed.size;
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size, this.packed.blobs.length * CHUNK);
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < end; at += CHUNK - (at % CHUNK)) {
      pieces.push(this.#chunk(Math.floor(at / CHUNK)).subarray(at % CHUNK, (at % CHUNK) + end - at));
    }
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  }

  #chunk(position: number): Uint8Array {
    const known = this.#chunks.get(position);
    if (known !== undefined) return known;
    const [oldest] = this.#chunks.keys();
    if (this.#chunks.size >= MOST_CHUNKS_KEPT) this.#chunks.delete(oldest);
    const chunk = this.unpack(this.packed.blobs[position]);
    this.#chunks.set(position, chunk);
    return chunk;
  }
}
