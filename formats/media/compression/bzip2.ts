// bzip2 decompression. The packages on npm need Node's Buffer, or cannot stop at a limit.
import { latin1 } from "../../../codecs/charsets.ts";
import type { ByteSource } from "../source.ts";
import { BitReader, BrokenStream } from "./bits.ts";
import { forwardCrc } from "./checksums.ts";

// eslint-disable-next-line no-control-regex -- a signature is bytes
const SIGNATURE = /^BZh[1-9](1AY&SY|\x17rE8P\x90)/;
const SIGNATURE_LENGTH = 10;
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const LEVEL_BYTES = 100_000;
const SYMBOLS_FOR_A_TABLE = 50;
const LONGEST_CODE = 20;
const PIECE = 1 << 16;

const runCrc = forwardCrc(32, 0x04c11db7);
/** Kept between blocks, since a tape has thousands. */
let links = new Uint32Array(0);

export function startsBzip2(source: ByteSource, offset: number = 0): boolean {
  return SIGNATURE.test(latin1.decode(source.read(offset, SIGNATURE_LENGTH)));
}

function broken(): never {
  throw new BrokenStream("is broken");
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index];
  for (let at = index; at > 0; at--) list[at] = list[at - 1];
  return (list[0] = value);
}

/** A canonical Huffman code: how many codes have each length, and the symbols in the order of their codes. */
interface CodeTable {
  readonly counts: Uint16Array;
  readonly symbols: readonly number[];
}

function readTable(bits: BitReader, symbolCount: number): CodeTable {
  const [lengths, counts] = [new Array<number>(), new Uint16Array(LONGEST_CODE + 1)];
  for (let length = bits.take(5); lengths.length < symbolCount; lengths.push(length), counts[length]++) {
    while (length >= 1 && length <= LONGEST_CODE && bits.take(1) === 1) length += bits.take(1) === 0 ? 1 : -1;
    if (length < 1 || length > LONGEST_CODE) broken();
  }
  return { counts, symbols: [...lengths.keys()].sort((left, right) => lengths[left] - lengths[right]) };
}

function readSymbol(bits: BitReader, { counts, symbols }: CodeTable): number {
  for (let length = 1, code = 0, passed = 0; length <= LONGEST_CODE; length++) {
    code = 2 * code + bits.take(1);
    if (code < counts[length]) return symbols[passed + code];
    code -= counts[length];
    passed += counts[length];
  }
  return broken();
}

function readUsedBytes(bits: BitReader): Uint8Array {
  const [used, rows] = [new Array<number>(), bits.take(16)];
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? bits.take(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) used.push(16 * row + column);
  }
  return used.length > 0 ? Uint8Array.from(used) : broken();
}

/** The table for each group of symbols, in turn. */
function readSchedule(bits: BitReader, symbolCount: number): CodeTable[] {
  const order = Uint8Array.from({ length: bits.take(3) }, (_, index) => index);
  const choices = Array.from({ length: bits.take(15) }, () => {
    let index = 0;
    while (index < order.length && bits.take(1) === 1) index++;
    return index < order.length ? moveToFront(order, index) : broken();
  });
  const tables = Array.from(order, () => readTable(bits, symbolCount));
  return choices.map((choice) => tables[choice]);
}

/** Puts a block's sorted bytes into `links`, and says how many there are. */
function readSortedBytes(bits: BitReader, most: number): number {
  const recent = readUsedBytes(bits);
  const endOfBlock = recent.length + 1;
  const schedule = readSchedule(bits, endOfBlock + 1);
  for (let read = 0, size = 0, weight = 1; ; read++) {
    const symbol = readSymbol(bits, schedule[Math.floor(read / SYMBOLS_FOR_A_TABLE)] ?? broken());
    if (symbol === endOfBlock) return size;
    // Symbols 0 and 1 are the binary digits of a run of the latest byte.
    const count = symbol < 2 ? weight * (symbol + 1) : 1;
    const byte = symbol < 2 ? recent[0] : moveToFront(recent, symbol - 1);
    weight = symbol < 2 ? 2 * weight : 1;
    if (size + count > most) broken();
    for (const end = size + count; size < end;) links[size++] = byte;
  }
}

/** Undoes the Burrows-Wheeler transform. */
function unsorted(size: number, origin: number): Uint8Array {
  const starts = new Uint32Array(257);
  for (let at = 0; at < size; at++) starts[links[at] + 1]++;
  for (let byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
  for (let at = 0; at < size; at++) links[starts[links[at] & 0xff]++] |= at << 8;
  const bytes = new Uint8Array(size);
  for (let at = 0, link = links[origin]; at < size; at++) bytes[at] = link = links[link >>> 8];
  return bytes;
}

/** After four like bytes comes the number of further ones. */
function* withRunsExpanded(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0, run = 0, latest = -1; at < bytes.length;) {
    const piece = new Uint8Array(PIECE + 256);
    let used = 0;
    for (; at < bytes.length && used < PIECE; at++) {
      if (run === 4) {
        piece.fill(latest, used, (used += bytes[at]));
        run = 0;
      } else {
        run = bytes[at] === latest ? run + 1 : 1;
        piece[used++] = latest = bytes[at];
      }
    }
    yield piece.subarray(0, used);
  }
}

/**
 * The data of the stream that starts at `offset`, in pieces. It returns the offset of the stream's end, and throws a
 * `BrokenStream`. A block with a wrong checksum is given all the same, and reported.
 */
export function* bunzip(source: ByteSource, offset: number, onWrongSum: () => void): Generator<Uint8Array, number> {
  if (!startsBzip2(source, offset)) broken();
  const most = Number(latin1.decode(source.read(offset + 3, 1))) * LEVEL_BYTES;
  if (links.length < most) links = new Uint32Array(most);
  const bits = new BitReader(source, offset + 4);
  for (let combined = 0; ;) {
    const mark = bits.take(24) * 2 ** 24 + bits.take(24);
    const stated = bits.take(16) * 2 ** 16 + bits.take(16);
    if (mark === END_MARK) {
      if (stated !== combined) onWrongSum();
      return bits.offset;
    }
    // The bit after the checksum marks a randomised block, which no bzip2 since 0.9.5 writes.
    if (mark !== BLOCK_MARK || bits.take(1) === 1) broken();
    const origin = bits.take(24);
    const size = readSortedBytes(bits, most);
    if (origin >= size) broken();
    let register = -1;
    for (const piece of withRunsExpanded(unsorted(size, origin))) {
      register = runCrc(piece, register);
      yield piece;
    }
    if (~register >>> 0 !== stated) onWrongSum();
    combined = (((combined << 1) | (combined >>> 31)) ^ stated) >>> 0;
  }
}
