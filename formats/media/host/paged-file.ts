import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { concatBytes } from "../../../codecs/bytes.ts";
import { HostError } from "../../../codecs/errors.ts";
import { LARGEST_IMAGE, type ByteSource } from "../source.ts";
import { explaining } from "./faults.ts";

const PAGE = 1 << 16;
/** A longer read is part of a pass through the file, and is not kept. */
const LONGEST_KEPT = 1 << 14;
/** 96 MB: the largest pack of these systems fits, so reading in index order meets each page once. */
const MOST_PAGES = 1536;

/** Whether two looks at a file show the same file, unwritten in between. */
export function isSameState(one: Stats, other: Stats): boolean {
  return one.ino === other.ino && one.size === other.size && one.mtimeMs === other.mtimeMs;
}

/** Another program wrote to a file while it was being read. */
export class ChangedError extends HostError {}

/** A regular file, read as it is needed. A dropped page is never used again, so every view stays good. */
export class PagedFile implements ByteSource {
  readonly size: number;
  /** The file as it was when it was opened. */
  readonly stats: Stats;
  #descriptor: number | undefined;
  /** Oldest first. */
  readonly #order: number[] = [];
  readonly #pages: (ArrayBufferLike | undefined)[];
  #loads = 0;

  constructor(
    path: string,
    private readonly name: string = path,
  ) {
    this.#descriptor = openSync(path, constants.O_RDONLY);
    this.stats = fstatSync(this.#descriptor);
    // Node gives a floating-point number, which would slow every sum that it enters.
    this.size = Math.trunc(this.stats.size);
    this.#pages = new Array<undefined>(Math.ceil(Math.min(this.size, LARGEST_IMAGE) / PAGE)).fill(undefined);
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (!(offset >= 0 && end > offset)) return new Uint8Array(0);
    const index = Math.floor(offset / PAGE);
    const from = offset - index * PAGE;
    const to = end - index * PAGE;
    const kept = to <= PAGE ? this.#pages[index] : undefined;
    if (kept !== undefined) return new Uint8Array(kept, from, to - from);
    if (to - from > LONGEST_KEPT) return this.#load(offset, end);
    if (to <= PAGE) return new Uint8Array(this.#page(index), from, to - from);
    return concatBytes([new Uint8Array(this.#page(index), from), new Uint8Array(this.#page(index + 1), 0, to - PAGE)]);
  }

  readInto(offset: number, target: Uint8Array): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new HostError(`cannot read ${this.name}: it has been closed`);
    explaining(`cannot read ${this.name}`, () => {
      let [done, count] = [0, 1];
      for (; done < target.length && count > 0; done += count) {
        count = readSync(descriptor, target, done, target.length - done, offset + done);
      }
      // Half of one state and half of another would pass for a damaged volume.
      if (done === target.length && isSameState(this.stats, fstatSync(descriptor))) return;
      throw new ChangedError(`${this.name} was changed while it was being read; try again`);
    });
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#pages.fill(undefined);
  }

  #page(index: number): ArrayBufferLike {
    return this.#pages[index] ?? this.#loadPage(index);
  }

  #loadPage(index: number): ArrayBufferLike {
    const page = this.#load(index * PAGE, Math.min((index + 1) * PAGE, this.size)).buffer;
    const slot = this.#loads++ % MOST_PAGES;
    if (slot < this.#order.length) this.#pages[this.#order[slot]] = undefined;
    this.#order[slot] = index;
    return (this.#pages[index] = page);
  }

  #load(start: number, end: number): Uint8Array {
    // Not cleared first: it is filled whole, or never seen.
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
    this.readInto(start, bytes);
    return bytes;
  }
}
