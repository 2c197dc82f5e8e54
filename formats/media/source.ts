import { bytesArgument } from "../../codecs/arguments.ts";

/** Bytes that can be read in any order: a file, memory, or the sectors inside a container. */
export interface ByteSource {
  readonly size: number;
  /** Comes back short at the end. The result may be a shared view: never change it. It is good until the next write. */
  read(offset: number, length: number): Uint8Array;
  /** @internal Fills `target` from a range inside the source. A source has it if `read` would take new memory. */
  readInto?(offset: number, target: Uint8Array): void;
}

/** The largest image file, and the largest payload, that Platter opens. */
export const LARGEST_IMAGE = 2 ** 31 - 1;

export interface ByteStore extends ByteSource {
  /** The range must lie inside the store. */
  write(offset: number, bytes: Uint8Array): void;
}

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  // A Node Buffer's `slice` shares memory, which a reader would not expect; a plain view's copies.
  const { buffer, byteOffset, length: size } = bytesArgument("the bytes of memorySource", bytes);
  const plain = new Uint8Array(buffer, byteOffset, size);
  return { size, read: (offset, length) => plain.subarray(offset, offset + length) };
}

/** A range of a source as a source of its own, cut short where the outer one ends. */
export function partOfSource(source: ByteSource, start: number, length: number): ByteSource {
  const size = Math.max(0, Math.min(length, source.size - start));
  return { size, read: (offset, count) => source.read(start + offset, Math.max(0, Math.min(count, size - offset))) };
}

const CHUNK = 1 << 20;

/** A range of a source in pieces small enough to hold. */
export function* chunksOf(source: ByteSource, start: number = 0, end: number = source.size): Generator<Uint8Array> {
  for (let offset = start; offset < end; offset += CHUNK) yield source.read(offset, Math.min(CHUNK, end - offset));
}
