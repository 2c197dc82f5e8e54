import { ebcdic037 } from "../charsets.ts";

export const COLUMNS = 80;

/** 80 columns of 12 bits: row 12 in bit 11, then rows 11, 0 and 1 to 9. */
export type Card = Uint16Array;

const ROWS: readonly number[] = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/** The column that has holes in these rows. */
export function holes(...rows: readonly number[]): number {
  return rows.reduce((column, row) => column | (0x800 >> ROWS.indexOf(row)), 0);
}

/** A column as it is usually written: `12-2-9`. */
export function holesText(column: number): string {
  return ROWS.filter((row) => (column & holes(row)) !== 0).join("-");
}

/** The zone punches for bits 2 and 3 of a byte, in their two series. */
const SINGLE: readonly number[] = [holes(12), holes(11), holes(0), 0];
const DOUBLE: readonly number[] = [holes(12, 0), holes(12, 11), holes(11, 0), holes(12, 11, 0)];

const IRREGULAR: Readonly<Record<number, readonly number[] | undefined>> = {
  0x40: [],
  0x50: [12],
  0x60: [11],
  0x61: [0, 1],
  0x6a: [12, 11],
  0x70: [12, 11, 0],
  0xc0: [12, 0],
  0xd0: [11, 0],
  0xe0: [0, 2, 8],
  0xe1: [11, 0, 1, 9],
  0xf0: [0],
};

/** The standard EBCDIC card code. Each quarter of the code has its own zones for low and for high digits. */
function columnFor(byte: number): number {
  const irregular = IRREGULAR[byte];
  if (irregular !== undefined) return holes(...irregular);
  const [quarter, zone, digit] = [byte >> 6, (byte >> 4) & 3, byte & 15];
  const [single, double, nine] = [SINGLE[zone], DOUBLE[zone], holes(9)];
  if (digit === 0) return double | holes(1, 8) | (quarter === 0 ? nine : 0);
  if (digit <= (quarter < 2 ? 8 : 9)) return [single | nine, double | nine, double, single][quarter] | holes(digit);
  return [single | nine, single, double, double | nine][quarter] | holes(8, digit - 8);
}

/** A code of 256 bytes and their columns. */
export class CardCode {
  readonly #bytes = new Int16Array(0x1000).fill(-1);

  constructor(private readonly columns: ArrayLike<number>) {
    for (let byte = 0; byte < columns.length; byte++) this.#bytes[columns[byte]] = byte;
  }

  /** -1 for holes that the code does not have. */
  byteOf(column: number): number {
    return this.#bytes[column];
  }

  /** The index of the first column that the code does not have, or -1. */
  firstInvalid(card: Card): number {
    return card.findIndex((column) => this.#bytes[column] < 0);
  }

  /** An invalid column reads as FF hex. */
  read(card: Card): Uint8Array {
    return Uint8Array.from(card, (column) => this.#bytes[column]);
  }

  punch(bytes: Uint8Array): Card {
    const card = new Uint16Array(COLUMNS);
    bytes.forEach((byte, index) => (card[index] = this.columns[byte]));
    return card;
  }
}

let standard: CardCode | undefined;

export function ebcdicCode(): CardCode {
  return (standard ??= new CardCode(Array.from({ length: 256 }, (_, byte) => columnFor(byte))));
}

/** Column binary: rows 12 to 3 in the low six bits of one byte, and rows 4 to 9 in the next. */
export function readBinary(card: Card): Uint8Array {
  return Uint8Array.from({ length: 2 * card.length }, (_, at) => (card[at >> 1] >> (at % 2 === 0 ? 6 : 0)) & 0x3f);
}

export function punchBinary(bytes: Uint8Array): Card {
  const card = new Uint16Array(COLUMNS);
  bytes.forEach((byte, at) => (card[at >> 1] |= (byte & 0x3f) << (at % 2 === 0 ? 6 : 0)));
  return card;
}

/** A card as a line of text, without its trailing blanks; undefined if a column is no printable character. */
export function lineOf(card: Card): string | undefined {
  const bytes = ebcdicCode().read(card);
  return bytes.every((byte) => ebcdic037.isPrintable(byte)) ? ebcdic037.decode(bytes).trimEnd() : undefined;
}
