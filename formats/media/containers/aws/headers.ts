import type { ByteSource, Extent } from "../../source.ts";
import { awsHeader } from "../layouts.ts";
import { SlidingWindow } from "../window.ts";

export const HEADER = awsHeader.size;
export const LONGEST_CHUNK = 0xffff;
export const LONGEST_BLOCK = 2 ** 22;
const MOST_CHUNKS = 4096;

export const STARTS = 0x80;
export const MARK = 0x40;
export const ENDS = 0x20;
export const ZLIB = 1;
export const BZIP2 = 2;
/** Bus-Tech's virtual tapes mark zlib in the second flag byte. */
export const BUS_TECH = 0x8000;
export const COMPRESSION = ZLIB | BZIP2 | BUS_TECH;
const METHODS: readonly number[] = [0, ZLIB, BZIP2, BUS_TECH, BUS_TECH | ZLIB];

const { offsets, sizes } = awsHeader;

export function headerBytes(length: number, previous: number, flags: number): Uint8Array {
  const header = new Uint8Array(HEADER);
  header[offsets.length] = length;
  header[offsets.length + 1] = length >> 8;
  header[offsets.previous] = previous;
  header[offsets.previous + 1] = previous >> 8;
  header[offsets.flags] = flags;
  header[offsets.moreFlags] = flags >> 8;
  return header;
}

/** A block as it is stored. */
export interface StoredBlock {
  readonly chunks: readonly Extent[];
  readonly length: number;
  readonly compression: number;
  readonly end: number;
}

/** An AWS file as chunk headers. Each field is -1 past the end. */
export class Headers {
  readonly size: number;
  readonly window: SlidingWindow;

  constructor(file: ByteSource) {
    this.size = file.size;
    this.window = new SlidingWindow(file, 1 << 20);
  }

  /** Makes a place the one from which reading goes on. */
  moveTo(at: number): void {
    this.window.seek(at, LONGEST_CHUNK + 2 * HEADER);
  }

  length(at: number): number {
    return this.window.peek(at + offsets.length, sizes.length);
  }

  previous(at: number): number {
    return this.window.peek(at + offsets.previous, sizes.previous);
  }

  /** Both flag bytes, the second above the first. */
  flags(at: number): number {
    return this.window.peek(at + offsets.flags, sizes.flags + sizes.moreFlags);
  }

  isMark(at: number): boolean {
    return this.flags(at) === MARK && this.length(at) === 0;
  }

  startsBlock(at: number): boolean {
    const flags = this.flags(at);
    return (flags & ~(ENDS | COMPRESSION)) === STARTS && METHODS.includes(flags & COMPRESSION);
  }

  startsItem(at: number): boolean {
    return this.startsBlock(at) || this.isMark(at);
  }

  /** The first place from `start` on where a block or tape mark may start, or `end`. It is a quick sieve. */
  nextCandidate(start: number, end: number): number {
    for (let at = start; at < end;) {
      const base = at - this.window.seek(at, LONGEST_CHUNK + 2 * HEADER);
      const { bytes } = this.window;
      const stop = Math.min(end, base + bytes.length - HEADER + 1);
      if (stop <= at) break;
      for (; at < stop; at++) {
        if ((bytes[at - base + offsets.moreFlags] & ~(BUS_TECH >> 8)) === 0 && bytes[at - base + offsets.flags] >= MARK)
          return at;
      }
    }
    return end;
  }

  /** Whether a chunk of `length` bytes can end at `at`, going by what lies there. */
  canFollow(at: number, length: number): boolean {
    return at <= this.size && (at + HEADER > this.size || this.previous(at) === length || this.startsItem(at));
  }

  /** Whether a block or tape mark starts at `at`, and the next header, or the end of the file, bears it out. */
  isConfirmed(at: number): boolean {
    if (!this.startsItem(at)) return false;
    const length = this.length(at);
    const next = at + HEADER + length;
    if (next === this.size) return true;
    if ((this.flags(at) & (ENDS | MARK)) !== 0) return this.previous(next) === length && this.startsItem(next);
    return length > 0 && this.previous(next) === length && (this.flags(next) & ~(ENDS | COMPRESSION)) === 0;
  }

  /** The block that starts at `start`, if its chunks follow one another as they should. */
  blockAt(start: number): StoredBlock | undefined {
    if (!this.startsBlock(start)) return undefined;
    const compression = this.flags(start) & COMPRESSION;
    const chunks: Extent[] = [];
    for (let at = start, total = 0; chunks.length < MOST_CHUNKS;) {
      const length = this.length(at);
      const end = at + HEADER + length;
      total += length;
      if (end > this.size || total > LONGEST_BLOCK) break;
      chunks.push({ offset: at + HEADER, length });
      if ((this.flags(at) & ENDS) !== 0) return { chunks, length: total, compression, end };
      if ((this.flags(end) & ~ENDS) !== compression || this.previous(end) !== length) break;
      at = end;
    }
    return undefined;
  }
}
