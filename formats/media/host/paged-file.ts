import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { concatBytes } from "../../../codecs/bytes.ts";
import { HostError } from "../../../codecs/errors.ts";
import type { ByteSource } from "../source.ts";
import { explaining } from "./faults.ts";

const PAGE = 1 << 14;
/** 96 MB: the largest pack of these systems fits, so reading in index order meets each page once. */
const MOST_PAGES = 6144;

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
  readonly #pages = new Map<number, Uint8Array>();
  #loads = 0;

  constructor(
    path: string,
    private readonly name: string = path,
  ) {
    this.#descriptor = openSync(path, constants.O_RDONLY);
    this.stats = fstatSync(this.#descriptor);
    this.size = this.stats.size;
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (!(offset >= 0 && end > offset)) return new Uint8Array(0);
    const index = Math.floor(offset / PAGE);
    const [from, to] = [offset - index * PAGE, end - index * PAGE];
    if (to <= PAGE) return this.#page(index).subarray(from, to);
    if (end - offset > PAGE) return this.#load(offset, end);
    return concatBytes([this.#page(index).subarray(from), this.#page(index + 1).subarray(0, to - PAGE)]);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#pages.clear();
  }

  #page(index: number): Uint8Array {
    const cached = this.#pages.get(index);
    if (cached !== undefined) return cached;
    const page = this.#load(index * PAGE, Math.min((index + 1) * PAGE, this.size));
    const slot = this.#loads++ % MOST_PAGES;
    this.#pages.delete(this.#order[slot]);
    this.#order[slot] = index;
    this.#pages.set(index, page);
    return page;
  }

  #load(start: number, end: number): Uint8Array {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new HostError(`cannot read ${this.name}: it has been closed`);
    return explaining(`cannot read ${this.name}`, () => {
      const bytes = new Uint8Array(end - start);
      let [done, count] = [0, 1];
      for (; done < bytes.length && count > 0; done += count) {
        count = readSync(descriptor, bytes, done, bytes.length - done, start + done);
      }
      // Half of one state and half of another would pass for a damaged volume.
      if (done === bytes.length && isSameState(this.stats, fstatSync(descriptor))) return bytes;
      throw new ChangedError(`${this.name} was changed while it was being read; try again`);
    });
  }
}
