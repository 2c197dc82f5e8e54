import { someBytes } from "./options.ts";
import type { ByteSource, ByteStore } from "./source.ts";

export interface Patch {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Changes are noted, and later saved, by the page. */
const PAGE = 4096;
/** They are held by the region: a buffer for each page would cost more than filling it, and cut many records in two. */
const REGION = 16 * PAGE;

/** Changes held in memory over a source, which is never written. */
export class Overlay implements ByteStore {
  readonly size: number;
  /** @internal Told of each write before it is made. */
  onWrite: ((offset: number, bytes: Uint8Array) => void) | undefined;
  /** A copy of each region that has been written to. */
  #regions: (Uint8Array | undefined)[];
  /** By page: 1 if it has been written. */
  #written: Uint8Array;
  #regionsHeld = 0;

  constructor(private base: ByteSource) {
    this.size = base.size;
    this.#regions = new Array<Uint8Array | undefined>(Math.ceil(this.size / REGION)).fill(undefined);
    this.#written = new Uint8Array(Math.ceil(this.size / PAGE));
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, this.size);
    if (end <= offset) return new Uint8Array(0);
    const first = Math.floor(offset / REGION);
    if (end > (first + 1) * REGION) return this.#readAcross(offset, end);
    const region = this.#regions[first];
    if (region === undefined) return this.base.read(offset, end - offset);
    return region.subarray(offset - first * REGION, end - first * REGION);
  }

  write(offset: number, bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) bytes = someBytes("the bytes of write", bytes);
    const end = offset + bytes.length;
    if (!(offset >= 0 && end <= this.size)) {
      throw new RangeError(`a write of ${bytes.length} bytes at ${offset} lies outside the ${this.size} of the image`);
    }
    this.onWrite?.(offset, bytes);
    for (let at = offset; at < end;) {
      const index = Math.floor(at / REGION);
      const next = Math.min(end, (index + 1) * REGION);
      const region = (this.#regions[index] ??= this.#newRegion(index, next - at === REGION));
      region.set(next - at === bytes.length ? bytes : bytes.subarray(at - offset, next - offset), at - index * REGION);
      for (let page = Math.floor(at / PAGE); page * PAGE < next; page++) this.#written[page] = 1;
      at = next;
    }
  }

  /** @internal The memory that the changes take. */
  get heldSize(): number {
    return this.#regionsHeld * REGION;
  }

  /** @internal */
  get isChanged(): boolean {
    return this.#written.includes(1);
  }

  /** @internal The pages that were written, in order. */
  patches(): Patch[] {
    const patches: Patch[] = [];
    for (let page = -1; (page = this.#written.indexOf(1, page + 1)) >= 0;) {
      patches.push({ offset: page * PAGE, bytes: this.read(page * PAGE, PAGE) });
    }
    return patches;
  }

  /** @internal Notes the present changes; the result goes back to them. */
  checkpoint(): () => void {
    const [regions, written] = [this.#regions.map((region) => region?.slice()), this.#written.slice()];
    const [base, regionsHeld] = [this.base, this.#regionsHeld];
    return () => {
      this.base = base;
      this.#regionsHeld = regionsHeld;
      this.#regions = regions;
      this.#written = written;
    };
  }

  /** @internal Forgets the changes. Give the new base if they have been saved to another source. */
  reset(base: ByteSource = this.base): void {
    this.base = base;
    this.#regionsHeld = 0;
    this.#regions = this.#regions.map(() => undefined);
    this.#written = new Uint8Array(this.#written.length);
  }

  #readAcross(offset: number, end: number): Uint8Array {
    let merged: Uint8Array | undefined;
    for (let index = Math.floor(offset / REGION); index * REGION < end; index++) {
      const region = this.#regions[index];
      if (region === undefined) continue;
      merged ??= this.base.read(offset, end - offset).slice();
      const start = Math.max(offset, index * REGION);
      merged.set(region.subarray(start - index * REGION, end - index * REGION), start - offset);
    }
    return merged ?? this.base.read(offset, end - offset);
  }

  #newRegion(index: number, isOverwritten: boolean): Uint8Array {
    this.#regionsHeld++;
    const region = new Uint8Array(Math.min(REGION, this.size - index * REGION));
    if (!isOverwritten) region.set(this.base.read(index * REGION, REGION));
    return region;
  }
}
