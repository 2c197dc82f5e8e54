import { readBits, writeBits } from "./bytes.ts";
import { findByName } from "./nearest.ts";

/** A way to keep 36-bit words in a host's 8-bit bytes. */
export interface Packing {
  readonly name: string;
  /** The host bytes that hold this many words. */
  sizeOf(words: number): number;
  /** The whole words in this many host bytes. */
  wordsIn(size: number): number;
  wordAt(host: Uint8Array, index: number): number;
  /** Leaves alone the host bits that belong to no word. */
  setWord(host: Uint8Array, index: number, word: number): void;
  /** The host byte that holds a bit of the stream of words. */
  byteOf(bit: number): number;
}

/** Two words in nine bytes, big-endian: real GCOS files, and the dps8m emulator. */
export const packed72: Packing = {
  name: "packed72",
  sizeOf: (words) => Math.ceil(words * 4.5),
  wordsIn: (size) => Math.floor(size / 4.5),
  wordAt: (host, index) => readBits(host, index * 36, 36),
  setWord: (host, index, word) => writeBits(host, index * 36, 36, word),
  byteOf: (bit) => Math.floor(bit / 8),
};

/** One word in a little-endian 64-bit integer. */
const data8: Packing = {
  name: "data8",
  sizeOf: (words) => words * 8,
  wordsIn: (size) => Math.floor(size / 8),
  wordAt: (host, index) =>
    [3, 2, 1, 0].reduce((word, at) => word * 256 + host[index * 8 + at], host[index * 8 + 4] & 15),
  setWord(host, index, word) {
    for (let at = 0; at < 4; at++) host[index * 8 + at] = Math.floor(word / 256 ** at) % 256;
    writeBits(host, index * 64 + 36, 4, Math.floor(word / 2 ** 32));
  },
  byteOf: (bit) => Math.floor(bit / 36) * 8 + Math.floor((35 - (bit % 36)) / 8),
};

/** Each 9-bit byte in a big-endian 16-bit integer. */
const dot9: Packing = {
  name: "dot9",
  sizeOf: (words) => words * 8,
  wordsIn: (size) => Math.floor(size / 8),
  wordAt: (host, index) =>
    [0, 1, 2, 3].reduce((word, at) => word * 512 + readBits(host, index * 64 + at * 16 + 7, 9), 0),
  setWord(host, index, word) {
    for (let at = 0; at < 4; at++)
      writeBits(host, index * 64 + at * 16 + 7, 9, Math.floor(word / 512 ** (3 - at)) % 512);
  },
  byteOf: (bit) => Math.floor(bit / 9) * 2 + (bit % 9 === 0 ? 0 : 1),
};

export const packings: readonly Packing[] = [packed72, data8, dot9];

/** The bytes that hold so many bits of a structure, which is one of words if there is a packing. */
export function hostSize(bits: number, packing: Packing | undefined): number {
  return packing === undefined ? Math.ceil(bits / 8) : packing.sizeOf(Math.ceil(bits / 36));
}

/** Finds a packing by name; `packed 72` and `packed-72` are `packed72`, which is also the default. */
export function packingNamed(name: string | number = packed72.name): Packing {
  const bare = String(name)
    .replace(/[-_ ]/g, "")
    .replace(/^(packed|72)$/i, packed72.name);
  return findByName("packing", bare, packings, (packing) => packing.name);
}

/** Copies words from one packing into another, over the bytes of `target` if given. */
export function repack(
  host: Uint8Array,
  from: Packing,
  to: Packing,
  words: number,
  target: Uint8Array = new Uint8Array(to.sizeOf(words)),
): Uint8Array {
  for (let index = 0; index < words; index++) to.setWord(target, index, from.wordAt(host, index));
  return target;
}
