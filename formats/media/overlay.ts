import { someBytes } from "./options.ts";
import { chunksOf, type ByteSource, type ByteStore } from "./source.ts";
import { Spool, type Scratch } from "./spool.ts";

export interface Patch {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const PAGE = 4096;
/** Pages are cut from buffers of this size, since a buffer of its own costs more than filling a page. */
const SLAB = 64 * PAGE;

/** Changes held in memory over a source, which is never written. */
export class Overlay implements ByteStore {
  readonly size: number;
  /** @internal Told of each write before it is made. */
  onWrite: ((offset: number, bytes: Uint8Array) => void) | undefined;
  #pages: (Uint8Array | undefined)[];
  #slab = new Uint8Array(0);
  #pagesMade = 0;
  /** The base, if that is a copy with changes in it. */
  #copy: Spool | undefined;

  constructor(private base: ByteSource) {
    this.size = base.size;
    this.#pages = this.#noPages();
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return new Uint8Array(0);
    const first = Math.floor(offset / PAGE);
    const last = Math.floor((end - 1) / PAGE);
    const page = this.#pages[first];
    if (first === last && page !== undefined) return page.subarray(offset - first * PAGE, end - first * PAGE);
    let merged: Uint8Array | undefined;
    for (let index = first; index <= last; index++) {
      const changed = this.#pages[index];
      if (changed === undefined) continue;
      merged ??= this.base.read(offset, end - offset).slice();
      const start = Math.max(offset, index * PAGE);
      merged.set(changed.subarray(start - index * PAGE, end - index * PAGE), start - offset);
    }
    return merged ?? this.base.read(offset, end - offset);
  }

  write(offset: number, bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) bytes = someBytes("the bytes of write", bytes);
    if (!(offset >= 0 && offset + bytes.length <= this.size)) {
      throw new RangeError(`a write of ${bytes.length} bytes at ${offset} lies outside the ${this.size} of the image`);
    }
    this.onWrite?.(offset, bytes);
    const first = Math.floor(offset / PAGE);
    const known = offset + bytes.length <= (first + 1) * PAGE ? this.#pages[first] : undefined;
    if (known !== undefined) return known.set(bytes, offset - first * PAGE);
    for (let done = 0; done < bytes.length;) {
      const index = Math.floor((offset + done) / PAGE);
      const start = offset + done - index * PAGE;
      const length = Math.min(PAGE - start, bytes.length - done);
      const page = (this.#pages[index] ??= this.#newPage(index, length === PAGE));
      page.set(length === bytes.length ? bytes : bytes.subarray(done, done + length), start);
      done += length;
    }
  }

  /** @internal Any number of writes. Past what `scratch` lets memory hold, they go into a copy of the whole. */
  writeAll(patches: Iterable<Patch>, scratch: Scratch | undefined): void {
    // A copy that an earlier call made is not written again, since a checkpoint may go back to it.
    let copy: Spool | undefined;
    this.#pagesMade = 0;
    for (const { offset, bytes } of patches) {
      this.write(offset, bytes);
      if (scratch === undefined || this.#pagesMade * PAGE <= scratch.held) continue;
      if (copy === undefined) copy = Spool.of(chunksOf(this), scratch);
      else for (const page of this.patches()) copy.write(page.offset, page.bytes);
      this.reset(copy);
      [this.#copy, this.#pagesMade] = [copy, 0];
    }
  }

  /** @internal */
  get isChanged(): boolean {
    return this.base === this.#copy || this.#pages.some((page) => page !== undefined);
  }

  /** @internal The pages that were written, in order, but for those that `writeAll` has put into a copy. */
  patches(): Patch[] {
    return this.#pages.flatMap((bytes, index) => (bytes === undefined ? [] : [{ offset: index * PAGE, bytes }]));
  }

  /** @internal Notes the present changes; the result goes back to them. */
  checkpoint(): () => void {
    const pages = this.#pages.map((page) => page?.slice());
    const [base, copy] = [this.base, this.#copy];
    return () => {
      if (this.base === this.#copy) [this.base, this.#copy] = [base, copy];
      this.#pages = pages;
    };
  }

  /** @internal Forgets the changes. Give the new base if they have been saved to another source. */
  reset(base: ByteSource = this.base): void {
    this.base = base;
    this.#pages = this.#noPages();
  }

  #newPage(index: number, isOverwritten: boolean): Uint8Array {
    this.#pagesMade++;
    if (this.#slab.length === 0) this.#slab = new Uint8Array(SLAB);
    const page = this.#slab.subarray(0, Math.min(PAGE, this.size - index * PAGE));
    if (!isOverwritten) page.set(this.base.read(index * PAGE, PAGE));
    this.#slab = this.#slab.subarray(PAGE);
    return page;
  }

  #noPages(): (Uint8Array | undefined)[] {
    return new Array<Uint8Array | undefined>(Math.ceil(this.size / PAGE)).fill(undefined);
  }
}
