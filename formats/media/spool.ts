import type { ByteSource } from "./source.ts";

/** A temporary file. What was never written in it reads as zeroes. */
export interface ScratchFile {
  write(offset: number, bytes: Uint8Array): void;
  readInto(offset: number, target: Uint8Array): void;
}

/** Somewhere to put bytes that are too many for memory. */
export interface Scratch {
  /** A spool of up to so many bytes stays in memory. */
  readonly held: number;
  /** Undefined if no file can be made there. */
  newFile(): ScratchFile | undefined;
}

const FIRST_SIZE = 1 << 16;
const LARGEST_STEP = 1 << 27;
/** How much of a file is written or read at once. */
const PIECE = 1 << 18;
const NOTHING = new Uint8Array(0);

/**
 * Bytes that are written, and then read. They stay in memory until they outgrow what the scratch allows, and then move
 * to a file. Bytes that were read stay good, as long as their own range is not written again.
 */
export class Spool implements ByteSource {
  size = 0;
  #scratch: Scratch | undefined;
  #file: ScratchFile | undefined;
  /** All the bytes; or, beside a file, those from `#start` to `#end` that it has yet to get. */
  #bytes: Uint8Array = NOTHING;
  #start = 0;
  #end = 0;
  /** What was last read from the file. */
  #window: Uint8Array = NOTHING;
  #windowStart = 0;

  constructor(scratch?: Scratch) {
    this.#scratch = scratch;
  }

  static of(chunks: Iterable<Uint8Array>, scratch?: Scratch): Spool {
    const spool = new Spool(scratch);
    for (const chunk of chunks) spool.write(spool.size, chunk);
    return spool;
  }

  /** Makes room for so many bytes in all, which spares the copies of growing step by step. */
  reserve(size: number): void {
    if (this.#file !== undefined || size <= this.#bytes.length) return;
    const held = this.#bytes.subarray(0, this.size);
    if (this.#scratch !== undefined && size > this.#scratch.held) {
      const file = this.#scratch.newFile();
      file?.write(0, held);
      [this.#file, this.#scratch] = [file, undefined];
      if (file !== undefined) return void (this.#bytes = new Uint8Array(PIECE));
    }
    const most = this.#scratch?.held ?? Infinity;
    // Memory that is not written takes no room, so all that may be held is asked for in one step.
    const grown = most <= LARGEST_STEP ? most : Math.ceil(this.#bytes.length * 1.5);
    this.#bytes = new Uint8Array(Math.max(size, this.size === 0 && most > FIRST_SIZE ? FIRST_SIZE : grown));
    this.#bytes.set(held);
  }

  /** It may lie past the end, which leaves zeroes between. */
  write(offset: number, bytes: Uint8Array): void {
    const end = offset + bytes.length;
    if (end > this.#bytes.length) this.reserve(end);
    if (this.#file === undefined) this.#bytes.set(bytes, offset);
    else this.#send(this.#file, offset, bytes);
    if (end > this.size) this.size = end;
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return NOTHING;
    if (this.#file === undefined) return this.#bytes.subarray(offset, end);
    const windowEnd = this.#windowStart + this.#window.length;
    if (offset < this.#windowStart || end > windowEnd) {
      // Reading ahead doubles while reads follow on, and costs nothing when they leap about.
      const isNext = offset >= this.#windowStart && offset <= windowEnd + this.#window.length;
      const ahead = isNext ? Math.min(2 * this.#window.length, PIECE, this.size - offset) : 0;
      const window = new Uint8Array(Math.max(end - offset, ahead));
      this.readInto(offset, window);
      [this.#window, this.#windowStart] = [window, offset];
    }
    return this.#window.subarray(offset - this.#windowStart, end - this.#windowStart);
  }

  readInto(offset: number, target: Uint8Array): void {
    if (this.#file === undefined) return target.set(this.read(offset, target.length));
    this.#flush(this.#file);
    this.#file.readInto(offset, target);
  }

  /** Writes that follow on are gathered. */
  #send(file: ScratchFile, offset: number, bytes: Uint8Array): void {
    this.#window = NOTHING;
    if (offset !== this.#end || offset + bytes.length - this.#start > PIECE) {
      this.#flush(file);
      this.#start = this.#end = offset;
    }
    if (bytes.length > PIECE) return file.write(offset, bytes);
    this.#bytes.set(bytes, offset - this.#start);
    this.#end += bytes.length;
  }

  #flush(file: ScratchFile): void {
    if (this.#end > this.#start) file.write(this.#start, this.#bytes.subarray(0, this.#end - this.#start));
    this.#start = this.#end;
  }
}
