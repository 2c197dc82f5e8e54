import type { ByteSource } from "../source.ts";
import { SlidingWindow, Window } from "./window.ts";

/** A list of offsets that takes four bytes for each, since a tape may have millions of blocks. */
export class Offsets {
  values: Uint32Array = new Uint32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Uint32Array(this.length * 2);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }
}

/** Added to the place of a packed segment. No file is this long. */
const PACKED = 2 ** 31;

/** A payload whose pieces lie here and there in a file, and are read when asked for. */
export class Segments {
  size = 0;
  readonly #starts = new Offsets();
  readonly #places = new Offsets();
  readonly #window: Window;
  /** For pieces that are copied at once. */
  readonly #passing: SlidingWindow;
  #latest = 0;
  #unpacked: { readonly index: number; readonly bytes: Uint8Array } | undefined;

  constructor(
    private readonly file: ByteSource,
    private readonly unpack: (place: number, length: number) => Uint8Array,
  ) {
    this.#window = new Window(file);
    this.#passing = new SlidingWindow(file, 1 << 18);
  }

  /** Appends bytes that the file holds as they are. */
  add(place: number, length: number): void {
    if (length === 0) return;
    this.#starts.push(this.size);
    this.#places.push(place);
    this.size += length;
  }

  /** Appends bytes that `unpack` makes from what lies at `place`. */
  addPacked(place: number, length: number): void {
    this.add(PACKED + place, length);
  }

  source(): ByteSource {
    return {
      size: this.size,
      read: (offset, length) => this.#read(offset, Math.min(offset + length, this.size)),
      readInto: (offset, target) => this.#readInto(offset, target),
    };
  }

  fileOffset(offset: number): number {
    if (offset >= this.size) return this.file.size;
    const index = this.#find(offset);
    const place = this.#places.values[index];
    return place >= PACKED ? place - PACKED : place + offset - this.#starts.values[index];
  }

  #endOf(index: number): number {
    return index + 1 < this.#starts.length ? this.#starts.values[index + 1] : this.size;
  }

  #find(offset: number): number {
    const starts = this.#starts.values;
    // Most reads carry on from the one before.
    const isNear = offset >= starts[this.#latest] && offset < this.#endOf(this.#latest + 1);
    let low = isNear ? this.#latest : 0;
    let high = Math.min(isNear ? low + 1 : Infinity, this.#starts.length - 1);
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return (this.#latest = low);
  }

  #within(window: Window, index: number, offset: number, end: number): Uint8Array {
    const start = this.#starts.values[index];
    const place = this.#places.values[index];
    if (place < PACKED) return window.read(place + offset - start, end - offset);
    if (this.#unpacked?.index !== index) {
      this.#unpacked = { index, bytes: this.unpack(place - PACKED, this.#endOf(index) - start) };
    }
    return this.#unpacked.bytes.subarray(offset - start, end - start);
  }

  #read(offset: number, end: number): Uint8Array {
    if (end <= offset) return new Uint8Array(0);
    const index = this.#find(offset);
    if (end <= this.#endOf(index)) return this.#within(this.#window, index, offset, end);
    const joined = new Uint8Array(end - offset);
    this.#readInto(offset, joined);
    return joined;
  }

  #readInto(offset: number, target: Uint8Array): void {
    const end = offset + target.length;
    for (let at = offset, index = this.#find(offset); at < end; index++) {
      const stop = Math.min(end, this.#endOf(index));
      target.set(this.#within(this.#passing, index, at, stop), at - offset);
      at = stop;
    }
  }
}
