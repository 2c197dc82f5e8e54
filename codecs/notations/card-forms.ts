import { writeBits } from "../bytes.ts";
import { COLUMNS, type Card } from "./card-code.ts";

/** How the U9030 emulator stores a card's holes. */
export interface CardForm {
  readonly name: "h16" | "h80";
  /** Bytes a card. */
  readonly size: number;
  /** Columns that the bytes do not reach are blank. */
  unpack(bytes: Uint8Array): Card;
  pack(card: Card): Uint8Array;
  /** The offsets of bytes that have bits set which stand for no hole. */
  strays(bytes: Uint8Array): number[];
}

/** A little-endian word a column, with row 12 in its top bit. */
export const h16: CardForm = {
  name: "h16",
  size: 2 * COLUMNS,
  unpack(bytes) {
    const card = new Uint16Array(COLUMNS);
    for (let at = 0; at < COLUMNS; at++) card[at] = (bytes[2 * at + 1] << 4) | (bytes[2 * at] >> 4);
    return card;
  },
  pack: (card) => new Uint8Array(2 * COLUMNS).map((_, at) => (at % 2 === 0 ? card[at / 2] << 4 : card[at >> 1] >> 4)),
  strays(bytes) {
    const offsets: number[] = [];
    for (let at = 0; at < bytes.length; at += 2) if ((bytes[at] & 15) !== 0) offsets.push(at);
    return offsets;
  },
};

/** Two columns in three bytes, row 12 first. */
export const h80: CardForm = {
  name: "h80",
  size: 1.5 * COLUMNS,
  unpack(bytes) {
    const card = new Uint16Array(COLUMNS);
    for (let at = 0, from = 0; at < COLUMNS; at += 2, from += 3) {
      card[at] = (bytes[from] << 4) | (bytes[from + 1] >> 4);
      card[at + 1] = ((bytes[from + 1] & 15) << 8) | bytes[from + 2];
    }
    return card;
  },
  pack(card) {
    const bytes = new Uint8Array(1.5 * COLUMNS);
    card.forEach((column, at) => writeBits(bytes, 12 * at, 12, column));
    return bytes;
  },
  strays: () => [],
};

export const cardForms: readonly CardForm[] = [h16, h80];
