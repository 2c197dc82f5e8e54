// What the readers of listings share.

/** Memory of which a listing may show only some parts. */
export interface MemoryDump {
  /** What addresses and lengths count. Words have 36 bits, and are packed two in nine bytes. */
  readonly unit: "byte" | "word";
  /** In ascending order, with gaps between them. */
  readonly stretches: readonly Stretch[];
}

export interface Stretch {
  readonly address: number;
  readonly length: number;
  readonly bytes: Uint8Array;
}

/** A listing may not stand for more bytes than this. */
export const LONGEST = 1 << 28;

/** No lister writes a longer line. */
export const LONGEST_LINE = 4096;

export interface Line {
  readonly number: number;
  readonly text: string;
}

export class ListingFault extends Error {
  constructor(
    readonly line: Line,
    reason: string,
  ) {
    super(reason);
  }
}

export function dumpOfBytes(bytes: Uint8Array, address: number = 0): MemoryDump {
  return { unit: "byte", stretches: [{ address, length: bytes.length, bytes }] };
}

/** NaN unless every digit belongs to the radix. */
export function numberIn(digits: string, radix: number): number {
  return radix === 10 && /\D/.test(digits) ? NaN : Number(`${radix === 16 ? "0x" : radix === 8 ? "0o" : ""}${digits}`);
}
