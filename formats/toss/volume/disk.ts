import { Draft, mediumOf, type Image } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Flaw, Medium } from "../../media/medium.ts";
import type { ByteSource, ByteStore, Extent } from "../../media/source.ts";
import { SECTOR } from "./blocking.ts";
import { addressMap, dataBytes, type AddressMap, type Form } from "./form.ts";
import { Refusal } from "./refusal.ts";

/** An image as logical sectors in order, whatever its form. An address counts bytes from the start of sector 0. */
export class LogicalDisk {
  /** The whole sectors that the image holds. */
  readonly sectors: number;
  readonly #source: ByteSource;
  readonly #target: ByteStore | undefined;
  readonly #map: AddressMap;
  readonly #isPlain: boolean;
  /** No range that ends by this address can touch damage, since writing makes none. */
  readonly #soundEnd: number;

  constructor(
    private readonly image: Image,
    readonly form: Form,
  ) {
    this.#source = image.payload;
    this.#target = image instanceof Draft ? image.payload : undefined;
    this.#map = addressMap(form);
    this.#isPlain = form.frame === undefined && form.interlace === undefined;
    this.sectors = Math.floor(dataBytes(form, this.#source.size) / SECTOR);
    this.#soundEnd = this.#isPlain && this.medium.flaws.length === 0 ? this.sectors * SECTOR : -1;
  }

  get medium(): Medium {
    return mediumOf(this.image);
  }

  get isWritable(): boolean {
    return this.#target !== undefined;
  }

  /** Whatever lies past the end of the image reads as zeroes. */
  read(address: number, length: number): Uint8Array {
    if (this.#isPlain && address + length <= this.#source.size) return this.#source.read(address, length);
    const bytes = new Uint8Array(length);
    let done = 0;
    for (const piece of this.#pieces(address, length)) {
      if (piece.offset < this.#source.size) bytes.set(this.#source.read(piece.offset, piece.length), done);
      done += piece.length;
    }
    return bytes;
  }

  /** Like `read` for as many bytes as `buffer` has, which is used if that saves taking new memory. */
  readWith(address: number, buffer: Uint8Array): Uint8Array {
    const source = this.#source;
    const isDirect = this.#isPlain && address + buffer.length <= source.size;
    if (!isDirect || source.readInto === undefined) return this.read(address, buffer.length);
    source.readInto(address, buffer);
    return buffer;
  }

  sector(number: number): Uint8Array {
    return this.read(number * SECTOR, SECTOR);
  }

  write(address: number, bytes: Uint8Array): void {
    if (this.#target === undefined) throw new Refusal("read-only", `${this.medium.name} is open only for reading`);
    if (this.#isPlain) return this.#target.write(address, bytes);
    let done = 0;
    for (const { offset, length } of this.#pieces(address, bytes.length)) {
      this.#target.write(offset, bytes.subarray(done, (done += length)));
    }
  }

  /** Where a byte lies in the payload; the payload's end if the image stops short of it. */
  offset(address: number): number {
    return Math.min(this.#map(address).offset, this.#source.size);
  }

  /** Where a range lies in the payload, as far as the image holds it. */
  extents(address: number, length: number): Extent[] {
    const { size } = this.#source;
    if (this.#isPlain && address + length <= size) return [{ offset: address, length }];
    return this.#pieces(address, Math.min(length, size - address))
      .filter(({ offset }) => offset < size)
      .map((piece) => ({ offset: piece.offset, length: Math.min(piece.length, size - piece.offset) }));
  }

  /** The first missing or bad stretch that a range touches. */
  damage(address: number, length: number): Flaw | undefined {
    return address + length <= this.#soundEnd ? undefined : this.#firstFlaw(address, length);
  }

  #firstFlaw(address: number, length: number): Flaw | undefined {
    const { medium } = this;
    const { size } = this.#source;
    for (const piece of this.#pieces(address, Math.min(length, size + 1))) {
      const flaw = damageIn(medium, piece.offset, piece.length);
      if (flaw !== undefined) return flaw;
      if (piece.offset + piece.length > size) return { ...piece, kind: "missing", place: "past the end of the image" };
    }
    return undefined;
  }

  #pieces(address: number, length: number): Extent[] {
    const pieces: Extent[] = [];
    for (let done = 0; done < length;) {
      const { offset, length: unbroken } = this.#map(address + done);
      const taken = Math.min(unbroken, length - done);
      pieces.push({ offset, length: taken });
      done += taken;
    }
    return pieces;
  }
}
