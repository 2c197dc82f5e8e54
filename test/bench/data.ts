// Invented data, the same in every run and for every contender.
import { seeded, type Random } from "../support/random.ts";

const SYLLABLES = "AL BER COT DAN EL FORD GAR HAM IN JO KIN LEY MAR NOR OS PEN QUI ROW SON TER UL VAN WICK".split(" ");
export const TRADES = [
  "BAKERY",
  "& SONS",
  "FREIGHT",
  "LTD.",
  "DAIRY",
  "PRINTING CO.",
  "(HOLDINGS)",
  "Garage",
  "Timber",
];
export const ROADS = ["Street", "Road", "Lane", "Quay", "Square"];

export const KEY_LENGTH = 10;
/** The account number, and the holder's name. */
export const KEYS = [`0:${KEY_LENGTH}`, `${KEY_LENGTH}:12,dup`];

/** The fields of an account of 80 bytes. */
export const LAYOUT = {
  fields: [
    { name: "number", offset: 0, length: 10, type: "text" },
    { name: "holder", offset: 10, length: 26, type: "text" },
    { name: "opened", offset: 36, length: 6, type: "date", format: "YYMMDD" },
    { name: "balance", offset: 42, length: 9, type: "zoned", sign: "none", scale: 2 },
    { name: "address", offset: 51, length: 29, type: "text" },
  ],
};

export const digits = (value: number, length: number): string => String(value).padStart(length, "0");

export function word(random: Random): string {
  return Array.from({ length: 2 + random.below(3) }, () => random.pick(SYLLABLES)).join("");
}

export function yymmdd(random: Random): string {
  return digits(72 + random.below(12), 2) + digits(1 + random.below(12), 2) + digits(1 + random.below(28), 2);
}

/** Accounts as lines of one length, end to end. Each starts with its own number, and they come in random order. */
export function accounts(count: number, length: number): Buffer {
  const random = seeded(count);
  const bytes = Buffer.alloc(count * length, " ");
  for (const [place, serial] of shuffled(count, 1).entries()) {
    const number = `${random.pick(SYLLABLES)[0]}${digits(serial * 997 + random.below(997), KEY_LENGTH - 1)}`;
    const holder = `${word(random)} ${random.pick(TRADES)}`.padEnd(26);
    const address = `${1 + random.below(200)} ${word(random)} ${random.pick(ROADS)}, ${word(random)}`;
    const line = `${number}${holder}${yymmdd(random)}${digits(random.below(1e7), 9)} ${address}`;
    bytes.write(line.slice(0, length), place * length, "latin1");
  }
  return bytes;
}

/** The numbers from 0 to `count` - 1 in random order. */
export function shuffled(count: number, seed: number): Uint32Array {
  const random = seeded(seed);
  const order = Uint32Array.from({ length: count }, (_, index) => index);
  for (let last = count - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}

export function cut(bytes: Buffer, length: number): Buffer[] {
  return Array.from({ length: bytes.length / length }, (_, index) =>
    bytes.subarray(index * length, (index + 1) * length),
  );
}

export const VTOC_RECORD_SIZE = 42;

/** VTOC records by the table in M23A 3.4.3, written without Platter. */
export function vtocRecords(count: number): Buffer {
  const random = seeded(count);
  const bytes = Buffer.alloc(count * VTOC_RECORD_SIZE);
  for (const record of cut(bytes, VTOC_RECORD_SIZE)) {
    record.write(word(random).slice(0, 8).padEnd(8), 0);
    record.writeUInt16BE(random.below(4), 8);
    record.writeUInt16BE(random.below(64), 10);
    record.writeUInt32BE(3 * random.below(3000), 12);
    record.writeUInt32BE(3 * random.below(90_000), 16);
    record.writeUInt32BE(random.below(100_000), 20);
    record.writeUInt16BE(1 + random.below(2047), 24);
    record.writeUInt8(1 + random.below(255), 26);
    record.write(`${random.pick([..."SSSSDILX"])}${yymmdd(random)}${digits(random.below(1000), 3)}`, 27);
    record.writeUInt8(random.below(5), 37);
    record.writeUInt16BE(random.below(200), 38);
    record.writeUInt8(1 + random.below(64), 40);
    record.writeUInt8(random.below(10) === 0 ? 0 : 0xff, 41);
  }
  return bytes;
}
