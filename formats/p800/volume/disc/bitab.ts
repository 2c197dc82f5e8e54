import { fromHex } from "../../../../codecs/bytes.ts";
import { volumeLabel } from "../../layouts/label.ts";
import { SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { isWordedOtherwise } from "../label.ts";
import type { Label } from "../model.ts";

/** Each turns a granule's number into its bit's: highest bit first, which is ours; lowest of a word; lowest of a byte. */
const BIT_ORDERS = [0, 15, 7];
const BITS_IN_WORD = 16;

/** Past this share of granules allocated to nothing, the table is more likely misread than wrong. */
export const MOST_UNOWNED = 0.05;

/** The granule allocation table, in memory. Its bit order and sense have not been seen, so what fits the files is taken. */
export class Bitab {
  private constructor(
    readonly bytes: Uint8Array,
    private readonly order: number,
    private readonly isFreeSet: boolean = true,
  ) {}

  static of(length: number, inUse: Iterable<number>): Bitab {
    const bitab = new Bitab(new Uint8Array(length).fill(0xff), BIT_ORDERS[0]);
    for (const granule of inUse) bitab.mark(granule, "allocated");
    return bitab;
  }

  /** Undefined if the label gives no usable length. */
  static read(label: Label, inUse: ReadonlySet<number>): Bitab | undefined {
    if (isWordedOtherwise(label)) return undefined;
    const { fields } = label;
    const { bitabLength: length } = fields;
    const bytes = fromHex(fields.bitab)?.subarray(0, length);
    if (bytes === undefined || length === 0 || length % 2 !== 0 || length > volumeLabel.sizes.bitab) return undefined;
    const misfit = (bitab: Bitab): number =>
      bitab.granules().filter((granule) => bitab.isFree(granule) === inUse.has(granule)).length;
    // A wiped table must not pass for one of the other sense.
    const inverted = BIT_ORDERS.map((order) => new Bitab(bytes, order, false)).filter(
      (bitab) => misfit(bitab) <= length * 8 * MOST_UNOWNED && [...inUse].every((granule) => !bitab.isFree(granule)),
    );
    return [...BIT_ORDERS.map((order) => new Bitab(bytes, order)), ...inverted].reduce((best, next) =>
      misfit(next) < misfit(best) ? next : best,
    );
  }

  copy(): Bitab {
    return new Bitab(this.bytes.slice(), this.order, this.isFreeSet);
  }

  /** Every granule that has a bit. */
  granules(): number[] {
    const granules: number[] = [];
    for (let bit = 0; bit < this.bytes.length * 8; bit++) granules.push(bit * SECTORS_IN_GRANULE);
    return granules;
  }

  /** The granules that are shown as allocated, and that nothing owns. */
  unowned(inUse: ReadonlySet<number>): number[] {
    return this.granules().filter((granule) => !this.isFree(granule) && !inUse.has(granule));
  }

  /** The granules that share a word with this one. */
  neighbours(granule: number): number[] {
    const first = Math.floor(granule / SECTORS_IN_GRANULE / BITS_IN_WORD) * BITS_IN_WORD;
    return this.granules().slice(first, first + BITS_IN_WORD);
  }

  /** Where a granule's bit lies in the label sector. */
  offsetOf(granule: number): number {
    return volumeLabel.offsets.bitab + (this.#bitOf(granule) >> 3);
  }

  isFree(granule: number): boolean {
    const bit = this.#bitOf(granule);
    return bit < this.bytes.length * 8 && ((this.bytes[bit >> 3] & (0x80 >> (bit & 7))) !== 0) === this.isFreeSet;
  }

  mark(granule: number, state: "free" | "allocated"): void {
    const bit = this.#bitOf(granule);
    if (this.isFree(granule) !== (state === "free")) this.bytes[bit >> 3] ^= 0x80 >> (bit & 7);
  }

  #bitOf(granule: number): number {
    return (granule / SECTORS_IN_GRANULE) ^ this.order;
  }
}
